/* The interior-point method as a run: on the gathered program, or on all ranks together. */
#include "methods/interior_point/interior_point.h"

#include "core/vector.h"
#include "engines/ipm/sparse_system.h"
#include "methods/interior_point/linear_algebra.h"
#include "methods/interior_point/normal_equations.h"
#include "methods/interior_point/resume.h"
#include "run/claim.h"

static const char name[] = "interior-point";

static bool takes(const struct traits *traits, struct error *error) {
    return traits_need_linear_rows(traits, name, error) &&
           traits_need_continuous(traits, name, error) &&
           traits_need_convex_quadratic(traits, name, error) &&
           (linear_algebra_for(traits) == LINEAR_ALGEBRA_MUMPS ||
            traits_need_columns(traits, BLOCK_CYCLIC_MOST_ORDER, "interior-point on ScaLAPACK",
                                error));
}

static bool may_step(void *user, struct central_path *path) {
    struct run *run = user;
    run->progress.objective = run->objective->sign * path->yield.best.objective;
    bool may = run_may_step(run);
    return central_path_save(run, path) && may;
}

static void has_stepped(void *user, const struct central_path *path) {
    run_count_step(user, "newton", NO_CONSTRAINT, path->iterate.point.values);
}

static void conclude(struct run *run, const struct central_path *path) {
    if (path->status != WEDGE_INFEASIBLE)
        run_claim_point(run, path->yield.best.values);
    if (path->status == WEDGE_UNBOUNDED)
        run_claim_ray(run, path->yield.ray);
    const char *reasons[] = {
        [WEDGE_OPTIMAL] = "The central path led to a point that meets the optimality conditions.",
        [WEDGE_INFEASIBLE] = "A combination of the constraints is contradictory.",
        [WEDGE_UNBOUNDED] = "The objective improves without limit along a feasible ray.",
        [WEDGE_FAILED] = "The interior-point steps stalled before they met the tolerance."};
    if (path->status != WEDGE_STOPPED)
        solution_conclude(run->solution, path->status, "%s", reasons[path->status]);
}

/* `run` is NULL on the ranks but 0. */
static bool follow(struct run *run, struct part *part, struct central_path *path) {
    struct watcher watcher = {0};
    if (run)
        watcher = (struct watcher){may_step, has_stepped, run};
    TRY(central_path_create(path, part, part_sum(part, run ? run->tolerance : 0)));
    TRY(central_path_begin_run(run, path) && central_path_follow(path, &watcher));
    if (run)
        conclude(run, path);
    return true;
}

static bool has_multipliers(const struct central_path *path) {
    return path->status == WEDGE_OPTIMAL || path->status == WEDGE_INFEASIBLE;
}

static double multiplier_sign(const struct run *run, const struct central_path *path) {
    return path->status == WEDGE_OPTIMAL ? run->objective->sign : 1;
}

static bool solve_sparse(struct run *run) {
    struct pool pool = {.error = run->error};
    struct program program;
    struct sparse_system system = {0};
    struct part part;
    struct central_path path;
    run_name_linear_algebra(run, linear_algebra_name(LINEAR_ALGEBRA_MUMPS));
    bool ok = run_gather_program(run, &program) &&
              sparse_system_create(&system, &program, &part, &pool) && follow(run, &part, &path);
    if (ok && has_multipliers(&path))
        ok = run_claim_multipliers(run, program.rows, path.yield.best.values + program.columns,
                                   path.yield.best.z, multiplier_sign(run, &path));
    sparse_system_free(&system);
    program_free(&program);
    pool_free(&pool);
    return ok;
}

static bool list_own_multipliers(const struct problem *problem, const double *y,
                                 struct entries *binding, struct error *error) {
    for (int64_t b = 0; b < problem->block_count; b++)
        for (int64_t i = 0; i < problem->blocks[b].count; i++, y++)
            TRY(*y == 0 || entries_add(binding, problem->blocks[b].first + i, 0, *y, error));
    return true;
}

/* Only the multipliers that are not zero travel to rank 0. */
static bool claim_spread_multipliers(struct run *run, const struct problem *problem,
                                     const struct central_path *path, struct entries *binding) {
    const struct team *team = path->part->team;
    const struct candidate *best = &path->yield.best;
    TRY(team_agree(team, list_own_multipliers(problem, best->values + path->part->columns, binding,
                                              team->error)));
    int64_t total = binding->count;
    TRY(team_sum_counts(team, &total, 1));
    TRY(team_agree(team, array_reserve(&binding->items, &binding->capacity, run ? total + 1 : 1,
                                       sizeof *binding->items, team->error)));
    TRY(team_collect(team, binding->items, binding->count, sizeof *binding->items));
    if (!run)
        return true;
    double sign = multiplier_sign(run, path);
    binding->count = total;
    for (int64_t k = 0; k < total; k++)
        binding->items[k].value *= sign;
    return run_claim_multipliers(run, 0, NULL, best->z, sign) &&
           solution_set_binding(run->solution, binding);
}

/* Collective; `run` and `program` are NULL on the ranks but 0. */
static bool solve_together(const struct team *team, const struct problem *problem, struct run *run,
                           const struct program *program) {
    struct pool pool = {.error = team->error};
    struct dense_system system;
    struct part part;
    struct central_path path;
    struct entries binding = {0};
    bool ok = dense_system_create(&system, team, problem, program, &part, &pool) &&
              follow(run, &part, &path) &&
              (!has_multipliers(&path) || claim_spread_multipliers(run, problem, &path, &binding));
    entries_free(&binding);
    dense_system_free(&system);
    pool_free(&pool);
    return ok;
}

static bool assist(const struct team *team, const struct problem *problem) {
    return solve_together(team, problem, NULL, NULL);
}

static bool solve_dense(struct run *run) {
    struct program program;
    run_name_linear_algebra(run, linear_algebra_name(LINEAR_ALGEBRA_SCALAPACK));
    bool ok = program_create(&program, run->objective, run->error) &&
              sweeper_enlist(run->sweeper) &&
              solve_together(run->sweeper->team, run->problem, run, &program);
    program_free(&program);
    return ok;
}

static bool solve(struct run *run) {
    if (linear_algebra_for(run->traits) == LINEAR_ALGEBRA_MUMPS)
        return solve_sparse(run);
    TRY(solve_dense(run));
    if (run->solution->summary.status != WEDGE_FAILED || !linear_algebra_may_fall_back(run->traits))
        return true;
    log_line(run->log, WEDGE_NOTE, "The normal equations failed, so MUMPS is tried next.");
    return solve_sparse(run);
}

const struct method interior_point_method = {name, takes, solve, assist};
