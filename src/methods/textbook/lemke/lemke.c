/* Lemke's method (1965). An artificial variable makes the first basis feasible; from then on the
 * complement of whatever left the basis enters it, until the artificial one leaves. */
#include "core/random.h"
#include "core/vector.h"
#include "engines/simplex/simplex.h"
#include "methods/method.h"
#include "methods/textbook/lemke/pivots.h"
#include "run/claim.h"
#include "run/saved_state.h"

#include <inttypes.h>

enum { MOST_UNKNOWNS = 10000, MOST_PATHS = 8, STEPS_PER_UNKNOWN = 100, STEPS_BETWEEN_CHECKS = 25 };

enum lemke_ending { SOLVED, ON_RAY, LOST, INTERRUPTED };

struct lemke {
    struct run *run;
    struct program program;
    struct complementarity problem;
    struct pivots pivots;
    int64_t path; /* each has its own covering vector */
    int64_t entering, steps;
    double *z, *x;
};

static success fail_too_large(struct error *error, int64_t unknowns) {
    return FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                "too large: lemke takes up to %d variables and limits together, not %" PRId64,
                MOST_UNKNOWNS, unknowns);
}

static success takes(const struct problem_class *problem_class, const char *method,
                     struct error *error) {
    const struct problem *problem = problem_class->problem;
    int64_t unknowns = problem->columns + (problem->is_complementarity ? 0 : problem->rows);
    return (problem->is_complementarity ||
            require_class(problem_class, CONVEX_QUADRATIC, method, error)) &&
           (unknowns <= MOST_UNKNOWNS || fail_too_large(error, unknowns));
}

static success archive_state(struct archive *archive, void *state) {
    struct lemke *lemke = state;
    int64_t size = lemke->problem.size;
    lemke->path = archive_choice(archive, "path", (int)lemke->path, MOST_PATHS - 1);
    lemke->entering = archive_choice(archive, "entering", (int)lemke->entering, (int)(2 * size));
    archive_counts(archive, "basic", lemke->pivots.basic, size);
    archive_numbers(archive, "cover", lemke->pivots.cover, size);
    for (int64_t i = 0; i < size; i++) {
        archive_require(archive, "basic",
                        lemke->pivots.basic[i] >= 0 && lemke->pivots.basic[i] <= 2 * size);
        archive_require(archive, "cover",
                        lemke->pivots.cover[i] > 0 && isfinite(lemke->pivots.cover[i]));
    }
    if (archive->is_loading && archive_ok(archive))
        archive_require(archive, "basic", pivots_reinvert(&lemke->pivots));
    return OK;
}

static void begin_path(struct lemke *lemke) {
    struct random random = random_stream(0, (uint64_t)lemke->path);
    for (int64_t i = 0; i < lemke->problem.size; i++)
        lemke->pivots.cover[i] =
            lemke->path == 0 ? 1 : exp(random_uniform(&random, -0.5, 0.5) * (double)lemke->path);
    pivots_reset(&lemke->pivots);
    lemke->entering = 2 * lemke->problem.size;
    lemke->steps = 0;
}

static const double *current_point(struct lemke *lemke) {
    pivots_read(&lemke->pivots, -1, lemke->z);
    vector_copy(lemke->program.columns, lemke->problem.origin, lemke->x);
    complementarity_move(&lemke->problem, lemke->z, lemke->x);
    return lemke->x;
}

/* Whether the basis is feasible without the artificial variable, but for rounding. */
static bool is_solved(const struct pivots *pivots) {
    double noise = SOLVE_ROUNDING * vector_largest(pivots->size, pivots->values);
    for (int64_t i = 0; i < pivots->size; i++)
        if (pivots->basic[i] == 2 * pivots->size)
            return pivots->values[i] <= fmin(noise, RATE_ROUNDING);
    for (int64_t i = 0; i < pivots->size; i++)
        if (!(pivots->values[i] >= 0))
            return false;
    return true;
}

static success follow_path(struct lemke *lemke, enum lemke_ending *ending) {
    struct pivots *pivots = &lemke->pivots;
    struct run *run = lemke->run;
    int64_t size = pivots->size;
    for (*ending = SOLVED; !is_solved(pivots); lemke->steps++) {
        bool may_step = run_may_step(run);
        TRY((may_step && !run_save_is_due(run)) || run_save(run, archive_state, lemke));
        bool is_lost = lemke->steps > STEPS_PER_UNKNOWN * size + 100000 ||
                       (lemke->steps % STEPS_BETWEEN_CHECKS == 0 &&
                        !(pivots_refine(pivots) <= LEMKE_RESIDUAL) && !pivots_reinvert(pivots));
        int64_t row = may_step && !is_lost ? pivots_choose_row(pivots, lemke->entering) : -1;
        if (row < 0) {
            *ending = !may_step           ? INTERRUPTED
                      : is_lost           ? LOST
                      : is_solved(pivots) ? SOLVED
                                          : ON_RAY;
            break;
        }
        int64_t leaving = pivots->basic[row];
        pivots_exchange(pivots, row, lemke->entering);
        run_count_step(run, "pivot", NO_CONSTRAINT, run->trace ? current_point(lemke) : NULL);
        if (leaving == 2 * size)
            break;
        lemke->entering = leaving < size ? leaving + size : leaving - size;
    }
    return OK;
}

/* A path that rounding has led astray can end in a basis that is not feasible. */
static bool polish(struct pivots *pivots) {
    pivots_refine(pivots);
    if (!(pivots_refine(pivots) <= SOLVE_ROUNDING || pivots_reinvert(pivots)))
        return false;
    double allowed =
        LEMKE_FEASIBILITY + SOLVE_ROUNDING * vector_largest(pivots->size, pivots->values);
    for (int64_t i = 0; i < pivots->size; i++)
        if (!(pivots->values[i] >= -allowed))
            return false;
    return true;
}

