/* The cycle: row generation from a feasible point, on samples of the rows and then on all of them.
 * `iterate`, near the end, is the algorithm; docs/explanation/cycle.md gives it as mathematics. */
#include "core/vector.h"
#include "methods/cycle/probe.h"
#include "methods/cycle/trust_region.h"
#include "methods/method.h"
#include "run/saved_state.h"
#include "tall/claim.h"
#include "tall/phase1.h"

enum { MOST_ESCAPES = 5 };

/* What to do next. Each stage takes at most one sweep over all rows, and between two of them the
 * state can be saved. Checkpoints store these numbers. */
enum cycle_stage { BEGIN_SAMPLE, PHASE_1, GENERATE_ROWS, CONFIRM_RAY };

struct cycle {
    struct run *run;
    enum cycle_stage stage;
    struct phase1 phase1;
    struct master master;
    struct trust_region region;
    int64_t escapes;          /* from stationary points that were no minimum */
    int level;                /* of the sample being solved; 0 for all rows */
    int64_t rounds;           /* at that level */
    bool anchor_is_confirmed; /* as feasible for that sample */
    double *best, best_value; /* the best point known to meet all rows; NaN while there is none */
    double *point, *gradient;
};

/* The rows that bound the earlier solution are listed, and active, before the first solve. */
static success list_warm_rows(struct cycle *cycle) {
    const struct solution *warm = cycle->run->start;
    struct shortlist *list = &cycle->master.list;
    double sign = warm->summary.status == WEDGE_OPTIMAL ? cycle->run->objective->sign : 1;
    int64_t *sides = arena_allocate(&cycle->master.arena, warm->binding_count, sizeof *sides);
    int64_t count = 0, known = list->count;
    TRY(sides);
    for (int64_t k = 0; k < warm->binding_count && count < 2 * list->width; k++)
        if (warm->binding_rows[k] < list->problem->rows)
            sides[count++] = row_side(warm->binding_rows[k], sign * warm->multipliers[k] < 0);
    TRY(shortlist_add_sides(list, cycle->run->sweeper, count, sides));
    for (int64_t i = 0; i < list->count; i++) {
        int64_t constraint = list->items[i].constraint;
        double pressure = constraint < 0 ? sign * warm->z[constraint_index(constraint)] : 0;
        list->items[i].is_active =
            i >= known || (constraint_is_upper(constraint) ? pressure < 0 : pressure > 0);
    }
    return OK;
}

static success begin_phase1(struct cycle *cycle, double violation) {
    cycle->stage = PHASE_1;
    cycle->master.near.radius = 0;
    return phase1_begin(&cycle->phase1, cycle->level, violation);
}

static success step_phase1(struct cycle *cycle) {
    TRY(phase1_advance(&cycle->phase1));
    if (cycle->phase1.stage == PHASE1_IDLE) {
        vector_copy(cycle->master.list.width, cycle->phase1.guess, cycle->master.anchor);
        cycle->anchor_is_confirmed = true;
        cycle->stage = GENERATE_ROWS;
    }
    return OK;
}

/* The guess is taken on trust until the first sweep has checked it, which saves a pass. */
static success begin_sample(struct cycle *cycle) {
    struct master *master = &cycle->master;
    vector_copy(master->list.width, cycle->phase1.guess, master->anchor);
    cycle->anchor_is_confirmed = false;
    cycle->rounds = 0;
    cycle->stage = GENERATE_ROWS;
    double violation =
        shortlist_violation(&master->list, master->anchor, cycle->run->blocking_tolerance);
    /* The default guess lies on the bounds, where a product such as xyz has no slope to follow. */
    const struct run *run = cycle->run;
    bool wants_interior = !run->convex && !run->start && !run->problem->has_start &&
                          master->solution.status == MASTER_NONE;
    return (violation == 0 && !wants_interior && phase1_is_defined(&cycle->phase1)) ||
           begin_phase1(cycle, violation);
}

/* `point` must meet all rows. */
static void offer_best(struct cycle *cycle, const double *point) {
    double value = master_evaluate(&cycle->master.objective, point, cycle->gradient);
    if (isnan(value) || value >= cycle->best_value)
        return;
    vector_copy(cycle->master.list.width, point, cycle->best);
    cycle->best_value = value;
    cycle->run->progress.objective = cycle->run->objective->sign * value;
}

