#include "methods/cycle/cycle.h"

#include "core/vector.h"
#include "methods/cycle/probe.h"
#include "methods/cycle/trust_region.h"
#include "run/saved_state.h"
#include "tall/claim.h"
#include "tall/phase1.h"

enum { MOST_ESCAPES = 5 };

/* What to do next. Each stage takes at most one sweep over all rows, and between two of them the
 * state can be saved. Checkpoints store these numbers. */
enum stage { BEGIN_LEVEL, SEEK_ANCHOR, AIM_AND_SWEEP, CONFIRM_RAY };

struct cycle {
    struct run *run;
    enum stage stage;
    struct start start;
    struct search search;
    struct region region;
    int64_t escapes;          /* from stationary points that were no minimum */
    int level;                /* of the sample being solved; 0 for all rows */
    int64_t rounds;           /* at that level */
    bool anchor_is_confirmed; /* as feasible for that sample */
    double *best, best_value; /* the best point known to meet all rows; NaN while there is none */
    double *point, *gradient;
};

/* The rows that bound the earlier solution are listed, and pressed, before the first solve. */
static bool list_warm_rows(struct cycle *cycle) {
    const struct solution *warm = cycle->run->start;
    struct list *list = &cycle->search.list;
    double sign = warm->summary.status == WEDGE_OPTIMAL ? cycle->run->objective->sign : 1;
    int64_t *sides = pool_allocate(&cycle->search.pool, warm->binding_count, sizeof *sides);
    int64_t count = 0, known = list->count;
    TRY(sides);
    for (int64_t k = 0; k < warm->binding_count && count < 2 * list->width; k++)
        if (warm->binding_rows[k] < list->problem->rows)
            sides[count++] = row_side(warm->binding_rows[k], sign * warm->multipliers[k] < 0);
    TRY(list_add_sides(list, cycle->run->sweeper, count, sides));
    for (int64_t i = 0; i < list->count; i++) {
        int64_t constraint = list->items[i].constraint;
        double pressure = constraint < 0 ? sign * warm->z[constraint_index(constraint)] : 0;
        list->items[i].is_pressed =
            i >= known || (constraint_is_upper(constraint) ? pressure < 0 : pressure > 0);
    }
    return true;
}

static bool give_up_anchor(struct cycle *cycle, double violation) {
    cycle->stage = SEEK_ANCHOR;
    cycle->search.near.radius = 0;
    return start_begin(&cycle->start, cycle->level, violation);
}

static bool seek_anchor(struct cycle *cycle) {
    TRY(start_advance(&cycle->start));
    if (cycle->start.stage == START_IDLE) {
        vector_copy(cycle->search.list.width, cycle->start.guess, cycle->search.anchor);
        cycle->anchor_is_confirmed = true;
        cycle->stage = AIM_AND_SWEEP;
    }
    return true;
}

/* The guess is taken on trust until the first sweep has checked it, which saves a pass. */
static bool begin_level(struct cycle *cycle) {
    struct search *search = &cycle->search;
    vector_copy(search->list.width, cycle->start.guess, search->anchor);
    cycle->anchor_is_confirmed = false;
    cycle->rounds = 0;
    cycle->stage = AIM_AND_SWEEP;
    double violation =
        list_violation(&search->list, search->anchor, cycle->run->blocking_tolerance);
    /* The default guess lies on the bounds, where a product such as xyz has no slope to follow. */
    const struct run *run = cycle->run;
    bool wants_interior = !run->convex && !run->start && !run->problem->has_start &&
                          search->target.ending == ENDING_NONE;
    return (violation == 0 && !wants_interior && start_is_defined(&cycle->start)) ||
           give_up_anchor(cycle, violation);
}

/* `point` must meet all rows. */
static void offer_best(struct cycle *cycle, const double *point) {
    double value = goal_evaluate(&cycle->search.goal, point, cycle->gradient);
    if (isnan(value) || value >= cycle->best_value)
        return;
    vector_copy(cycle->search.list.width, point, cycle->best);
    cycle->best_value = value;
    cycle->run->progress.objective = cycle->run->objective->sign * value;
}

