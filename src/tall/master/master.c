#include "tall/master/master.h"

#include "core/vector.h"
#include "tall/shortlist.h"

success master_takes(const struct problem_class *problem_class, const char *method,
                     struct error *error) {
    const struct problem *problem = problem_class->problem;
    double n = (double)problem->columns;
    (void)method; /* both methods are "the cycle" */
    TRY(require_class(problem_class, LINEAR_ROWS | CONTINUOUS, "the cycle", error) &&
        require_columns(problem_class, MOST_GENERATION_COLUMNS, "the cycle", error));
    double listed = fmin(2 * (double)problem->rows, 2 * (double)held_capacity(problem->columns, 0));
    return memory_check_fits(sizeof(double) * n * (10 * n + listed), "the shortlist", error);
}

static success list_all_rows(struct master *master) {
    int64_t count = 2 * master->run->problem->rows;
    int64_t *sides = arena_allocate(&master->arena, count, sizeof *sides);
    TRY(sides);
    for (int64_t side = 0; side < count; side++)
        sides[side] = side;
    return shortlist_add_sides(&master->list, master->run->sweeper, count, sides);
}

success master_create(struct master *master, struct run *run, const struct shortlist *equalities,
                      bool has_margin) {
    *master = (struct master){
        .arena = {.error = run->error},
        .run = run,
        .list = shortlist_empty(run->problem, equalities->scale, has_margin, run->error)};
    int64_t width = master->list.width;
    master->anchor = arena_vector(&master->arena, width);
    master->solution.point = arena_vector(&master->arena, width);
    master->near.center = arena_vector(&master->arena, width);
    master->solution.ray = arena_vector(&master->arena, width);
    master->work = arena_matrix(&master->arena, 3, width);
    TRY(master_objective_create(&master->objective, run, &master->list, &master->arena));
    TRY(shortlist_add_list(&master->list, equalities) && shortlist_add_bounds(&master->list));
    return problem_is_tall(run->problem, TALL_FOR_SHORTLIST) || list_all_rows(master);
}

void master_free(struct master *master) {
    shortlist_free(&master->list);
    arena_free(&master->arena);
}

success master_archive(struct archive *archive, struct master *master) {
    struct master_solution *solution = &master->solution;
    int64_t width = master->list.width;
    archive_numbers(archive, "anchor", master->anchor, width);
    solution->status = (enum master_status)archive_choice(archive, "ending", (int)solution->status,
                                                          MASTER_STALLED);
    archive_numbers(archive, "target", solution->point, width);
    archive_numbers(archive, "ray", solution->ray, width);
    archive_number(archive, "value", &solution->value);
    archive_numbers(archive, "near_center", master->near.center, width);
    archive_number(archive, "near_radius", &master->near.radius);
    archive_number(archive, "gradient_floor", &master->gradient_floor);
    archive_count(archive, "sweeps", &master->sweeps);
    return shortlist_archive(archive, &master->list, master->run->sweeper);
}

/* Without convexity a subset's optimum may never settle, and says less about the whole. */
int master_patience(const struct master *master) {
    return master->objective.function.convex ? 50 : 6;
}

/* An objective that is not a convex polynomial is solved by descent, so it pays to start near the
 * last target, if that is downhill. */
static const double *choose_start(struct master *master, double *ratio_work) {
    const struct function *function = &master->objective.function;
    int64_t n = function->n;
    double *direction = master->work, *start = direction + n, *gradient = start + n;
    if ((function->degree <= 2 && function->convex) || master->solution.status == MASTER_NONE ||
        master->solution.status == MASTER_RAY)
        return master->anchor;
    vector_step(n, master->solution.point, -1, master->anchor, direction);
    double step =
        shortlist_ratio_test(&master->list, master->anchor, direction, NULL, ratio_work).step;
    vector_step(n, master->anchor, step >= 1 ? 1 : 0.99 * step, direction, start);
    return master_evaluate(&master->objective, start, gradient) <
                   master_evaluate(&master->objective, master->anchor, gradient)
               ? start
               : master->anchor;
}

/* Cycles open a solve that has no earlier optimum to go on from. */
static int64_t opening_cycles(const struct master *master) {
    bool is_warm = master->solution.status == MASTER_OPTIMUM ||
                   master->solution.status == MASTER_STALLED || master->run->start;
    return is_warm ? 0 : (int64_t)options_number(master->run->options, OPTION_OPENING_CYCLES);
}

/* At a flat minimum the gradient's terms vanish with it, so it needs a floor to be measured by. */
static void set_gradient_floor(struct master *master) {
    int64_t n = master->list.width;
    if (master->objective.function.degree == 1 || master->gradient_floor > 0)
        return;
    master_evaluate(&master->objective, master->anchor, master->work);
    master->gradient_floor = SUM_ROUNDING * vector_largest(n, master->work);
    for (int64_t j = 0; j < n; j++)
        master->gradient_floor =
            fmin(master->gradient_floor, GRADIENT_FLOOR * master->list.scale[j]);
}

