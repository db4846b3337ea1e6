#include "methods/textbook/lemke/complementarity.h"

#include "core/vector.h"

/* A variable is not measured from a bound larger than this, which would swamp its value. */
static const double largest_origin = 1e6;

enum { SCALING_PASSES = 8 };

static int64_t add_unknown(struct unknown *unknowns, int64_t count, bool is_needed,
                           struct unknown unknown) {
    if (unknowns && is_needed)
        unknowns[count] = unknown;
    return count + is_needed;
}

static double origin_of(double lower, double upper) {
    double nearer = fabs(lower) <= fabs(upper) ? lower : upper;
    return fabs(nearer) <= largest_origin || lower > 0 || upper < 0 ? nearer : 0;
}

/* A variable moves from a bound, or both ways from 0. Every other limit gets a multiplier. */
static int64_t list_unknowns(const struct program *program, struct unknown *unknowns) {
    int64_t count = 0;
    for (int64_t j = 0; j < program->columns; j++) {
        double origin = origin_of(program->lower[j], program->upper[j]);
        count = add_unknown(unknowns, count, origin < program->upper[j],
                            (struct unknown){MOVES_VARIABLE, j, 1, 1});
        count = add_unknown(unknowns, count, origin > program->lower[j],
                            (struct unknown){MOVES_VARIABLE, j, -1, 1});
    }
    for (int64_t i = 0; i < program->rows; i++) {
        count = add_unknown(unknowns, count, isfinite(program->row_lower[i]),
                            (struct unknown){PRESSES_ROW, i, 1, 1});
        count = add_unknown(unknowns, count, isfinite(program->row_upper[i]),
                            (struct unknown){PRESSES_ROW, i, -1, 1});
    }
    for (int64_t j = 0; j < program->columns; j++) {
        double lower = program->lower[j], upper = program->upper[j],
               origin = origin_of(lower, upper);
        count = add_unknown(unknowns, count, isfinite(lower) && lower < origin,
                            (struct unknown){PRESSES_BOUND, j, 1, 1});
        count = add_unknown(unknowns, count, isfinite(upper) && upper > origin,
                            (struct unknown){PRESSES_BOUND, j, -1, 1});
    }
    return count;
}

int64_t complementarity_size(const struct program *program) {
    return list_unknowns(program, NULL);
}

/* Writes a limit's row over the variables, or a variable's row of Q. Returns its q. */
static double expand(const struct complementarity *problem, const struct program *program,
                     struct unknown unknown, double *dense) {
    int64_t index = unknown.index;
    vector_fill(program->columns, 0, dense);
    if (unknown.role == MOVES_VARIABLE) {
        sparse_add_line(&program->quadratic, index, unknown.sign * problem->weight, dense);
        return unknown.sign * problem->weight *
               (program->cost[index] + sparse_dot(&program->quadratic, index, problem->origin));
    }
    if (unknown.role == PRESSES_BOUND) {
        dense[index] = unknown.sign;
        return unknown.sign * (problem->origin[index] -
                               (unknown.sign > 0 ? program->lower : program->upper)[index]);
    }
    sparse_add_line(&program->by_row, index, unknown.sign, dense);
    return unknown.sign * (sparse_dot(&program->by_row, index, problem->origin) -
                           (unknown.sign > 0 ? program->row_lower : program->row_upper)[index]);
}

/* M = [Q -A'; A 0], entered by columns. */
static success write_conditions(struct complementarity *problem, const struct program *program) {
    const struct unknown *unknowns = problem->unknowns;
    struct error *error = problem->arena.error;
    double *dense = arena_vector(&problem->arena, program->columns);
    struct entries entries = {0};
    success ok = dense != NULL;
    for (int64_t row = 0; ok && row < problem->size; row++) {
        problem->q[row] = expand(problem, program, unknowns[row], dense);
        for (int64_t k = 0; ok && k < problem->size && unknowns[k].role == MOVES_VARIABLE; k++) {
            double value = unknowns[k].sign * dense[unknowns[k].index];
            ok = value == 0 || (entries_add(&entries, k, row, value, error) &&
                                (unknowns[row].role == MOVES_VARIABLE ||
                                 entries_add(&entries, row, k, -value, error)));
        }
    }
    entries_merge(&entries);
    ok = ok && sparse_from_entries(&problem->columns, problem->size, problem->size, &entries,
                                   &problem->arena);
    entries_free(&entries);
    return ok;
}