/* For a convex objective, the optimum over some of the rows bounds the optimum over all. */
static void update_bound(struct cycle *cycle) {
    struct run *run = cycle->run;
    const struct master_solution *solution = &cycle->master.solution;
    if (run->convex && solution->status == MASTER_OPTIMUM && !run->is_over)
        run->progress.bound = run->objective->sign *
                              fmax(solution->value, run->objective->sign * run->progress.bound);
}

/* The way to the nearest blocker is feasible. Without convexity it may lead uphill. */
static void advance_anchor(struct cycle *cycle, const struct sweep_outcome *outcome) {
    struct master *master = &cycle->master;
    offer_best(cycle, master->anchor);
    if (isinf(outcome->step))
        return;
    if (cycle->run->convex) {
        master_point_along(master, outcome, 1, cycle->point);
        offer_best(cycle, cycle->point);
    }
    /* A ray may be blocked only by its own rounding, so far out that no digits are left there. */
    if (master->solution.status == MASTER_RAY)
        return;
    master_point_along(master, outcome, outcome->is_blocked ? 0.5 : 1, cycle->point);
    if (master_evaluate(&master->objective, cycle->point, cycle->gradient) <=
        master_evaluate(&master->objective, master->anchor, cycle->gradient)) {
        vector_copy(master->list.width, cycle->point, master->anchor);
        offer_best(cycle, cycle->point);
    }
}

/* A ray of a convex polynomial falls from any point, and so from the anchor. Any other falls from
 * the target's point, which must then be feasible too. */
static void conclude_on_ray(struct cycle *cycle) {
    struct master *master = &cycle->master;
    if (master->objective.function.degree <= 2 && cycle->run->convex)
        claim_unbounded(&master->objective, master->anchor, master->solution.ray);
    else
        cycle->stage = CONFIRM_RAY;
}

static success confirm_ray(struct cycle *cycle) {
    struct master *master = &cycle->master;
    struct sweep_plan plan = {.subset = sample_subset(0), .to_point = true};
    struct sweep_outcome outcome;
    if (!run_may_sweep(cycle->run))
        return OK;
    TRY(master_sweep(master, plan, &outcome) && master_add_blockers(master, &outcome));
    run_count_sweep(cycle->run);
    if (!outcome.is_blocked)
        claim_unbounded(&master->objective, master->solution.point, master->solution.ray);
    cycle->stage = GENERATE_ROWS;
    return OK;
}

static success conclude_on_point(struct cycle *cycle) {
    struct master *master = &cycle->master;
    bool found_lower = false;
    if (!cycle->run->convex && cycle->escapes++ < MOST_ESCAPES)
        TRY(probe_around_target(master, &found_lower));
    return found_lower ||
           claim_optimal(&master->objective, master->solution.point,
                         "The point meets every constraint and the conditions for an optimum.");
}

static success move_anchor(struct cycle *cycle, const struct sweep_outcome *outcome) {
    struct master *master = &cycle->master;
    if (outcome->anchor_violation == 0) {
        if (!cycle->run->convex)
            trust_region_resize(&cycle->region, master, outcome);
        advance_anchor(cycle, outcome);
        TRY(trust_region_place(&cycle->region, master));
    }
    shortlist_unscale(&master->list, master->anchor, cycle->point);
    run_trace(cycle->run, "anchor", NO_CONSTRAINT, cycle->point);
    run_count_sweep(cycle->run);
    return OK;
}

static success conclude_if_unblocked(struct cycle *cycle, const struct sweep_outcome *outcome) {
    const struct master *master = &cycle->master;
    if (outcome->is_blocked || trust_region_holds_target(master))
        return OK;
    if (master->solution.status != MASTER_RAY)
        return conclude_on_point(cycle);
    if (outcome->anchor_violation == 0)
        conclude_on_ray(cycle);
    return OK;
}

/* A sample need not be solved to the end, so no sweep confirms its last blockers. */
static success choose_next_stage(struct cycle *cycle, const struct sweep_outcome *outcome) {
    cycle->anchor_is_confirmed = true;
    cycle->rounds++;
    if (outcome->anchor_violation > 0 && !cycle->run->is_over)
        return begin_phase1(cycle, outcome->anchor_violation);
    if (cycle->level > 0 && (!outcome->is_blocked || outcome->is_exhaustive ||
                             cycle->rounds >= master_patience(&cycle->master))) {
        cycle->level = next_sample_level(cycle->level);
        cycle->stage = BEGIN_SAMPLE;
    }
    return OK;
}

