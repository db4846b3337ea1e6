#include "tall/phase1.h"

#include "core/random.h"
#include "core/vector.h"
#include "run/saved_state.h"
#include "tall/equalities.h"
#include "tall/scaling.h"
#include "tall/shortlist.h"

enum { MOST_ATTEMPTS = 12 };

static void take_guess(struct phase1 *phase1, const double *x) {
    const struct problem *problem = phase1->run->problem;
    for (int64_t j = 0; j < problem->columns; j++)
        phase1->guess[j] =
            fmin(fmax(x[j], problem->lower[j]), problem->upper[j]) / phase1->scale[j];
}

success phase1_create(struct phase1 *phase1, struct run *run) {
    int64_t n = run->problem->columns;
    *phase1 = (struct phase1){.arena = {.error = run->error}, .run = run};
    phase1->scale = arena_vector(&phase1->arena, n);
    phase1->guess = arena_vector(&phase1->arena, n);
    phase1->work = arena_matrix(&phase1->arena, 2, n + 1);
    phase1->equalities = shortlist_empty(run->problem, phase1->scale, false, run->error);
    if (!arena_ok(&phase1->arena) || run_is_resumed(run))
        return arena_ok(&phase1->arena);
    TRY(scaling_choose(run, phase1->scale));
    take_guess(phase1, run->start && run->start->has_point ? run->start->x : run->problem->start);
    return equalities_find(&phase1->equalities, run, phase1->guess);
}

void phase1_free(struct phase1 *phase1) {
    if (phase1->has_master)
        master_free(&phase1->master);
    shortlist_free(&phase1->equalities);
    arena_free(&phase1->arena);
}

bool phase1_is_defined(const struct phase1 *phase1) {
    double *x = phase1->work, *gradient = x + phase1->run->problem->columns;
    shortlist_unscale(&phase1->equalities, phase1->guess, x);
    return !isnan(objective_evaluate(phase1->run->objective, x, gradient));
}

static double *margin_of(const struct phase1 *phase1, double *point) {
    return &point[phase1->run->problem->columns];
}

/* A floor under the margin keeps phase 1 bounded. It asks for as much room as the guess lacked, so
 * a start that was nearly feasible is not left far behind. */
static success set_floor(struct phase1 *phase1, double depth) {
    struct shortlist *list = &phase1->master.list;
    for (int64_t i = 0; i < list->count; i++) {
        if (list->items[i].constraint == NO_CONSTRAINT) {
            list->items[i].limit = fmin(list->items[i].limit, -depth);
            return OK;
        }
    }
    double *normal = shortlist_append(
        list, (struct shortlist_item){NO_CONSTRAINT, -depth, 1, .is_permanent = true});
    TRY(normal);
    *margin_of(phase1, normal) = 1;
    return OK;
}

static success begin_stage(struct phase1 *phase1, enum phase1_stage stage, double violation) {
    struct master *master = &phase1->master;
    int64_t n = phase1->run->problem->columns;
    phase1->stage = stage;
    phase1->rounds = 0;
    master->near.radius = 0;
    vector_copy(n, phase1->guess, master->anchor);
    *margin_of(phase1, master->anchor) = 0;
    violation = fmax(violation, shortlist_violation(&master->list, master->anchor, 0));
    double depth = fmax(violation, PHASE1_ROOM * vector_largest(n, phase1->guess));
    /* Room may lie far out, where the objective overflows, so each new attempt asks for less. */
    depth = (depth > 0 ? depth : 1) / pow(3, (double)phase1->attempts);
    *margin_of(phase1, master->anchor) = violation + depth;
    return set_floor(phase1, depth);
}

/* Once the least violation is clear of rounding, its multipliers are a Farkas certificate. */
static bool proves_infeasible(const struct phase1 *phase1) {
    const struct master *master = &phase1->master;
    const struct shortlist *list = &master->list;
    double least = master->solution.value, terms = 0;
    for (int64_t i = 0; i < list->count; i++)
        if (list->items[i].multiplier != 0)
            terms += fabs(list->items[i].multiplier) *
                     (fabs(list->items[i].limit) + vector_dot_magnitude(list->width - 1,
                                                                        shortlist_normal(list, i),
                                                                        master->solution.point));
    double noise = SOLVE_ROUNDING * (vector_norm(list->width, master->anchor) +
                                     vector_norm(list->width, master->solution.point));
    return least >
           noise + fmin(LIMITS_AGREE * terms, fmax(UPDATE_ROUNDING * terms, CLEAR_VIOLATION));
}

static success claim_infeasible(struct phase1 *phase1) {
    struct shortlist *list = &phase1->master.list;
    double largest = 0;
    for (int64_t i = 0; i < list->count; i++)
        largest = fmax(largest, fabs(list->items[i].multiplier));
    for (int64_t i = 0; i < list->count; i++)
        if (fabs(list->items[i].multiplier) < SUM_ROUNDING * largest)
            list->items[i].multiplier = 0;
    vector_copy(phase1->run->problem->columns, phase1->master.solution.point, phase1->guess);
    RUN_CONCLUDE(phase1->run, WEDGE_INFEASIBLE,
                 "No point meets the constraints: the multipliers add them up to a contradiction.");
    return shortlist_store_multipliers(list, 1, phase1->run->solution);
}

/* After a sweep over all rows: whether some point on its way has a negative margin, which then
 * becomes the guess. Otherwise the anchor moves halfway. */