/* For a convex objective, the optimum over some of the rows bounds the optimum over all. */
static void offer_bound(struct cycle *cycle) {
    struct run *run = cycle->run;
    const struct target *target = &cycle->search.target;
    if (run->convex && target->ending == ENDING_OPTIMUM && !run->is_over)
        run->progress.bound =
            run->objective->sign * fmax(target->value, run->objective->sign * run->progress.bound);
}

/* The way to the nearest blocker is feasible. Without convexity it may lead uphill. */
static void advance_anchor(struct cycle *cycle, const struct outcome *outcome) {
    struct search *search = &cycle->search;
    offer_best(cycle, search->anchor);
    if (isinf(outcome->step))
        return;
    if (cycle->run->convex) {
        search_point_along(search, outcome, 1, cycle->point);
        offer_best(cycle, cycle->point);
    }
    /* A ray may be blocked only by its own rounding, so far out that no digits are left there. */
    if (search->target.ending == ENDING_RAY)
        return;
    search_point_along(search, outcome, outcome->is_blocked ? 0.5 : 1, cycle->point);
    if (goal_evaluate(&search->goal, cycle->point, cycle->gradient) <=
        goal_evaluate(&search->goal, search->anchor, cycle->gradient)) {
        vector_copy(search->list.width, cycle->point, search->anchor);
        offer_best(cycle, cycle->point);
    }
}

/* A ray of a convex polynomial falls from any point, and so from the anchor. Any other falls from
 * the target's point, which must then be feasible too. */
static void conclude_on_ray(struct cycle *cycle) {
    struct search *search = &cycle->search;
    if (search->goal.function.degree <= 2 && cycle->run->convex)
        claim_unbounded(&search->goal, search->anchor, search->target.ray);
    else
        cycle->stage = CONFIRM_RAY;
}

static bool confirm_ray(struct cycle *cycle) {
    struct search *search = &cycle->search;
    struct sweep_plan plan = {.subset = sample_subset(0), .to_point = true};
    struct outcome outcome;
    if (!run_may_sweep(cycle->run))
        return true;
    TRY(search_sweep(search, plan, &outcome));
    run_count_sweep(cycle->run);
    if (!outcome.is_blocked)
        claim_unbounded(&search->goal, search->target.point, search->target.ray);
    cycle->stage = AIM_AND_SWEEP;
    return true;
}

static bool conclude_on_point(struct cycle *cycle) {
    struct search *search = &cycle->search;
    bool found_lower = false;
    if (!cycle->run->convex && cycle->escapes++ < MOST_ESCAPES)
        TRY(probe_around_target(search, &found_lower));
    return found_lower ||
           claim_optimal(&search->goal, search->target.point,
                         "The point meets every constraint and the conditions for an optimum.");
}

static bool finish_full_sweep(struct cycle *cycle, const struct outcome *outcome) {
    struct search *search = &cycle->search;
    if (outcome->anchor_violation == 0) {
        if (!cycle->run->convex)
            region_resize(&cycle->region, search, outcome);
        advance_anchor(cycle, outcome);
        TRY(region_place(&cycle->region, search));
    }
    list_unscale(&search->list, search->anchor, cycle->point);
    run_trace(cycle->run, "anchor", NO_CONSTRAINT, cycle->point);
    run_count_sweep(cycle->run);
    if (outcome->is_blocked || region_holds_target(search))
        return true;
    if (search->target.ending != ENDING_RAY)
        return conclude_on_point(cycle);
    if (outcome->anchor_violation == 0)
        conclude_on_ray(cycle);
    return true;
}

static void finish_level(struct cycle *cycle) {
    cycle->level = search_next_level(cycle->level);
    cycle->stage = BEGIN_LEVEL;
}

