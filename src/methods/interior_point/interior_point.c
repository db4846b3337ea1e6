/* The interior-point method as a run: on the gathered program, or on all ranks together. */
#include "engines/ipm/sparse_system.h"
#include "methods/interior_point/linear_algebra.h"
#include "methods/interior_point/normal_equations.h"
#include "methods/interior_point/resume.h"
#include "methods/method.h"
#include "run/claim.h"

static success takes(const struct problem_class *problem_class, const char *method,
                     struct error *error) {
    (void)method;
    return linear_algebra_for(problem_class) == LINEAR_ALGEBRA_MUMPS ||
           require_columns(problem_class, BLOCK_CYCLIC_MOST_ORDER, "interior-point on ScaLAPACK",
                           error);
}

static bool may_step(void *user, struct central_path *path) {
    struct run *run = user;
    run->progress.objective = run->objective->sign * path->termination.best.objective;
    bool may = run_may_step(run);
    return central_path_save(run, path) && may;
}

static void has_stepped(void *user, const struct central_path *path) {
    run_count_step(user, "newton", NO_CONSTRAINT, path->iterate.point.values);
}

static void conclude(struct run *run, const struct central_path *path) {
    if (path->status != WEDGE_INFEASIBLE)
        run_claim_point(run, path->termination.best.values);
    if (path->status == WEDGE_UNBOUNDED)
        run_claim_ray(run, path->termination.ray);
    const char *reasons[] = {
        [WEDGE_OPTIMAL] = "The central path led to a point that meets the optimality conditions.",
        [WEDGE_INFEASIBLE] = "A combination of the constraints is contradictory.",
        [WEDGE_UNBOUNDED] = "The objective improves without limit along a feasible ray.",
        [WEDGE_FAILED] = "The interior-point steps stalled before they met the tolerance."};
    if (path->status != WEDGE_STOPPED)
        solution_conclude(run->solution, path->status, "%s", reasons[path->status]);
}

/* `run` is NULL on the ranks but 0. */
static success follow(struct run *run, struct ipm_part *part, struct central_path *path) {
    struct watcher watcher = {0};
    if (run)
        watcher = (struct watcher){may_step, has_stepped, run};
    TRY(central_path_create(path, part, part_sum(part, run ? run->tolerance : 0)));
    TRY(central_path_begin_run(run, path) && central_path_follow(path, &watcher));
    if (run)
        conclude(run, path);
    return OK;
}

static bool has_multipliers(const struct central_path *path) {
    return path->status == WEDGE_OPTIMAL || path->status == WEDGE_INFEASIBLE;
}

static double multiplier_sign(const struct run *run, const struct central_path *path) {
    return path->status == WEDGE_OPTIMAL ? run->objective->sign : 1;
}

static success solve_sparse(struct run *run) {
    struct arena arena = {.error = run->error};
    struct program program;
    struct sparse_system system = {0};
    struct ipm_part part;
    struct central_path path;
    run_name_linear_algebra(run, linear_algebra_name(LINEAR_ALGEBRA_MUMPS));
    success ok = run_gather_program(run, &program) &&
                 sparse_system_create(&system, &program, &part, &arena) &&
                 follow(run, &part, &path);
    if (ok && has_multipliers(&path))
        ok =
            run_claim_multipliers(run, program.rows, path.termination.best.values + program.columns,
                                  path.termination.best.z, multiplier_sign(run, &path));
    sparse_system_free(&system);
    program_free(&program);
    arena_free(&arena);
    return ok;
}

static success list_own_multipliers(const struct problem *problem, const double *y,
                                    struct entries *binding, struct error *error) {
    for (struct row_cursor at = {.store = &problem->own}; store_next(&at);)
        TRY(y[at.own] == 0 || entries_add(binding, at.number, 0, y[at.own], error));
    return OK;
}

/* Only the multipliers that are not zero travel to rank 0. */
static success claim_spread_multipliers(struct run *run, const struct problem *problem,
                                        const struct central_path *path, struct entries *binding) {
    const struct comm *comm = path->part->group;
    const struct ipm_candidate *best = &path->termination.best;
    TRY(comm_agree(comm, list_own_multipliers(problem, best->values + path->part->columns, binding,
                                              comm->error)));
    int64_t total = binding->count;
    TRY(comm_sum_counts(comm, &total, 1));
    TRY(comm_agree(comm, array_reserve(&binding->items, &binding->capacity, run ? total + 1 : 1,
                                       sizeof *binding->items, comm->error)));
    TRY(comm_collect(comm, binding->items, binding->count, sizeof *binding->items));
    if (!run)
        return OK;
    double sign = multiplier_sign(run, path);
    binding->count = total;
    for (int64_t k = 0; k < total; k++)
        binding->items[k].value *= sign;
    return run_claim_multipliers(run, 0, NULL, best->z, sign) &&
           solution_set_binding(run->solution, binding);
}

/* Collective; `run` and `program` are NULL on the ranks but 0. */
static success solve_together(const struct comm *comm, const struct problem *problem,
                              struct run *run, const struct program *program) {
    struct arena arena = {.error = comm->error};
    struct normal_equations system;
    struct ipm_part part;
    struct central_path path;
    struct entries binding = {0};
    success ok =
        normal_equations_create(&system, comm, problem, program, &part, &arena) &&
        follow(run, &part, &path) &&
        (!has_multipliers(&path) || claim_spread_multipliers(run, problem, &path, &binding));
    entries_free(&binding);
    normal_equations_free(&system);
    arena_free(&arena);
    return ok;
}

static success on_other_ranks(const struct comm *comm, const struct problem *problem) {
    return solve_together(comm, problem, NULL, NULL);
}

static success solve_dense(struct run *run) {
    struct program program;
    run_name_linear_algebra(run, linear_algebra_name(LINEAR_ALGEBRA_SCALAPACK));
    success ok = program_create(&program, run->objective, run->error) &&
                 sweeper_run_on_all_ranks(run->sweeper) &&
                 solve_together(run->sweeper->comm, run->problem, run, &program);
    program_free(&program);
    return ok;
}

static success solve(struct run *run) {
    if (linear_algebra_for(run->problem_class) == LINEAR_ALGEBRA_MUMPS)
        return solve_sparse(run);
    TRY(solve_dense(run));
    if (run->solution->summary.status != WEDGE_FAILED ||
        !linear_algebra_may_fall_back(run->problem_class))
        return OK;
    log_line(run->log, WEDGE_NOTE, "The normal equations failed, so MUMPS is tried next.");
    return solve_sparse(run);
}

const struct method interior_point_method = {
    "interior-point", LINEAR_ROWS | CONTINUOUS | CONVEX_QUADRATIC, takes, solve, on_other_ranks};
