#include "methods/textbook/cycle_1992/path.h"

#include "core/vector.h"
#include "engines/descent/line_search.h"
#include "tall/claim.h"
#include "tall/master/step_qp.h"
#include "tall/shortlist.h"

/* The most rows remembered for each variable, besides its two bounds. */
enum { KEPT_PER_COLUMN = 3 };

success path_create(struct interior_path *path, struct run *run,
                    const struct shortlist *equalities) {
    int64_t n = run->problem->columns;
    *path = (struct interior_path){.arena = {.error = run->error}, .run = run, .n = n};
    struct arena *arena = &path->arena;
    double *unscaled = arena_vector(arena, n);
    path->x = arena_vector(arena, n);
    path->gradient = arena_vector(arena, n);
    path->direction = arena_vector(arena, n);
    path->work = arena_matrix(arena, 3, n);
    path->sides = arena_allocate(arena, n, sizeof *path->sides);
    TRY(arena_ok(arena));
    vector_fill(n, 1, unscaled);
    path->list = shortlist_empty(run->problem, unscaled, false, run->error);
    return master_objective_create(&path->objective, run, &path->list, arena) &&
           face_create(&path->face, &path->list, arena) &&
           shortlist_add_list(&path->list, equalities) && shortlist_add_bounds(&path->list);
}

void path_free(struct interior_path *path) {
    shortlist_free(&path->list);
    arena_free(&path->arena);
}

/* A face only grows within a cycle, so adding its members again gives the same factorization. */
static success archive_face(struct archive *archive, struct interior_path *path) {
    struct face *face = &path->face;
    int64_t size = archive_choice(archive, "face_size", (int)face_size(face), (int)path->n);
    archive_counts(archive, "face", face->set.members, size);
    for (int64_t k = 0; archive->is_loading && archive_ok(archive) && k < size; k++) {
        int64_t item = face->set.members[k];
        archive_require(archive, "face",
                        item >= 0 && item < path->list.count && face_add(face, item, 0));
    }
    return archive_ok(archive);
}

success path_archive(struct archive *archive, struct interior_path *path) {
    archive_numbers(archive, "x", path->x, path->n);
    archive_numbers(archive, "gradient", path->gradient, path->n);
    archive_number(archive, "value", &path->value);
    archive_numbers(archive, "direction", path->direction, path->n);
    return shortlist_archive(archive, &path->list, path->run->sweeper) &&
           archive_face(archive, path);
}

bool path_move_to(struct interior_path *path, const double *x) {
    double *gradient = path->work + 2 * path->n;
    double value = master_evaluate(&path->objective, x, gradient);
    if (isnan(value))
        return false;
    vector_copy(path->n, x, path->x);
    vector_copy(path->n, gradient, path->gradient);
    path->value = value;
    path->run->progress.objective = path->run->objective->sign * value;
    path->run->progress.listed_rows = face_size(&path->face);
    return true;
}

static struct blocker_step nearest_bound(const struct interior_path *path) {
    struct blocker_step block = {-1, INFINITY};
    for (int64_t i = 0; i < path->list.count && path->list.items[i].is_permanent; i++) {
        double rate = -vector_dot(path->n, shortlist_normal(&path->list, i), path->direction);
        if (path->list.items[i].is_active || path->list.items[i].is_equality ||
            !(rate > SOLVE_ROUNDING))
            continue;
        double step = fmax(shortlist_slack(&path->list, i, path->x), 0) / rate;
        if (step < block.step)
            block = (struct blocker_step){i, step};
    }
    return block;
}

static success find_or_list(struct interior_path *path, int64_t side, int64_t *item) {
    for (*item = 0; *item < path->list.count; ++*item)
        if (path->list.items[*item].constraint == side)
            return OK;
    TRY(shortlist_add_sides(&path->list, path->run->sweeper, 1, &side));
    *item = *item < path->list.count ? *item : -1;
    return OK;
}