static bool take_feasible_point(struct phase1 *phase1, const struct sweep_outcome *outcome) {
    struct master *master = &phase1->master;
    double *point = phase1->work;
    if (master->solution.value + outcome->target_violation < 0)
        vector_copy(master->list.width, master->solution.point, point);
    else
        master_point_along(master, outcome, 1, point);
    if (*margin_of(phase1, point) < 0) {
        vector_copy(phase1->run->problem->columns, point, phase1->guess);
        return true;
    }
    master_point_along(master, outcome, 0.5, master->anchor);
    return false;
}

/* One round of minimizing the violation. A sample is solved to its deepest point, which is the
 * likeliest to suit the other rows too. */
static success lower_violation(struct phase1 *phase1, bool *is_done) {
    struct master *master = &phase1->master;
    struct run *run = phase1->run;
    struct sweep_outcome outcome;
    TRY(master_solve(master));
    if (!run->is_over && proves_infeasible(phase1))
        return claim_infeasible(phase1);
    if (!run_may_sweep(run))
        return OK;
    struct sweep_plan plan = {.subset = sample_subset(phase1->level),
                              .check_anchor = phase1->rounds++ == 0,
                              .to_point = true};
    TRY(master_sweep(master, plan, &outcome) && master_add_blockers(master, &outcome));
    if (phase1->level == 0)
        run_count_sweep(run);
    *margin_of(phase1, master->anchor) += 2 * outcome.anchor_violation;
    *is_done =
        !outcome.is_blocked || (phase1->level > 0 && phase1->rounds >= master_patience(master));
    if (*is_done)
        vector_copy(run->problem->columns, master->solution.point, phase1->guess);
    else if (phase1->level == 0 && outcome.anchor_violation == 0 && master->list.rows_have_margin)
        *is_done = take_feasible_point(phase1, &outcome);
    return OK;
}

/* Where the rows leave no interior, the bounds still may, and it is on bounds that objectives such
 * as x log x are undefined. So this second search gives the margin to the bounds alone. */
static success leave_bounds(struct phase1 *phase1) {
    struct master *master = &phase1->master;
    int64_t n = phase1->run->problem->columns;
    master->list.rows_have_margin = false;
    for (int64_t i = 0; i < master->list.count; i++)
        if (master->list.items[i].constraint >= 0)
            master->list.normals[i * master->list.width + n] = 0;
    return begin_stage(phase1, PHASE1_LEAVING_BOUNDS, 0);
}

/* Tries all ones, then points at random that spread ever wider. */
static success guess_again(struct phase1 *phase1) {
    struct random random = random_stream(0, (uint64_t)phase1->attempts);
    double spread = pow(3, (double)phase1->attempts - 4);
    for (int64_t j = 0; j < phase1->run->problem->columns; j++)
        phase1->work[j] = phase1->attempts == 1
                              ? 1
                              : random_uniform(&random, phase1->attempts % 2 ? -spread : 0, spread);
    take_guess(phase1, phase1->work);
    return equalities_restore(&phase1->equalities, phase1->guess);
}

static success create_master(struct phase1 *phase1) {
    phase1->has_master = true;
    return master_create(&phase1->master, phase1->run, &phase1->equalities, true);
}

success phase1_begin(struct phase1 *phase1, int level, double violation) {
    phase1->level = level;
    return (phase1->has_master || create_master(phase1)) &&
           begin_stage(phase1, PHASE1_LEAVING_ROWS, violation);
}

static success finish_stage(struct phase1 *phase1) {
    enum phase1_stage finished = phase1->stage;
    phase1->stage = PHASE1_IDLE;
    if (finished == PHASE1_LEAVING_BOUNDS) { /* its shortlist has lost the margin of its rows */
        master_free(&phase1->master);
        phase1->has_master = false;
    }
    if (phase1_is_defined(phase1))
        return OK;
    if (finished == PHASE1_LEAVING_ROWS)
        return leave_bounds(phase1);
    if (++phase1->attempts <= MOST_ATTEMPTS)
        return guess_again(phase1) && phase1_begin(phase1, phase1->level, 0);
    RUN_CONCLUDE(phase1->run, WEDGE_FAILED,
                 "No feasible point was found at which the objective and its gradient are "
                 "defined; give one as the start.");
    return OK;
}

success phase1_advance(struct phase1 *phase1) {
    bool is_done = false;
    return lower_violation(phase1, &is_done) && (!is_done || finish_stage(phase1));
}

success phase1_archive(struct archive *archive, struct phase1 *phase1) {
    struct sweeper *sweeper = phase1->run->sweeper;
    int64_t n = phase1->run->problem->columns;
    bool has_master = phase1->has_master;
    archive->prefix = "start/";
    archive_numbers(archive, "scale", phase1->scale, n);
    archive_numbers(archive, "guess", phase1->guess, n);
    phase1->stage = (enum phase1_stage)archive_choice(archive, "stage", (int)phase1->stage,
                                                      PHASE1_LEAVING_BOUNDS);
    phase1->level = archive_choice(archive, "level", phase1->level, COARSEST_LEVEL);
    archive_count(archive, "rounds", &phase1->rounds);
    archive_count(archive, "attempts", &phase1->attempts);
    archive_flag(archive, "has_search", &has_master);
    archive_require(archive, "has_search", has_master || phase1->stage == PHASE1_IDLE);
    TRY(archive_ok(archive) && (!archive->is_loading || sweeper_set_scale(sweeper, phase1->scale)));
    archive->prefix = "start/equalities/";
    TRY(shortlist_archive(archive, &phase1->equalities, sweeper));
    archive->prefix = "start/search/";
    return !has_master || ((phase1->has_master || create_master(phase1)) &&
                           master_archive(archive, &phase1->master));
}
