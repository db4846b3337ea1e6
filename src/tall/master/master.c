#include "tall/master/master.h"

#include "core/vector.h"
#include "tall/shortlist_state.h"

enum {
    MOST_COLUMNS = 10000,
    BLOCKERS_PER_COLUMN = 2, /* of each kind */
    FEWEST_BLOCKERS = 32,
    LISTED_PER_COLUMN = 12,
    LISTED_AT_ONCE_PER_COLUMN = 6, /* a problem with no more rows than this is listed whole */
    SAMPLED_PER_COLUMN = 40,
    LEVELS_AT_A_TIME = 3,
    SWEEPS_BEFORE_GROWTH = 20,
};

/* The near rows are this share of all rows, or this many times those that are violated. Where that
 * is too many, half as many will do. */
static const double near_share = 0.02, near_per_violated = 8, largest_near_share = 0.25;

bool master_takes(const struct problem_class *problem_class, struct error *error) {
    const struct problem *problem = problem_class->problem;
    double n = (double)problem->columns;
    TRY(require_linear_rows(problem_class, "the cycle", error) &&
        require_continuous(problem_class, "the cycle", error) &&
        require_columns(problem_class, MOST_COLUMNS, "the cycle", error));
    double listed = fmin(2 * (double)problem->rows, 2 * LISTED_PER_COLUMN * n);
    return memory_check_fits(sizeof(double) * n * (10 * n + listed), "the shortlist", error);
}

int64_t most_blockers(int64_t columns) {
    return 2 * larger(FEWEST_BLOCKERS, BLOCKERS_PER_COLUMN * smaller(columns, MOST_COLUMNS));
}

static bool is_small(const struct problem *problem) {
    return problem->rows <= LISTED_AT_ONCE_PER_COLUMN * problem->columns + FEWEST_BLOCKERS;
}

static bool list_all_rows(struct master *master) {
    int64_t count = 2 * master->run->problem->rows;
    int64_t *sides = arena_allocate(&master->arena, count, sizeof *sides);
    TRY(sides);
    for (int64_t side = 0; side < count; side++)
        sides[side] = side;
    return shortlist_add_sides(&master->list, master->run->sweeper, count, sides);
}

bool master_create(struct master *master, struct run *run, const struct shortlist *equalities,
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
    return !is_small(run->problem) || list_all_rows(master);
}

void master_free(struct master *master) {
    shortlist_free(&master->list);
    arena_free(&master->arena);
}