static success solve_over_shortlist(struct master *master) {
    struct arena arena = {.error = master->run->error};
    double *ratio_work = arena_matrix(&arena, 2, master->list.count);
    set_gradient_floor(master);
    success ok =
        ratio_work &&
        shortlist_minimize(&master->list, &master->objective, choose_start(master, ratio_work),
                           opening_cycles(master), master->gradient_floor, &master->solution);
    arena_free(&arena);
    master->run->progress.listed_rows = master->list.count;
    if (ok && !(vector_largest(master->list.width, master->solution.point) < LARGEST_SAFE))
        RUN_CONCLUDE(master->run, WEDGE_FAILED, "The steps grew past 1e150 without an optimum.");
    return ok;
}

success master_add_blockers(struct master *master, const struct sweep_outcome *outcome) {
    struct shortlist *list = &master->list;
    bool is_ray = master->solution.status == MASTER_RAY;
    const double *target = is_ray ? master->solution.ray : master->solution.point;
    int64_t room = held_capacity(list->width, master->sweeps) - outcome->count;
    TRY(outcome->count == 0 ||
        (shortlist_prune(list, target, is_ray, room) &&
         shortlist_add_sides(list, master->run->sweeper, outcome->count, outcome->sides)));
    master->run->progress.listed_rows = list->count;
    return OK;
}

/* `held` has room for the whole shortlist. */
static success sweep_unlisted(struct master *master, struct sweep sweep, int64_t *held,
                              struct sweep_outcome *outcome) {
    const struct shortlist *list = &master->list;
    const double *end = sweep.is_ray ? master->solution.ray : master->solution.point;
    double *anchor = master->work, *target = anchor + list->width;
    shortlist_unscale(list, master->anchor, anchor);
    shortlist_unscale(list, end, target);
    if (list->rows_have_margin) {
        sweep.anchor_margin = master->anchor[list->width - 1];
        sweep.target_margin = end[list->width - 1];
    }
    TRY(sweep.subset.kind != ALL_ROWS || sweep.is_ray ||
        choose_near_radius(master->run, &sweep, target));
    if (sweep.subset.kind != NEAR_ROWS) {
        master->near = (struct near_set){master->near.center, sweep.near_radius, true};
        vector_copy(list->width, master->solution.point, master->near.center);
    }
    for (int64_t i = 0; i < list->count; i++)
        if (list->items[i].constraint >= 0)
            held[sweep.listed_count++] = list->items[i].constraint;
    return find_blockers(master->run, sweep, anchor, target, held, outcome);
}

success master_sweep(struct master *master, struct sweep_plan plan, struct sweep_outcome *outcome) {
    struct sweep sweep = {.subset = plan.subset,
                          .is_ray = master->solution.status == MASTER_RAY && !plan.to_point,
                          .check_anchor = plan.check_anchor};
    struct arena arena = {.error = master->run->error};
    int64_t *held = arena_allocate(&arena, master->list.count, sizeof *held);
    master->sweeps += plan.subset.kind == ALL_ROWS;
    success ok = held && sweep_unlisted(master, sweep, held, outcome);
    arena_free(&arena);
    return ok;
}

/* Repeats the marking of an earlier run, and so is not counted as a sweep. */
static success mark_near_rows(struct master *master) {
    const struct shortlist *list = &master->list;
    struct sweep sweep = {.subset = sample_subset(0),
                          .target_margin =
                              list->rows_have_margin ? master->near.center[list->width - 1] : 0,

                          .near_radius = master->near.radius,
                          .nearest_count = 1};
    struct sweep_outcome outcome;
    shortlist_unscale(list, master->near.center, master->work);
    master->near.is_marked = true;
    return find_blockers(master->run, sweep, master->work, master->work, NULL, &outcome);
}

success master_solve(struct master *master) {
    struct sweep_outcome outcome;
    TRY(solve_over_shortlist(master));
    for (int count = 0;
         master->near.radius > 0 && count < master_patience(master) && run_may_sweep(master->run);
         count++) {
        TRY(master->near.is_marked || mark_near_rows(master));
        TRY(master_sweep(master, (struct sweep_plan){.subset = {NEAR_ROWS, 0}}, &outcome));
        if (!outcome.is_blocked)
            break;
        TRY(master_add_blockers(master, &outcome) && solve_over_shortlist(master));
    }
    return OK;
}

void master_point_along(const struct master *master, const struct sweep_outcome *outcome,
                        double fraction, double *point) {
    int64_t width = master->list.width;
    if (master->solution.status == MASTER_RAY)
        vector_step(width, master->anchor, fraction * outcome->step, master->solution.ray, point);
    else
        vector_between(width, master->anchor, master->solution.point, fraction * outcome->step,
                       point);
}
