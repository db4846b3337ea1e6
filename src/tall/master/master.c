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

bool search_takes(const struct traits *traits, struct error *error) {
    const struct problem *problem = traits->problem;
    double n = (double)problem->columns;
    TRY(traits_need_linear_rows(traits, "the cycle", error) &&
        traits_need_continuous(traits, "the cycle", error) &&
        traits_need_columns(traits, MOST_COLUMNS, "the cycle", error));
    double listed = fmin(2 * (double)problem->rows, 2 * LISTED_PER_COLUMN * n);
    return memory_check_fits(sizeof(double) * n * (10 * n + listed), "the shortlist", error);
}

int64_t search_most_blockers(int64_t columns) {
    return 2 * larger(FEWEST_BLOCKERS, BLOCKERS_PER_COLUMN * smaller(columns, MOST_COLUMNS));
}

static bool is_small(const struct problem *problem) {
    return problem->rows <= LISTED_AT_ONCE_PER_COLUMN * problem->columns + FEWEST_BLOCKERS;
}

static bool list_all_rows(struct search *search) {
    int64_t count = 2 * search->run->problem->rows;
    int64_t *sides = pool_allocate(&search->pool, count, sizeof *sides);
    TRY(sides);
    for (int64_t side = 0; side < count; side++)
        sides[side] = side;
    return list_add_sides(&search->list, search->run->sweeper, count, sides);
}

bool search_create(struct search *search, struct run *run, const struct list *equalities,
                   bool has_margin) {
    *search = (struct search){
        .pool = {.error = run->error},
        .run = run,
        .list = list_empty(run->problem, equalities->scale, has_margin, run->error)};
    int64_t width = search->list.width;
    search->anchor = pool_vector(&search->pool, width);
    search->target.point = pool_vector(&search->pool, width);
    search->near.center = pool_vector(&search->pool, width);
    search->target.ray = pool_vector(&search->pool, width);
    search->work = pool_matrix(&search->pool, 3, width);
    TRY(goal_create(&search->goal, run, &search->list, &search->pool));
    TRY(list_add_list(&search->list, equalities) && list_add_bounds(&search->list));
    return !is_small(run->problem) || list_all_rows(search);
}

void search_free(struct search *search) {
    list_free(&search->list);
    pool_free(&search->pool);
}

bool search_archive(struct archive *archive, struct search *search) {
    struct target *target = &search->target;
    int64_t width = search->list.width;
    archive_numbers(archive, "anchor", search->anchor, width);
    target->ending =
        (enum ending)archive_choice(archive, "ending", (int)target->ending, ENDING_STALLED);
    archive_numbers(archive, "target", target->point, width);
    archive_numbers(archive, "ray", target->ray, width);
    archive_number(archive, "value", &target->value);
    archive_numbers(archive, "near_center", search->near.center, width);
    archive_number(archive, "near_radius", &search->near.radius);
    archive_number(archive, "gradient_floor", &search->gradient_floor);
    archive_count(archive, "sweeps", &search->sweeps);
    return list_archive(archive, &search->list, search->run->sweeper);
}

static int coarsest_level(const struct problem *problem) {
    return sample_level(problem->rows, larger(1000, SAMPLED_PER_COLUMN * problem->columns));
}

int search_first_level(const struct run *run) {
    return run->start ? 0 : coarsest_level(run->problem);
}

/* No level is so fine that solving it would cost a good part of a pass. */
int search_next_level(int level) {
    return level >= LEVELS_AT_A_TIME + 2 ? level - LEVELS_AT_A_TIME : 0;
}

/* Without convexity a subset's optimum may never settle, and says less about the whole. */
int search_patience(const struct search *search) {
    return search->goal.function.convex ? 50 : 6;
}

/* A goal that is not a convex polynomial is solved by descent, so it pays to start near the last
 * target, if that is downhill. */
static const double *choose_start(struct search *search, double *ratio_work) {
    const struct function *function = &search->goal.function;
    int64_t n = function->n;
    double *direction = search->work, *start = direction + n, *gradient = start + n;
    if ((function->degree <= 2 && function->convex) || search->target.ending == ENDING_NONE ||
        search->target.ending == ENDING_RAY)
        return search->anchor;
    vector_step(n, search->target.point, -1, search->anchor, direction);
    double step = list_ratio_test(&search->list, search->anchor, direction, NULL, ratio_work).step;
    vector_step(n, search->anchor, step >= 1 ? 1 : 0.99 * step, direction, start);
    return goal_evaluate(&search->goal, start, gradient) <
                   goal_evaluate(&search->goal, search->anchor, gradient)
               ? start
               : search->anchor;
}

/* Cycles open a solve that has no earlier optimum to go on from. */
static int64_t opening_cycles(const struct search *search) {
    bool is_warm = search->target.ending == ENDING_OPTIMUM ||
                   search->target.ending == ENDING_STALLED || search->run->start;
    return is_warm ? 0 : (int64_t)options_number(search->run->options, OPTION_OPENING_CYCLES);
}

/* At a flat minimum the gradient's terms vanish with it, so it needs a floor to be measured by. */
static void set_gradient_floor(struct search *search) {
    int64_t n = search->list.width;
    if (search->goal.function.degree == 1 || search->gradient_floor > 0)
        return;
    goal_evaluate(&search->goal, search->anchor, search->work);
    search->gradient_floor = 1e-14 * vector_largest(n, search->work);
    for (int64_t j = 0; j < n; j++)
        search->gradient_floor = fmin(search->gradient_floor, 1e-12 * search->list.scale[j]);
}

