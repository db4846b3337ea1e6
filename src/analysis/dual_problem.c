#include "analysis/dual_problem.h"

#include "io/row_labels.h"
#include "linalg/convexity.h"
#include "model/sparse.h"
#include "rows/source/source.h"

#include <stdlib.h>

struct variable {
    double lower, upper, cost;
};

struct dual_builder {
    const struct export *export;
    struct problem primal; /* flattened */
    struct names primal_columns, primal_rows, names;
    struct variable *variables;
    int64_t capacity;
    struct entries matrix, quadratic;
};

enum dual_side { LOWER_SIDE, UPPER_SIDE, BOTH_SIDES };

/* The values that a multiplier of this side may take. */
static struct variable multiplier(const struct dual_builder *builder, enum dual_side side,
                                  double limit) {
    bool is_positive = (side == LOWER_SIDE) != builder->primal.maximize;
    if (side == BOTH_SIDES)
        return (struct variable){-INFINITY, INFINITY, limit};
    return is_positive ? (struct variable){0, INFINITY, limit}
                       : (struct variable){-INFINITY, 0, limit};
}

/* `entries` become its column. */
static success add_variable(struct dual_builder *builder, struct variable variable,
                            const char *name, const char *suffix, struct row entries) {
    struct error *error = builder->export->error;
    struct text text = {.error = error};
    int64_t column = builder->names.count;
    TRY(array_reserve(&builder->variables, &builder->capacity, column + 1, sizeof variable, error));
    builder->variables[column] = variable;
    for (int64_t k = 0; k < entries.count; k++)
        TRY(entries_add(&builder->matrix, entries.columns[k], column, entries.values[k], error));
    text_print(&text, "%s%s", name, suffix);
    success ok = !text.failed &&
                 names_add_distinct(&builder->names, text.characters, 'x', column + 1, error);
    text_free(&text);
    return ok;
}

static struct variable first_multiplier(const struct dual_builder *builder, struct row row) {
    if (isfinite(row.lower))
        return multiplier(builder, row.lower == row.upper ? BOTH_SIDES : LOWER_SIDE, row.lower);
    return isfinite(row.upper) ? multiplier(builder, UPPER_SIDE, row.upper)
                               : (struct variable){0, 0, 0};
}

/* Variable i belongs to row i; the upper sides of ranges come after. */
static success add_row_multipliers(struct dual_builder *builder) {
    struct row_stream *rows = builder->export->rows;
    struct row row;
    row_stream_rewind(rows);
    for (int64_t i = 0; i < builder->primal.rows; i++)
        TRY(row_stream_next(rows, &row) &&
            problem_name_row(&builder->primal, i, &builder->primal_rows) &&
            add_variable(builder, first_multiplier(builder, row), builder->primal_rows.items[i], "",
                         row));
    row_stream_rewind(rows);
    for (int64_t i = 0; i < builder->primal.rows; i++) {
        TRY(row_stream_next(rows, &row));
        if (isfinite(row.lower) && isfinite(row.upper) && row.lower != row.upper)
            TRY(add_variable(builder, multiplier(builder, UPPER_SIDE, row.upper),
                             builder->primal_rows.items[i], "_upper", row));
    }
    return OK;
}

/* The multiplier of a bound of 0 costs nothing, so it is left as the slack of the dual row. */
static success add_bound_multipliers(struct dual_builder *builder, int64_t j, double *row_lower,
                                     double *row_upper) {
    const struct problem *primal = &builder->primal;
    double bounds[] = {[LOWER_SIDE] = primal->lower[j], [UPPER_SIDE] = primal->upper[j]};
    struct row unit = {.count = 1, .columns = &(int32_t){(int32_t)j}, .values = &(double){1}};
    TRY(problem_name_column(primal, j, &builder->primal_columns));
    *row_lower = *row_upper = primal->linear[j];
    for (enum dual_side side = LOWER_SIDE; side <= UPPER_SIDE; side++) {
        struct variable variable = multiplier(builder, side, bounds[side]);
        if (bounds[side] == 0) {
            *row_lower -= variable.upper;
            *row_upper -= variable.lower;
        } else if (isfinite(bounds[side]))
            TRY(add_variable(builder, variable, builder->primal_columns.items[j],
                             side == LOWER_SIDE ? "_lower" : "_upper", unit));
    }
    return OK;
}

