#include "methods/interior_point/resume.h"

#include "engines/ipm/start.h"

/* Holds no pointer, so it can be broadcast. */
struct bookmark {
    bool is_resumed, is_whole, has_ray, with_pivoting;
    struct path_stage stage;
    double mu;
};

struct kept {
    struct central_path *path;
    struct bookmark bookmark;
    double *x, *best;
};

static void archive_stage(struct archive *archive, struct path_stage *stage) {
    stage->attempt =
        (enum attempt)archive_choice(archive, "attempt", (int)stage->attempt, ATTEMPT_COUNT - 1);
    archive_count(archive, "attempt_steps", &stage->steps);
    archive_number(archive, "least_mu", &stage->least_mu);
    archive_number(archive, "shrinkage", &stage->shrinkage);
    archive_number(archive, "marked_shrinkage", &stage->marked_shrinkage);
    archive_number(archive, "marked_error", &stage->marked_error);
    archive_count(archive, "steps_since_shrinkage", &stage->steps_since_shrinkage);
    archive_count(archive, "steps_since_error", &stage->steps_since_error);
}

static success archive_common(struct archive *archive, void *state) {
    struct kept *kept = state;
    struct bookmark *bookmark = &kept->bookmark;
    int64_t n = kept->path->part->columns;
    archive_stage(archive, &bookmark->stage);
    archive_flag(archive, "is_whole", &bookmark->is_whole);
    archive_flag(archive, "has_ray", &bookmark->has_ray);
    archive_flag(archive, "with_pivoting", &bookmark->with_pivoting);
    archive_number(archive, "mu", &bookmark->mu);
    archive_numbers(archive, "x", kept->x, n);
    archive_numbers(archive, "best", kept->best, n);
    archive_numbers(archive, "ray", kept->path->termination.ray, n);
    return OK;
}

static success archive_iterate(struct archive *archive, void *state) {
    struct central_path *path = ((struct kept *)state)->path;
    struct primal_dual *point = &path->iterate.point;
    archive_numbers(archive, "values", point->values, path->part->constraints);
    archive_numbers(archive, "slacks", point->slacks, path->part->side_count + 1);
    archive_numbers(archive, "duals", point->duals, path->part->side_count + 1);
    return OK;
}

static success archive_all(struct archive *archive, void *state) {
    return archive_common(archive, state) &&
           (!((struct kept *)state)->bookmark.is_whole || archive_iterate(archive, state));
}

success central_path_save(struct run *run, struct central_path *path) {
    const struct equations *equations = &path->stepper.directions.equations;
    struct bookmark bookmark = {.is_whole = !path->part->group,
                                .has_ray = path->termination.has_ray,
                                .with_pivoting =
                                    equations->with_pivoting || equations->was_inaccurate,
                                .stage = path->stage,
                                .mu = path->iterate.mu};
    struct kept kept = {path, bookmark, path->iterate.point.values, path->termination.best.values};
    return run_save(run, archive_all, &kept);
}

static success resume(struct run *run, struct kept *kept) {
    struct central_path *path = kept->path;
    const struct bookmark *bookmark = &kept->bookmark;
    const struct ipm_part *part = path->part;
    central_path_begin(path, bookmark->stage.attempt);
    if (path->stage.attempt != bookmark->stage.attempt)
        return OK;
    path->stage = bookmark->stage;
    path->termination.has_ray = bookmark->has_ray;
    candidate_measure(&path->termination.best, part, NULL, &path->termination.products);
    if (bookmark->has_ray)
        path->termination.best.violation = INFINITY;
    if (!bookmark->is_whole || part->group) {
        start_again(&path->iterate, part, kept->x, bookmark->mu);
        return OK;
    }
    path->stepper.directions.equations.with_pivoting = bookmark->with_pivoting;
    TRY(run_restore(run, archive_iterate, kept));
    ipm_iterate_measure(&path->iterate, part);
    return OK;
}

success central_path_begin_run(struct run *run, struct central_path *path) {
    const struct ipm_part *part = path->part;
    struct kept kept = {path,
                        {.is_resumed = run && run_is_resumed(run)},
                        arena_vector(part->arena, part->columns),
                        path->termination.best.values};
    if (kept.x && run && !kept.bookmark.is_resumed)
        run_starting_point(run, kept.x);
    TRY(part_agree(part, kept.x && (!run || run_restore(run, archive_common, &kept))));
    TRY(!part->group || comm_broadcast(part->group, &kept.bookmark, 1, sizeof kept.bookmark));
    path->guess = kept.bookmark.is_resumed ? NULL : kept.x;
    if (kept.bookmark.is_resumed)
        return resume(run, &kept);
    central_path_begin(path, ATTEMPT_PLAIN);
    return OK;
}
