#include "tall/phase1.h"

#include "core/random.h"
#include "core/vector.h"
#include "run/saved_state.h"
#include "tall/equalities.h"
#include "tall/scaling.h"
#include "tall/shortlist_state.h"

enum { MOST_ATTEMPTS = 12 };

/* A least violation below this share of its terms is taken for rounding: the set is feasible and
 * has no interior. */
static const double no_interior = 1e-9;

static void take_guess(struct start *start, const double *x) {
    const struct problem *problem = start->run->problem;
    for (int64_t j = 0; j < problem->columns; j++)
        start->guess[j] = fmin(fmax(x[j], problem->lower[j]), problem->upper[j]) / start->scale[j];
}

bool start_create(struct start *start, struct run *run) {
    int64_t n = run->problem->columns;
    *start = (struct start){.pool = {.error = run->error}, .run = run};
    start->scale = pool_vector(&start->pool, n);
    start->guess = pool_vector(&start->pool, n);
    start->work = pool_matrix(&start->pool, 2, n + 1);
    start->equalities = list_empty(run->problem, start->scale, false, run->error);
    if (!pool_ok(&start->pool) || run_is_resumed(run))
        return pool_ok(&start->pool);
    TRY(scaling_choose(run, start->scale));
    take_guess(start, run->start && run->start->has_point ? run->start->x : run->problem->start);
    return equalities_find(&start->equalities, run, start->guess);
}

void start_free(struct start *start) {
    if (start->has_search)
        search_free(&start->search);
    list_free(&start->equalities);
    pool_free(&start->pool);
}

bool start_is_defined(const struct start *start) {
    double *x = start->work, *gradient = x + start->run->problem->columns;
    list_unscale(&start->equalities, start->guess, x);
    return !isnan(objective_evaluate(start->run->objective, x, gradient));
}

static double *margin_of(const struct start *start, double *point) {
    return &point[start->run->problem->columns];
}

/* A floor under the margin keeps the search bounded. It asks for as much room as the guess lacked,
 * so a start that was nearly feasible is not left far behind. */
static bool set_floor(struct start *start, double depth) {
    struct list *list = &start->search.list;
    for (int64_t i = 0; i < list->count; i++) {
        if (list->items[i].constraint == NO_CONSTRAINT) {
            list->items[i].limit = fmin(list->items[i].limit, -depth);
            return true;
        }
    }
    double *normal =
        list_append(list, (struct listed){NO_CONSTRAINT, -depth, 1, .is_permanent = true});
    TRY(normal);
    *margin_of(start, normal) = 1;
    return true;
}

static bool begin_stage(struct start *start, enum start_stage stage, double violation) {
    struct search *search = &start->search;
    int64_t n = start->run->problem->columns;
    start->stage = stage;
    start->rounds = 0;
    search->near.radius = 0;
    vector_copy(n, start->guess, search->anchor);
    *margin_of(start, search->anchor) = 0;
    violation = fmax(violation, list_violation(&search->list, search->anchor, 0));
    double depth = fmax(violation, 1e-2 * vector_largest(n, start->guess));
    /* Room may lie far out, where the objective overflows, so each new attempt asks for less. */
    depth = (depth > 0 ? depth : 1) / pow(3, (double)start->attempts);
    *margin_of(start, search->anchor) = violation + depth;
    return set_floor(start, depth);
}

/* The least violation over the list proves infeasibility once it is clear of rounding. */
static bool proves_infeasible(const struct start *start) {
    const struct search *search = &start->search;
    const struct list *list = &search->list;
    double least = search->target.value, terms = 0;
    for (int64_t i = 0; i < list->count; i++)
        if (list->items[i].multiplier != 0)
            terms +=
                fabs(list->items[i].multiplier) *
                (fabs(list->items[i].limit) +
                 vector_dot_magnitude(list->width - 1, list_normal(list, i), search->target.point));
    double noise = 1e-13 * (vector_norm(list->width, search->anchor) +
                            vector_norm(list->width, search->target.point));
    return least > noise + fmin(no_interior * terms, fmax(1e-12 * terms, 1e-7));
}

static bool claim_infeasible(struct start *start) {
    struct list *list = &start->search.list;
    double largest = 0;
    for (int64_t i = 0; i < list->count; i++)
        largest = fmax(largest, fabs(list->items[i].multiplier));
    for (int64_t i = 0; i < list->count; i++)
        if (fabs(list->items[i].multiplier) < 1e-14 * largest)
            list->items[i].multiplier = 0;
    vector_copy(start->run->problem->columns, start->search.target.point, start->guess);
    RUN_CONCLUDE(start->run, WEDGE_INFEASIBLE,
                 "No point meets the constraints: the multipliers add them up to a contradiction.");
    return list_store_multipliers(list, 1, start->run->solution);
}

/* After a sweep over all rows: whether some point on its way has a negative margin, which then
 * becomes the guess. Otherwise the anchor moves halfway. */