/* Only the variables that Q holds stay in the dual. */
static success add_primal_variables(struct dual_builder *builder, struct arena *arena) {
    const struct entries *q = &builder->primal.quadratic;
    int64_t *place = arena_allocate(arena, builder->primal.columns, sizeof *place);
    TRY(place);
    for (int64_t k = 0; k < q->count; k++) {
        int64_t j = q->items[k].row;
        if (k > 0 && q->items[k - 1].row == j)
            continue;
        place[j] = builder->names.count;
        TRY(add_variable(builder, multiplier(builder, BOTH_SIDES, 0),
                         builder->primal_columns.items[j], "", (struct row){0}));
    }
    for (int64_t k = 0; k < q->count; k++) {
        struct entry entry = q->items[k];
        TRY(entries_add(&builder->matrix, entry.row, place[entry.column], -entry.value,
                        arena->error) &&
            entries_add(&builder->quadratic, place[entry.row], place[entry.column], -entry.value,
                        arena->error));
    }
    return OK;
}

static success check_primal(const struct dual_builder *builder) {
    const struct export *export = builder->export;
    const struct problem *primal = &builder->primal;
    struct objective objective;
    bool is_convex = false;
    if (problem_integer_count(primal) > 0)
        return EXPORT_FAIL(
            export, "%s",
            "a problem with integer variables has no dual; --relax gives that of its relaxation");
    if (primal->rows > COLUMN_LIMIT)
        return EXPORT_FAIL(export,
                           "too large: the dual has a variable for each row, and the limit is %d",
                           COLUMN_LIMIT);
    success ok = objective_create(&objective, primal, true, export->error) &&
                 objective_prove_convex(&objective, &is_convex, export->error);
    objective_free(&objective);
    return ok && (is_convex ||
                  EXPORT_FAIL(export, "the dual needs a %s objective, and Q does not give one",
                              primal->maximize ? "concave" : "convex"));
}

static success keep_variables(struct dual_builder *builder, struct problem *dual) {
    if (builder->names.count == 0)
        return EXPORT_FAIL(builder->export, "%s",
                           "the dual has no variables, for the problem has no rows");
    TRY(problem_set_columns(dual, builder->names.count));
    for (int64_t j = 0; j < dual->columns; j++) {
        dual->lower[j] = builder->variables[j].lower;
        dual->upper[j] = builder->variables[j].upper;
        dual->linear[j] = builder->variables[j].cost;
    }
    dual->maximize = !builder->primal.maximize;
    dual->offset = builder->primal.offset;
    dual->title = builder->primal.title;
    dual->objective_name = builder->primal.objective_name;
    dual->column_names = builder->names;
    builder->names = (struct names){0};
    return problem_set_quadratic(dual, &builder->quadratic);
}

static success build(struct dual_builder *builder, struct problem *dual) {
    struct arena *arena = &dual->arena;
    TRY(export_flatten_wholly(builder->export, "the dual", &builder->primal, arena) &&
        check_primal(builder));
    int64_t n = builder->primal.columns;
    double *lower = arena_vector(arena, n), *upper = arena_vector(arena, n);
    TRY(arena_ok(arena) && add_row_multipliers(builder));
    for (int64_t j = 0; j < n; j++) {
        if (fabs(builder->primal.linear[j]) >= NO_LIMIT)
            return EXPORT_FAIL(builder->export, "a cost of %g would be no limit in the dual",
                               builder->primal.linear[j]);
        TRY(add_bound_multipliers(builder, j, &lower[j], &upper[j]));
    }
    TRY(add_primal_variables(builder, arena) && keep_variables(builder, dual));
    struct sparse matrix;
    entries_merge(&builder->matrix);
    TRY(sparse_from_entries(&matrix, n, dual->columns, &builder->matrix, arena));
    dual->rows = n;
    struct row_block block =
        csr_block(n, matrix.starts, matrix.indices, matrix.values, lower, upper);
    block.width = dual->columns;
    TRY(store_prepare(&dual->own, &block, dual->arena.error));
    store_add(&dual->own, &block);
    return row_labels_attach(dual, &builder->primal_columns);
}

success dual_problem_create(const struct export *export, struct problem *dual) {
    struct dual_builder builder = {.export = export};
    *dual = (struct problem){.arena = {.error = export->error}};
    success ok = build(&builder, dual);
    names_free(&builder.primal_columns);
    names_free(&builder.primal_rows);
    names_free(&builder.names);
    free(builder.variables);
    entries_free(&builder.matrix);
    entries_free(&builder.quadratic);
    return ok;
}
