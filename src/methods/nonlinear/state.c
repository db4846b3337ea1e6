#include "methods/nonlinear/state.h"

#include "core/vector.h"
#include "run/saved_state.h"
#include "tall/scaling.h"

/* In multiples of the start's size. While rows are unlisted, a sweep may soon end the run-up. */
static const double first_horizon = 1e3, last_horizon = 1e14;

static success archive_pool(struct archive *archive, struct row_pool *pool, struct arena *arena) {
    int64_t count = archive->is_loading ? archive_length(archive, "listed_rows") : pool->count;
    archive_require(archive, "listed_rows", count >= 0 && count <= pool->run->problem->rows);
    TRY(archive_ok(archive));
    int64_t *numbers = arena_allocate(arena, count, sizeof *numbers);
    double *multipliers = arena_vector(arena, count);
    TRY(arena_ok(arena));
    for (int64_t k = 0; !archive->is_loading && k < count; k++) {
        numbers[k] = pool->items[k].number;
        multipliers[k] = pool->items[k].multiplier;
    }
    archive_counts(archive, "listed_rows", numbers, count);
    archive_numbers(archive, "listed_multipliers", multipliers, count);
    if (!archive->is_loading)
        return OK;
    for (int64_t k = 0; k < count; k++)
        archive_require(archive, "listed_rows",
                        numbers[k] >= 0 && numbers[k] < pool->run->problem->rows);
    row_pool_clear(pool);
    TRY(archive_ok(archive) && row_pool_add(pool, count, numbers));
    for (int64_t k = 0; k < count; k++)
        pool->items[k].multiplier = multipliers[k];
    return OK;
}

static success archive_state(struct archive *archive, void *saved) {
    struct nlp_state *state = saved;
    const struct problem *problem = state->run->problem;
    archive_numbers(archive, "iterate", state->x, problem->columns);
    archive_numbers(archive, "origin", state->origin, problem->columns);
    archive_numbers(archive, "multipliers", state->multipliers, problem->nonlinear_count);
    archive_flag(archive, "is_warm", &state->is_warm);
    archive_count(archive, "restarts", &state->restarts);
    archive_count(archive, "escapes", &state->escapes);
    if (!archive->is_loading || archive_length(archive, "objective_size") >= 0)
        archive_number(archive, "objective_size", &state->objective_size);
    archive_require(archive, "objective_size",
                    state->objective_size > 0 && state->objective_size <= 1);
    best_point_archive(archive, &state->best, problem->columns);
    struct arena arena = {.error = state->run->error};
    success ok = archive_pool(archive, &state->pool, &arena);
    arena_free(&arena);
    return ok;
}

static void take_start_multipliers(struct nlp_state *state) {
    const struct solution *start = state->run->start;
    const struct problem *problem = state->run->problem;
    if (!start || start->summary.status != WEDGE_OPTIMAL || !start->has_multipliers ||
        !vector_is_finite(start->binding_count, start->multipliers))
        return;
    state->is_warm = true;
    for (int64_t k = 0, at = 0; k < start->binding_count; k++) {
        int64_t row = start->binding_rows[k];
        double multiplier = state->run->objective->sign * start->multipliers[k];
        while (at < state->pool.count && state->pool.items[at].number < row)
            at++;
        if (at < state->pool.count && state->pool.items[at].number == row)
            state->pool.items[at].multiplier = multiplier;
        else if (row >= problem->rows && row < problem->rows + problem->nonlinear_count)
            state->multipliers[row - problem->rows] = multiplier;
    }
}

/* Takes all rows if they are few, and else those that bind at the run's start. */
static success fill_pool(struct nlp_state *state) {
    struct run *run = state->run;
    const struct problem *problem = run->problem;
    if (!problem_is_tall(problem, TALL_FOR_NONLINEAR))
        return row_pool_add(&state->pool, problem->rows, NULL);
    double *scale = arena_vector(&state->arena, problem->columns);
    TRY(scale && scaling_choose(run, scale));
    state->pool.subset = sample_subset(first_sample_level(run));
    int64_t count = 0, most = run->start ? smaller(run->start->binding_count,
                                                   held_capacity(problem->columns, 0))
                                         : 0;
    while (count < most && run->start->binding_rows[count] < problem->rows)
        count++;
    return count == 0 || row_pool_add(&state->pool, count, run->start->binding_rows);
}

success nlp_state_create(struct nlp_state *state, struct run *run,
                         const struct local_method *method) {
    int64_t n = run->problem->columns;
    *state = (struct nlp_state){.arena = {.error = run->error},
                                .run = run,
                                .method = method,
                                .pool = row_pool_empty(run),
                                .objective_size = 1,
                                .last_step = INT64_MAX};
    state->origin = arena_vector(&state->arena, n);
    state->x = arena_vector(&state->arena, n);
    state->stride = arena_vector(&state->arena, n);
    state->anchor = arena_vector(&state->arena, n);
    state->multipliers = arena_vector(&state->arena, run->problem->nonlinear_count);
    TRY(best_point_create(&state->best, n, &state->arena));
    TRY(constraints_create(&state->constraints, run->problem, run->error));
    TRY(fill_pool(state));
    run_starting_point(run, state->x);
    vector_copy(n, state->x, state->origin);
    take_start_multipliers(state);
    TRY(run_restore(run, archive_state, state));
    vector_copy(n, state->x, state->anchor);
    state->horizon = row_pool_is_whole(&state->pool)
                         ? nlp_state_last_horizon(state)
                         : first_horizon * (1 + vector_largest(n, state->x));
    return OK;
}

void nlp_state_free(struct nlp_state *state) {
    row_pool_free(&state->pool);
    constraints_free(&state->constraints);
    arena_free(&state->arena);
}

success nlp_state_save(struct nlp_state *state) {
    struct run *run = state->run;
    bool is_exploring = state->last_step < INT64_MAX;
    return is_exploring || !(run->is_over || run_save_is_due(run)) ||
           run_save(run, archive_state, state);
}

void nlp_state_follow(struct nlp_state *state, const struct scaled_nlp *nlp,
                      const struct nlp_point *point) {
    vector_copy(nlp->n, point->x, state->x);
    state->is_warm = vector_is_finite(nlp->m, point->y);
    for (int64_t i = 0; i < nlp->m; i++) {
        double y = state->is_warm ? point->y[i] * nlp->row_scale[i] / nlp->objective_scale : 0;
        if (i < nlp->nonlinear_count)
            state->multipliers[i] = y;
        else
            state->pool.items[i - nlp->nonlinear_count].multiplier = y;
    }
}

void nlp_state_start_over(struct nlp_state *state, const double *x) {
    vector_copy(state->run->problem->columns, x, state->x);
    state->is_warm = false;
}

void nlp_state_recall_multipliers(const struct nlp_state *state, struct nlp_point *point) {
    int64_t nonlinear = state->run->problem->nonlinear_count;
    if (!state->is_warm)
        return;
    vector_copy(nonlinear, state->multipliers, point->y);
    for (int64_t k = 0; k < state->pool.count; k++)
        point->y[nonlinear + k] = state->pool.items[k].multiplier;
}

double nlp_state_last_horizon(const struct nlp_state *state) {
    return last_horizon * (1 + vector_largest(state->run->problem->columns, state->origin));
}