/* D M D keeps what Lemke's method needs of M. D is made of powers of two. */
static void balance(struct complementarity *problem, double *factors) {
    struct sparse *matrix = &problem->columns;
    vector_fill(problem->size, 0, factors);
    for (int64_t j = 0; j < problem->size; j++)
        for (int64_t k = matrix->starts[j]; k < matrix->starts[j + 1]; k++) {
            factors[j] = fmax(factors[j], fabs(matrix->values[k]));
            factors[matrix->indices[k]] =
                fmax(factors[matrix->indices[k]], fabs(matrix->values[k]));
        }
    for (int64_t j = 0; j < problem->size; j++) {
        factors[j] = factors[j] > 0 ? ldexp(1, -ilogb(factors[j]) / 2) : 1;
        problem->q[j] *= factors[j];
        problem->unknowns[j].scale *= factors[j];
    }
    for (int64_t j = 0; j < problem->size; j++)
        for (int64_t k = matrix->starts[j]; k < matrix->starts[j + 1]; k++)
            matrix->values[k] *= factors[j] * factors[matrix->indices[k]];
}

/* Brings the objective to about 1. */
static double choose_weight(const struct program *program) {
    double size = vector_largest(sparse_count(&program->quadratic), program->quadratic.values);
    size = size > 0 ? size : vector_largest(program->columns, program->cost);
    return size > 0 ? ldexp(1, -ilogb(size)) : 1;
}

success complementarity_create(struct complementarity *problem, const struct program *program,
                               bool is_direct, struct error *error) {
    int64_t size = is_direct ? program->columns : complementarity_size(program);
    *problem = (struct complementarity){
        .arena = {.error = error}, .size = size, .weight = choose_weight(program)};
    struct arena *arena = &problem->arena;
    problem->q = arena_vector(arena, size);
    problem->unknowns = arena_allocate(arena, size, sizeof(struct unknown));
    problem->origin = arena_vector(arena, program->columns);
    double *factors = arena_vector(arena, size);
    TRY(arena_ok(arena));
    if (is_direct) {
        for (int64_t j = 0; j < size; j++) {
            problem->unknowns[j] = (struct unknown){MOVES_VARIABLE, j, 1, 1};
            problem->q[j] = -program->row_lower[j];
        }
        TRY(sparse_transpose(&program->by_row, &problem->columns, arena));
    } else {
        for (int64_t j = 0; j < program->columns; j++)
            problem->origin[j] = origin_of(program->lower[j], program->upper[j]);
        list_unknowns(program, problem->unknowns);
        TRY(write_conditions(problem, program));
    }
    for (int pass = 0; pass < SCALING_PASSES; pass++)
        balance(problem, factors);
    return OK;
}

void complementarity_move(const struct complementarity *problem, const double *z, double *x) {
    for (int64_t k = 0; k < problem->size && problem->unknowns[k].role == MOVES_VARIABLE; k++)
        x[problem->unknowns[k].index] +=
            problem->unknowns[k].sign * problem->unknowns[k].scale * z[k];
}

void complementarity_optimum(const struct complementarity *problem, const struct program *program,
                             const double *z, double *x, double *y, double *reduced_costs) {
    vector_copy(program->columns, problem->origin, x);
    complementarity_move(problem, z, x);
    for (int64_t k = 0; k < problem->size; k++) {
        struct unknown unknown = problem->unknowns[k];
        if (unknown.role == PRESSES_ROW)
            y[unknown.index] += unknown.sign * unknown.scale * z[k] / problem->weight;
        else if (unknown.role == PRESSES_BOUND && z[k] > 0)
            x[unknown.index] = (unknown.sign > 0 ? program->lower : program->upper)[unknown.index];
    }
    for (int64_t j = 0; j < program->columns; j++) {
        double rest = program->cost[j] + sparse_dot(&program->quadratic, j, x) -
                      sparse_dot(&program->by_column, j, y);
        bool is_pressed = rest > 0 ? x[j] <= program->lower[j] : x[j] >= program->upper[j];
        reduced_costs[j] = is_pressed ? rest : 0;
    }
}