static bool take_feasible_point(struct start *start, const struct outcome *outcome) {
    struct search *search = &start->search;
    double *point = start->work;
    if (search->target.value + outcome->target_violation < 0)
        vector_copy(search->list.width, search->target.point, point);
    else
        search_point_along(search, outcome, 1, point);
    if (*margin_of(start, point) < 0) {
        vector_copy(start->run->problem->columns, point, start->guess);
        return true;
    }
    search_point_along(search, outcome, 0.5, search->anchor);
    return false;
}

/* One round of minimizing the violation. A sample is solved to its deepest point, which is the
 * likeliest to suit the other rows too. */
static bool lower_violation(struct start *start, bool *is_done) {
    struct search *search = &start->search;
    struct run *run = start->run;
    struct outcome outcome;
    TRY(search_aim(search));
    if (!run->is_over && proves_infeasible(start))
        return claim_infeasible(start);
    if (!run_may_sweep(run))
        return true;
    struct sweep_plan plan = {.subset = sample_subset(start->level),
                              .check_anchor = start->rounds++ == 0,
                              .to_point = true};
    TRY(search_sweep(search, plan, &outcome));
    if (start->level == 0)
        run_count_sweep(run);
    *margin_of(start, search->anchor) += 2 * outcome.anchor_violation;
    *is_done =
        !outcome.is_blocked || (start->level > 0 && start->rounds >= search_patience(search));
    if (*is_done)
        vector_copy(run->problem->columns, search->target.point, start->guess);
    else if (start->level == 0 && outcome.anchor_violation == 0 && search->list.rows_have_margin)
        *is_done = take_feasible_point(start, &outcome);
    return true;
}

/* Where the rows leave no interior, the bounds still may, and it is on bounds that objectives such
 * as x log x are undefined. So this second search gives the margin to the bounds alone. */
static bool leave_bounds(struct start *start) {
    struct search *search = &start->search;
    int64_t n = start->run->problem->columns;
    search->list.rows_have_margin = false;
    for (int64_t i = 0; i < search->list.count; i++)
        if (search->list.items[i].constraint >= 0)
            search->list.normals[i * search->list.width + n] = 0;
    return begin_stage(start, START_LEAVING_BOUNDS, 0);
}

/* Tries all ones, then points at random that spread ever wider. */
static bool guess_again(struct start *start) {
    struct random random = random_stream(0, (uint64_t)start->attempts);
    double spread = pow(3, (double)start->attempts - 4);
    for (int64_t j = 0; j < start->run->problem->columns; j++)
        start->work[j] = start->attempts == 1
                             ? 1
                             : random_uniform(&random, start->attempts % 2 ? -spread : 0, spread);
    take_guess(start, start->work);
    return equalities_restore(&start->equalities, start->guess);
}

static bool create_search(struct start *start) {
    start->has_search = true;
    return search_create(&start->search, start->run, &start->equalities, true);
}

bool start_begin(struct start *start, int level, double violation) {
    start->level = level;
    return (start->has_search || create_search(start)) &&
           begin_stage(start, START_LEAVING_ROWS, violation);
}

static bool finish_stage(struct start *start) {
    enum start_stage finished = start->stage;
    start->stage = START_IDLE;
    if (finished == START_LEAVING_BOUNDS) { /* its list has lost the margin of its rows */
        search_free(&start->search);
        start->has_search = false;
    }
    if (start_is_defined(start))
        return true;
    if (finished == START_LEAVING_ROWS)
        return leave_bounds(start);
    if (++start->attempts <= MOST_ATTEMPTS)
        return guess_again(start) && start_begin(start, start->level, 0);
    RUN_CONCLUDE(start->run, WEDGE_FAILED,
                 "No feasible point was found at which the objective and its gradient are "
                 "defined; give one as the start.");
    return true;
}

bool start_advance(struct start *start) {
    bool is_done = false;
    return lower_violation(start, &is_done) && (!is_done || finish_stage(start));
}

bool start_archive(struct archive *archive, struct start *start) {
    struct sweeper *sweeper = start->run->sweeper;
    int64_t n = start->run->problem->columns;
    bool has_search = start->has_search;
    archive->prefix = "start/";
    archive_numbers(archive, "scale", start->scale, n);
    archive_numbers(archive, "guess", start->guess, n);
    start->stage =
        (enum start_stage)archive_choice(archive, "stage", (int)start->stage, START_LEAVING_BOUNDS);
    start->level = archive_choice(archive, "level", start->level, COARSEST_LEVEL);
    archive_count(archive, "rounds", &start->rounds);
    archive_count(archive, "attempts", &start->attempts);
    archive_flag(archive, "has_search", &has_search);
    archive_require(archive, "has_search", has_search || start->stage == START_IDLE);
    TRY(archive_ok(archive) && (!archive->is_loading || sweeper_set_scale(sweeper, start->scale)));
    archive->prefix = "start/equalities/";
    TRY(list_archive(archive, &start->equalities, sweeper));
    archive->prefix = "start/search/";
    return !has_search ||
           ((start->has_search || create_search(start)) && search_archive(archive, &start->search));
}