static bool aim_and_sweep(struct cycle *cycle) {
    struct search *search = &cycle->search;
    struct sweep_plan plan = {.subset = sample_subset(cycle->level),
                              .check_anchor = !cycle->anchor_is_confirmed};
    struct outcome outcome;
    TRY(search_aim(search));
    offer_bound(cycle);
    if (!run_may_sweep(cycle->run))
        return true;
    TRY(search_sweep(search, plan, &outcome));
    cycle->anchor_is_confirmed = true;
    cycle->rounds++;
    TRY(cycle->level > 0 || finish_full_sweep(cycle, &outcome));
    if (outcome.anchor_violation > 0 && !cycle->run->is_over)
        return give_up_anchor(cycle, outcome.anchor_violation);
    /* A sample need not be solved to the end, so no sweep confirms its last blockers. */
    if (cycle->level > 0 &&
        (!outcome.is_blocked || outcome.is_exhaustive || cycle->rounds >= search_patience(search)))
        finish_level(cycle);
    return true;
}

static bool create_search(struct cycle *cycle) {
    struct pool *pool = &cycle->search.pool;
    int64_t n = cycle->run->problem->columns;
    TRY(search_create(&cycle->search, cycle->run, &cycle->start.equalities, false));
    cycle->best = pool_vector(pool, n);
    cycle->point = pool_vector(pool, n);
    cycle->gradient = pool_vector(pool, n);
    return pool_ok(pool);
}

static bool archive_cycle(struct archive *archive, void *state) {
    struct cycle *cycle = state;
    TRY(start_archive(archive, &cycle->start) && (!archive->is_loading || create_search(cycle)));
    archive->prefix = "cycle/";
    cycle->stage = (enum stage)archive_choice(archive, "stage", (int)cycle->stage, CONFIRM_RAY);
    archive_require(archive, "stage", cycle->stage != SEEK_ANCHOR || cycle->start.has_search);
    cycle->level = archive_choice(archive, "level", cycle->level, COARSEST_LEVEL);
    archive_count(archive, "rounds", &cycle->rounds);
    archive_count(archive, "escapes", &cycle->escapes);
    archive_flag(archive, "anchor_is_confirmed", &cycle->anchor_is_confirmed);
    archive_numbers(archive, "best", cycle->best, cycle->run->problem->columns);
    archive_number(archive, "best_value", &cycle->best_value);
    archive_number(archive, "bound", &cycle->run->progress.bound);
    archive_number(archive, "region_radius", &cycle->region.radius);
    archive_number(archive, "region_first_radius", &cycle->region.first_radius);
    archive_count(archive, "region_blocked_sweeps", &cycle->region.blocked_sweeps);
    archive->prefix = "cycle/search/";
    return search_archive(archive, &cycle->search);
}

static bool prepare(struct cycle *cycle) {
    struct run *run = cycle->run;
    TRY(start_create(&cycle->start, run));
    if (run_is_resumed(run)) {
        TRY(run_restore(run, archive_cycle, cycle));
        run->progress.objective = run->objective->sign * cycle->best_value;
        return true;
    }
    TRY(create_search(cycle) && (!run->start || list_warm_rows(cycle)));
    list_unscale(&cycle->search.list, cycle->start.guess, cycle->point);
    run_trace(run, "start", NO_CONSTRAINT, cycle->point);
    cycle->level = search_first_level(run);
    return true;
}

static bool run_stages(struct cycle *cycle) {
    static bool (*const stages[])(struct cycle *) = {[BEGIN_LEVEL] = begin_level,
                                                     [SEEK_ANCHOR] = seek_anchor,
                                                     [AIM_AND_SWEEP] = aim_and_sweep,
                                                     [CONFIRM_RAY] = confirm_ray};
    struct run *run = cycle->run;
    while (!run->is_over)
        TRY(run_save(run, archive_cycle, cycle) && stages[cycle->stage](cycle));
    if (!run->solution->has_point)
        claim_point(&cycle->search.goal,
                    isnan(cycle->best_value) ? cycle->start.guess : cycle->best);
    return !run_should_save_midway(run) || run_save(run, archive_cycle, cycle);
}

static bool solve(struct run *run) {
    struct cycle cycle = {.run = run, .best_value = NAN};
    bool ok = prepare(&cycle) && run_stages(&cycle);
    search_free(&cycle.search);
    start_free(&cycle.start);
    return ok;
}

const struct method cycle_method = {.name = "cycle", .takes = search_takes, .solve = solve};