static success create_master(struct cycle *cycle) {
    struct arena *arena = &cycle->master.arena;
    int64_t n = cycle->run->problem->columns;
    TRY(master_create(&cycle->master, cycle->run, &cycle->phase1.equalities, false));
    cycle->best = arena_vector(arena, n);
    cycle->point = arena_vector(arena, n);
    cycle->gradient = arena_vector(arena, n);
    return arena_ok(arena);
}

static success archive_cycle(struct archive *archive, void *state) {
    struct cycle *cycle = state;
    TRY(phase1_archive(archive, &cycle->phase1) && (!archive->is_loading || create_master(cycle)));
    archive->prefix = "cycle/";
    cycle->stage =
        (enum cycle_stage)archive_choice(archive, "stage", (int)cycle->stage, CONFIRM_RAY);
    archive_require(archive, "stage", cycle->stage != PHASE_1 || cycle->phase1.has_master);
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
    return master_archive(archive, &cycle->master);
}

static success prepare(struct cycle *cycle) {
    struct run *run = cycle->run;
    TRY(phase1_create(&cycle->phase1, run));
    if (run_is_resumed(run)) {
        TRY(run_restore(run, archive_cycle, cycle));
        run->progress.objective = run->objective->sign * cycle->best_value;
        return OK;
    }
    TRY(create_master(cycle) && (!run->start || list_warm_rows(cycle)));
    shortlist_unscale(&cycle->master.list, cycle->phase1.guess, cycle->point);
    run_trace(run, "start", NO_CONSTRAINT, cycle->point);
    cycle->level = first_sample_level(run);
    return OK;
}

/* Minimizes f(x) subject to a_i'x <= b_i. S is the shortlist, and p the anchor, a feasible point.
 * Rank 0 runs this state machine, while the other ranks serve its sweeps in sweeper_join. */
static success iterate(struct cycle *cycle) {
    static success (*const other_stages[])(struct cycle *) = {
        [BEGIN_SAMPLE] = begin_sample, [PHASE_1] = step_phase1, [CONFIRM_RAY] = confirm_ray};
    struct master *master = &cycle->master;
    while (!cycle->run->is_over) {
        TRY(run_save(cycle->run, archive_cycle, cycle));
        if (cycle->stage != GENERATE_ROWS) {
            TRY(other_stages[cycle->stage](cycle));
            continue;
        }
        /* t = argmin { f(x) : a_i'x <= b_i, i in S }, and d = t - p; or d is a ray of that set.
         * If f is convex, f(t) is a lower bound on the optimum. */
        TRY(master_solve(master));
        update_bound(cycle);
        if (!run_may_sweep(cycle->run))
            break;

        /* Rank 0 broadcasts p and t. Each rank runs the ratio test on its rows, and MPI_Allreduce
         * picks the nearest:  alpha = min { (b_i - a_i'p) / a_i'd : a_i't > b_i, i not in S }. */
        struct sweep_plan plan = {.subset = sample_subset(cycle->level),
                                  .check_anchor = !cycle->anchor_is_confirmed};
        struct sweep_outcome outcome;
        TRY(master_sweep(master, plan, &outcome));

        /* S = S + { the nearest blockers } - { the rows that are slackest at t }. */
        TRY(master_add_blockers(master, &outcome));
        if (outcome.saw_all_rows) {
            /* p = p + (alpha / 2) d. If no row blocks, t is optimal, or d proves unboundedness. */
            TRY(move_anchor(cycle, &outcome));
            TRY(conclude_if_unblocked(cycle, &outcome));
        }
        TRY(choose_next_stage(cycle, &outcome));
    }
    return OK;
}

/* A run that was stopped leaves its best point. */
static success finish(struct cycle *cycle) {
    struct run *run = cycle->run;
    if (!run->solution->has_point)
        claim_point(&cycle->master.objective,
                    isnan(cycle->best_value) ? cycle->phase1.guess : cycle->best);
    return !run_should_save_midway(run) || run_save(run, archive_cycle, cycle);
}

static success solve(struct run *run) {
    struct cycle cycle = {.run = run, .best_value = NAN};
    success ok = prepare(&cycle) && iterate(&cycle) && finish(&cycle);
    master_free(&cycle.master);
    phase1_free(&cycle.phase1);
    return ok;
}

const struct method cycle_method = {.name = "cycle", .takes = master_takes, .solve = solve};