static bool aim_over_list(struct search *search) {
    struct pool pool = {.error = search->run->error};
    double *ratio_work = pool_matrix(&pool, 2, search->list.count);
    set_gradient_floor(search);
    bool ok = ratio_work &&
              list_minimize(&search->list, &search->goal, choose_start(search, ratio_work),
                            opening_cycles(search), search->gradient_floor, &search->target);
    pool_free(&pool);
    search->run->progress.listed_rows = search->list.count;
    if (ok && !(vector_largest(search->list.width, search->target.point) < 1e150))
        RUN_CONCLUDE(search->run, WEDGE_FAILED, "The steps grew past 1e150 without an optimum.");
    return ok;
}

bool search_choose_near_radius(struct run *run, struct sweep *sweep, const double *target) {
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
static int64_t list_capacity(const struct search *search) {
    int64_t usual = LISTED_PER_COLUMN * larger(search->list.width, FEWEST_BLOCKERS / 2);
    return usual * (1 + search->sweeps / SWEEPS_BEFORE_GROWTH);
}

/* `sides` has room for all the blockers. */
static bool list_blockers(struct search *search, const struct findings *findings, int64_t *sides) {
    int64_t count = findings_sides(findings, sides);
    bool is_ray = search->target.ending == ENDING_RAY;
    const double *aim = is_ray ? search->target.ray : search->target.point;
    return count == 0 || (list_prune(&search->list, aim, is_ray, list_capacity(search) - count) &&
                          list_add_sides(&search->list, search->run->sweeper, count, sides));
}

static struct sweep plan_sweep(const struct search *search, struct sweep_plan plan) {
    int64_t n = search->run->problem->columns, each_kind = search_most_blockers(n) / 2;
    struct sweep sweep = {.subset = plan.subset,
                          .is_ray = search->target.ending == ENDING_RAY && !plan.to_point,
                          .check_anchor = plan.check_anchor,
                          .tolerance = search->run->blocking_tolerance,
                          .nearest_count = each_kind,
                          .block_count = each_kind};
    if (search->list.rows_have_margin) {
        sweep.anchor_margin = search->anchor[n];
        sweep.target_margin = (sweep.is_ray ? search->target.ray : search->target.point)[n];
    }
    return sweep;
}

static bool sweep_and_list(struct search *search, struct sweep sweep, int64_t *sides,
                           struct outcome *outcome) {
    struct list *list = &search->list;
    double *anchor = search->work, *target = anchor + list->width;
    list_unscale(list, search->anchor, anchor);
    list_unscale(list, sweep.is_ray ? search->target.ray : search->target.point, target);
    if (sweep.subset.kind == ALL_ROWS && !sweep.is_ray && coarsest_level(list->problem) > 0)
        TRY(search_choose_near_radius(search->run, &sweep, target));
    for (int64_t i = 0; i < list->count; i++)
        if (list->items[i].constraint >= 0)
            sides[sweep.listed_count++] = list->items[i].constraint;
    const struct findings *findings = NULL;
    TRY(sweeper_sweep(search->run->sweeper, &sweep, anchor, target, sides, &findings));
    *outcome = (struct outcome){findings->blockers[0].id != NO_BLOCKER.id,
                                findings->blockers[sweep.nearest_count - 1].id == NO_BLOCKER.id &&
                                    !sweep.is_ray,
                                fmin(findings->blockers[0].key, sweep.is_ray ? INFINITY : 1),
                                findings->anchor_violation, findings->target_violation};
    if (sweep.subset.kind != NEAR_ROWS) {
        search->near = (struct near_set){search->near.center, sweep.near_radius, true};
        vector_copy(list->width, search->target.point, search->near.center);
    }
    return list_blockers(search, findings, sides);
}

bool search_sweep(struct search *search, struct sweep_plan plan, struct outcome *outcome) {
    struct sweep sweep = plan_sweep(search, plan);
    struct pool pool = {.error = search->run->error};
    int64_t *sides = pool_allocate(
        &pool, larger(search->list.count, sweep.nearest_count + sweep.block_count), sizeof *sides);
    search->sweeps += plan.subset.kind == ALL_ROWS;
    bool ok = sides && sweep_and_list(search, sweep, sides, outcome);
    pool_free(&pool);
    search->run->progress.listed_rows = search->list.count;
    return ok;
}

/* Repeats the marking of an earlier run, and so is not counted as a sweep. */
static bool mark_near_rows(struct search *search) {
    const struct list *list = &search->list;
    struct sweep sweep = {.subset = sample_subset(0),
                          .target_margin =
                              list->rows_have_margin ? search->near.center[list->width - 1] : 0,
                          .tolerance = search->run->blocking_tolerance,
                          .near_radius = search->near.radius,
                          .nearest_count = 1};
    const struct findings *findings = NULL;
    list_unscale(list, search->near.center, search->work);
    search->near.is_marked = true;
    return sweeper_sweep(search->run->sweeper, &sweep, search->work, search->work, NULL, &findings);
}

bool search_aim(struct search *search) {
    struct outcome outcome;
    TRY(aim_over_list(search));
    for (int count = 0;
         search->near.radius > 0 && count < search_patience(search) && run_may_sweep(search->run);
         count++) {
        TRY(search->near.is_marked || mark_near_rows(search));
        TRY(search_sweep(search, (struct sweep_plan){.subset = {NEAR_ROWS, 0}}, &outcome));
        if (!outcome.is_blocked)
            break;
        TRY(aim_over_list(search));
    }
    return true;
}

void search_point_along(const struct search *search, const struct outcome *outcome, double fraction,
                        double *point) {
    int64_t width = search->list.width;
    if (search->target.ending == ENDING_RAY)
        vector_step(width, search->anchor, fraction * outcome->step, search->target.ray, point);
    else
        vector_between(width, search->anchor, search->target.point, fraction * outcome->step,
                       point);
}