/* Steps 3.1 and 3.3. Bounds are tested here, and rows by the sweep. */
static success ratio_test(struct interior_path *path, struct blocker_step *block) {
    struct sweep sweep = {.subset = sample_subset(0),
                          .is_ray = true,
                          .tolerance = path->run->blocking_tolerance / 100,
                          .nearest_count = 1};
    for (int64_t k = 0; k < face_size(&path->face); k++)
        if (face_item(&path->face, k)->constraint >= 0)
            path->sides[sweep.listed_count++] = face_item(&path->face, k)->constraint;
    const struct sweep_result *result = NULL;
    TRY(sweeper_sweep(path->run->sweeper, &sweep, path->x, path->direction, path->sides, &result));
    run_count_sweep(path->run);
    struct ranked nearest = result->blockers[0];
    *block = nearest_bound(path);
    if (nearest.id == NO_BLOCKER.id || nearest.key > block->step)
        return OK;
    block->step = nearest.key;
    return find_or_list(path, nearest.id, &block->item);
}

/* Step 3.2. The first trial is short, so that the search meets the first minimum. */
static double line_step(struct interior_path *path, double limit) {
    double slope = vector_dot(path->n, path->gradient, path->direction);
    if (path->objective.function.degree == 1)
        return limit;
    double size = fabs(path->value) + vector_dot_magnitude(path->n, path->gradient, path->x);
    struct line line = {
        &path->objective.function, path->x,    path->direction,     path->value, fmin(slope, 0),
        SUM_ROUNDING * size,       path->work, path->work + path->n};
    double first = fmin(limit, 1 + vector_norm(path->n, path->x)) / 64;
    return line_minimize(&line, first, limit, SOLVE_ROUNDING);
}

success path_step(struct interior_path *path, const char *kind, struct arrival *arrival) {
    struct blocker_step block;
    *arrival = (struct arrival){-1, true};
    if (!run_may_step(path->run) || !run_may_sweep(path->run))
        return OK;
    vector_normalize(path->n, path->direction);
    TRY(ratio_test(path, &block));
    double step = line_step(path, block.step);
    if (isinf(step)) {
        vector_drop_noise(path->n, SUM_ROUNDING, path->direction);
        claim_unbounded(&path->objective, path->x, path->direction);
        return OK;
    }
    *arrival = (struct arrival){block.item, step < block.step || block.item < 0};
    vector_step(path->n, path->x, step, path->direction, path->work);
    path_move_to(path, path->work);
    master_count_step(&path->objective, kind, arrival->is_interior ? -1 : block.item, path->x);
    return OK;
}

success path_violation(struct interior_path *path, const double *x, double *violation) {
    struct sweep sweep = {
        .subset = sample_subset(0), .tolerance = path->run->blocking_tolerance, .nearest_count = 1};
    const struct sweep_result *result = NULL;
    *violation = vector_largest(path->n, x) < LARGEST_SAFE
                     ? shortlist_violation(&path->list, x, sweep.tolerance)
                     : INFINITY;
    if (*violation > 0 || !run_may_sweep(path->run)) {
        *violation = path->run->is_over ? INFINITY : *violation;
        return OK;
    }
    TRY(sweeper_sweep(path->run->sweeper, &sweep, x, x, NULL, &result));
    run_count_sweep(path->run);
    *violation = result->target_violation;
    return OK;
}

success path_clear_face(struct interior_path *path) {
    TRY(shortlist_prune(&path->list, path->x, false, (2 + KEPT_PER_COLUMN) * path->n + 8));
    face_reset(&path->face);
    return OK;
}

/* The multipliers are those of the gradient's projection on the cone of the rows that pass through
 * the point. The others are moved out of reach of that projection. */
success path_hand_over(struct interior_path *path, const char *reason) {
    struct shortlist *list = &path->list;
    double *multipliers = path->work;
    double tolerance = path->run->tolerance;
    double near = tolerance * (1 + fabs(path->value)) / vector_norm(path->n, path->gradient);
    for (int64_t i = 0; i < list->count; i++) {
        bool is_near = list->items[i].is_equality || shortlist_slack(list, i, path->x) <= near;
        list->items[i].limit = is_near ? 0 : -INFINITY;
    }
    face_reset(&path->face);
    double *origin = path->work + path->n;
    vector_fill(path->n, 0, origin);
    struct dual_problem projection = {
        .face = &path->face, .origin = origin, .gradient = path->gradient};
    bool is_feasible = false;
    TRY(dual_exchange(&projection, path->direction, multipliers, &is_feasible));
    for (int64_t k = 0; k < face_size(&path->face); k++) {
        struct shortlist_item *item = face_item(&path->face, k);
        item->multiplier = item->is_equality ? multipliers[k] : fmax(multipliers[k], 0);
    }
    return claim_optimal(&path->objective, path->x, reason);
}