static success claim_solution(struct lemke *lemke) {
    struct run *run = lemke->run;
    const struct program *program = &lemke->program;
    run_claim_point(run, current_point(lemke));
    if (run->problem->is_complementarity) {
        RUN_CONCLUDE(run, WEDGE_OPTIMAL,
                     "x and M x + q are complementary, and neither is negative.");
        return OK;
    }
    double *y = arena_vector(&lemke->problem.arena, program->rows);
    double *reduced_costs = arena_vector(&lemke->problem.arena, program->columns);
    TRY(y && reduced_costs);
    complementarity_optimum(&lemke->problem, program, lemke->z, run->solution->x, y, reduced_costs);
    RUN_CONCLUDE(run, WEDGE_OPTIMAL, "The optimality conditions hold.");
    return run_claim_multipliers(run, program->rows, y, reduced_costs, run->objective->sign);
}

/* Whether the path's ray, which it writes, is one of the program along which the objective falls.
 */
static bool find_descent(struct lemke *lemke, double *ray) {
    const struct program *program = &lemke->program;
    int64_t n = program->columns;
    pivots_read(&lemke->pivots, lemke->entering, lemke->z);
    vector_drop_noise(lemke->problem.size, UPDATE_ROUNDING, lemke->z);
    vector_fill(n, 0, ray);
    complementarity_move(&lemke->problem, lemke->z, ray);
    vector_drop_noise(n, UPDATE_ROUNDING, ray);
    double allowed = lemke->run->tolerance * vector_largest(n, ray);
    for (int64_t i = 0; i < program->rows; i++) {
        double rate = sparse_dot(&program->by_row, i, ray);
        if (!(fabs(rate) <= allowed ||
              isinf((rate > 0 ? program->row_upper : program->row_lower)[i])))
            return false;
    }
    for (int64_t j = 0; j < n; j++)
        if (!(fabs(sparse_dot(&program->quadratic, j, ray)) * lemke->problem.weight <= allowed))
            return false;
    return vector_dot(n, program->cost, ray) < 0;
}

/* A ray proves nothing by itself. Whether the constraints can be met is an LP, which gives the
 * proof or the point that a conclusion needs. */
static success judge_ray(struct lemke *lemke) {
    struct run *run = lemke->run;
    const struct program *program = &lemke->program;
    struct simplex *engine = simplex_create(program, run->error);
    TRY(engine);
    for (int64_t j = 0; j < program->columns; j++)
        simplex_set_cost(engine, j, 0);
    struct simplex_outcome outcome;
    struct simplex_request request = {
        .tolerance = run->tolerance, .may_step = run_goes_on, .user = run};
    success ok = simplex_solve(engine, &request, &outcome);
    if (ok && outcome.status == SIMPLEX_INFEASIBLE) {
        const double *z = simplex_certificate(engine);
        ok = run_claim_multipliers(run, program->rows, z + program->columns, z, 1);
        RUN_CONCLUDE(
            run, WEDGE_INFEASIBLE,
            "The path ended on a ray, and a combination of the constraints cannot be met.");
    } else if (ok && outcome.status == SIMPLEX_OPTIMAL && !run->problem->is_complementarity &&
               find_descent(lemke, lemke->x)) {
        run_claim_ray(run, lemke->x);
        run_claim_point(run, simplex_values(engine));
        RUN_CONCLUDE(run, WEDGE_UNBOUNDED,
                     "The path ended on a ray, along which the objective improves without limit.");
    }
    simplex_free(engine);
    return ok;
}

static success try_paths(struct lemke *lemke) {
    struct run *run = lemke->run;
    enum lemke_ending ending = LOST;
    begin_path(lemke);
    TRY(run_restore(run, archive_state, lemke));
    for (; lemke->path < MOST_PATHS; lemke->path++, begin_path(lemke)) {
        TRY(follow_path(lemke, &ending));
        if (ending == SOLVED && polish(&lemke->pivots))
            return claim_solution(lemke);
        run_claim_point(run, current_point(lemke));
        TRY(ending != ON_RAY || judge_ray(lemke));
        if (run->is_over)
            return OK;
    }
    if (ending == ON_RAY && run->problem->is_complementarity)
        RUN_CONCLUDE(run, WEDGE_FAILED,
                     "Every path ended on a ray, though M x + q >= 0 can be met. Unless M is "
                     "copositive-plus, that does not show that there is no solution.");
    else
        RUN_CONCLUDE(run, WEDGE_FAILED,
                     "Rounding errors or the limit on its length ended every path.");
    return OK;
}

static success solve(struct run *run) {
    struct lemke lemke = {.run = run};
    bool is_direct = run->problem->is_complementarity;
    success ok = run_gather_program(run, &lemke.program);
    int64_t size = ok && !is_direct ? complementarity_size(&lemke.program) : run->problem->columns;
    ok = ok && (size <= MOST_UNKNOWNS || fail_too_large(run->error, size)) &&
         complementarity_create(&lemke.problem, &lemke.program, is_direct, run->error);
    if (ok) {
        lemke.z = arena_vector(&lemke.problem.arena, size);
        lemke.x = arena_vector(&lemke.problem.arena, lemke.program.columns);
        ok =
            pivots_create(&lemke.pivots, &lemke.problem, &lemke.problem.arena) && try_paths(&lemke);
    }
    arena_free(&lemke.problem.arena);
    program_free(&lemke.program);
    return ok;
}

const struct method lemke_method = {"lemke", LINEAR_ROWS | CONTINUOUS, takes, .solve = solve};