bool master_archive(struct archive *archive, struct master *master) {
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

static int coarsest_level(const struct problem *problem) {
    return sample_level(problem->rows, larger(1000, SAMPLED_PER_COLUMN * problem->columns));
}

int first_sample_level(const struct run *run) {
    return run->start ? 0 : coarsest_level(run->problem);
}

/* No level is so fine that solving it would cost a good part of a pass. */
int next_sample_level(int level) {
    return level >= LEVELS_AT_A_TIME + 2 ? level - LEVELS_AT_A_TIME : 0;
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
    master->gradient_floor = 1e-14 * vector_largest(n, master->work);
    for (int64_t j = 0; j < n; j++)
        master->gradient_floor = fmin(master->gradient_floor, 1e-12 * master->list.scale[j]);
}

static bool solve_over_shortlist(struct master *master) {
    struct arena arena = {.error = master->run->error};
    double *ratio_work = arena_matrix(&arena, 2, master->list.count);
    set_gradient_floor(master);
    bool ok = ratio_work && shortlist_minimize(
                                &master->list, &master->objective, choose_start(master, ratio_work),
                                opening_cycles(master), master->gradient_floor, &master->solution);
    arena_free(&arena);
    master->run->progress.listed_rows = master->list.count;
    if (ok && !(vector_largest(master->list.width, master->solution.point) < 1e150))
        RUN_CONCLUDE(master->run, WEDGE_FAILED, "The steps grew past 1e150 without an optimum.");
    return ok;
}

bool choose_near_radius(struct run *run, struct sweep *sweep, const double *target) {
    struct sweep probe = *sweep;
    probe.subset = sample_subset(sample_level(run->problem->rows, 1000));
    const int64_t *bins = NULL;
    TRY(sweeper_histogram(run->sweeper, &probe, target, &bins));
    double total = 0, within = 0;
    for (int64_t bin = 0; bin < HISTOGRAM_BINS; bin++)
        total += (double)bins[bin];
    double wanted = fmax(near_share * total, near_per_violated * (double)bins[0]);
    if (wanted > largest_near_share * total / 2)
        wanted = fmax(wanted, largest_near_share * total) / 2;
    int64_t bin = 0;
    while (bin < HISTOGRAM_BINS - 16 && within < wanted)
        within += (double)bins[bin++];
    if (within <= largest_near_share * total)
        sweep->near_radius = histogram_edge(bin);
    return true;
}

/* The list may grow in a long search, which then cannot drop and list the same rows for ever. */
static int64_t list_capacity(const struct master *master) {
    int64_t usual = LISTED_PER_COLUMN * larger(master->list.width, FEWEST_BLOCKERS / 2);
    return usual * (1 + master->sweeps / SWEEPS_BEFORE_GROWTH);
}

/* `sides` has room for all the blockers. */
static bool list_blockers(struct master *master, const struct sweep_result *result,
                          int64_t *sides) {
    int64_t count = sweep_result_sides(result, sides);
    bool is_ray = master->solution.status == MASTER_RAY;
    const double *aim = is_ray ? master->solution.ray : master->solution.point;
    return count == 0 ||
           (shortlist_prune(&master->list, aim, is_ray, list_capacity(master) - count) &&
            shortlist_add_sides(&master->list, master->run->sweeper, count, sides));
}

static struct sweep plan_sweep(const struct master *master, struct sweep_plan plan) {
    int64_t n = master->run->problem->columns, each_kind = most_blockers(n) / 2;
    struct sweep sweep = {.subset = plan.subset,
                          .is_ray = master->solution.status == MASTER_RAY && !plan.to_point,
                          .check_anchor = plan.check_anchor,
                          .tolerance = master->run->blocking_tolerance,
                          .nearest_count = each_kind,
                          .block_count = each_kind};
    if (master->list.rows_have_margin) {
        sweep.anchor_margin = master->anchor[n];
        sweep.target_margin = (sweep.is_ray ? master->solution.ray : master->solution.point)[n];
    }
    return sweep;
}

static bool sweep_and_list(struct master *master, struct sweep sweep, int64_t *sides,
                           struct sweep_outcome *outcome) {
    struct shortlist *list = &master->list;
    double *anchor = master->work, *target = anchor + list->width;
    shortlist_unscale(list, master->anchor, anchor);
    shortlist_unscale(list, sweep.is_ray ? master->solution.ray : master->solution.point, target);
    if (sweep.subset.kind == ALL_ROWS && !sweep.is_ray && coarsest_level(list->problem) > 0)
        TRY(choose_near_radius(master->run, &sweep, target));
    for (int64_t i = 0; i < list->count; i++)
        if (list->items[i].constraint >= 0)
            sides[sweep.listed_count++] = list->items[i].constraint;
    const struct sweep_result *result = NULL;
    TRY(sweeper_sweep(master->run->sweeper, &sweep, anchor, target, sides, &result));
    *outcome = (struct sweep_outcome){
        result->blockers[0].id != NO_BLOCKER.id,
        result->blockers[sweep.nearest_count - 1].id == NO_BLOCKER.id && !sweep.is_ray,
        fmin(result->blockers[0].key, sweep.is_ray ? INFINITY : 1), result->anchor_violation,
        result->target_violation};
    if (sweep.subset.kind != NEAR_ROWS) {
        master->near = (struct near_set){master->near.center, sweep.near_radius, true};
        vector_copy(list->width, master->solution.point, master->near.center);
    }
    return list_blockers(master, result, sides);
}

bool master_sweep(struct master *master, struct sweep_plan plan, struct sweep_outcome *outcome) {
    struct sweep sweep = plan_sweep(master, plan);
    struct arena arena = {.error = master->run->error};
    int64_t *sides = arena_allocate(
        &arena, larger(master->list.count, sweep.nearest_count + sweep.block_count), sizeof *sides);
    master->sweeps += plan.subset.kind == ALL_ROWS;
    bool ok = sides && sweep_and_list(master, sweep, sides, outcome);
    arena_free(&arena);
    master->run->progress.listed_rows = master->list.count;
    return ok;
}

/* Repeats the marking of an earlier run, and so is not counted as a sweep. */
static bool mark_near_rows(struct master *master) {
    const struct shortlist *list = &master->list;
    struct sweep sweep = {.subset = sample_subset(0),
                          .target_margin =
                              list->rows_have_margin ? master->near.center[list->width - 1] : 0,
                          .tolerance = master->run->blocking_tolerance,
                          .near_radius = master->near.radius,
                          .nearest_count = 1};
    const struct sweep_result *result = NULL;
    shortlist_unscale(list, master->near.center, master->work);
    master->near.is_marked = true;
    return sweeper_sweep(master->run->sweeper, &sweep, master->work, master->work, NULL, &result);
}

bool master_solve(struct master *master) {
    struct sweep_outcome outcome;
    TRY(solve_over_shortlist(master));
    for (int count = 0;
         master->near.radius > 0 && count < master_patience(master) && run_may_sweep(master->run);
         count++) {
        TRY(master->near.is_marked || mark_near_rows(master));
        TRY(master_sweep(master, (struct sweep_plan){.subset = {NEAR_ROWS, 0}}, &outcome));
        if (!outcome.is_blocked)
            break;
        TRY(solve_over_shortlist(master));
    }
    return true;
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
