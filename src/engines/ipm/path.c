#include "engines/ipm/path.h"

#include "engines/ipm/scaling.h"
#include "engines/ipm/start.h"

/* An attempt is given up after this many steps in all, after this many in which the gap has not
 * halved (fewer for the plain one), or, once it has shrunk to `spent`, this many in which the error
 * has not. */
enum { MOST_STEPS = 500, PLAIN_PATIENCE = 10, PATIENCE = 30, FINAL_PATIENCE = 6 };

/* The plain attempt is also given up when mu is this many times its least: without an optimum, the
 * embedding is the better guide. */
static const double diverged = 1e8;

success central_path_create(struct central_path *path, struct ipm_part *part, double tolerance) {
    *path = (struct central_path){.part = part, .status = WEDGE_FAILED};
    return part_agree(part, ipm_iterate_create(&path->iterate, part) &&
                                stepper_create(&path->stepper, part) &&
                                termination_create(&path->termination, part, tolerance)) &&
           choose_units(part);
}

void central_path_begin(struct central_path *path, enum attempt attempt) {
    struct equations *equations = &path->stepper.directions.equations;
    for (; attempt < ATTEMPT_COUNT; attempt++) {
        path->part->ignores_cost = attempt == ATTEMPT_FEASIBILITY;
        ipm_iterate_set_embedding(&path->iterate, path->part, attempt != ATTEMPT_PLAIN);
        if (start_cold(&path->iterate, path->part, equations,
                       attempt == ATTEMPT_PLAIN ? path->guess : NULL))
            break;
    }
    path->stage = (struct path_stage){attempt, .shrinkage = 1, .marked_shrinkage = 1,
                                      .marked_error = INFINITY, .least_mu = path->iterate.mu};
    path->termination.polishes = 0;
}

static void mark_progress(double value, double *mark, int64_t *steps_since) {
    *steps_since = value < *mark / 2 ? 0 : *steps_since + 1;
    *mark = *steps_since == 0 ? value : *mark;
}

static bool is_promising(const struct central_path *path) {
    const struct path_stage *stage = &path->stage;
    const struct termination *termination = &path->termination;
    bool is_late = stage->shrinkage < SPENT_MU || stage->marked_error < termination->tolerance;
    if (stage->attempt == ATTEMPT_FEASIBILITY
            ? !termination->has_ray &&
                  termination->best.violation < SURELY_FEASIBLE * termination->tolerance
            : termination->has_ray)
        return false;
    if (stage->attempt == ATTEMPT_PLAIN && (path->iterate.mu > diverged * stage->least_mu ||
                                            stage->steps_since_shrinkage >= PLAIN_PATIENCE))
        return false;
    return stage->steps < MOST_STEPS && stage->steps_since_shrinkage < PATIENCE &&
           !(is_late && stage->steps_since_error >= FINAL_PATIENCE);
}

/* False if there was no step to take. */
static bool advance(struct central_path *path) {
    struct ipm_iterate *iterate = &path->iterate;
    struct path_stage *stage = &path->stage;
    struct sizes before = iterate->sizes;
    if (!stepper_step(&path->stepper, path->part, iterate))
        return false;
    termination_take_point(&path->termination, path->part, iterate);
    termination_take_face(&path->termination, path->part, iterate, &path->stepper);
    termination_take_certificates(&path->termination, path->part, iterate, &path->stepper.direction,
                                  before);
    stage->steps++;
    stage->least_mu = fmin(stage->least_mu, iterate->mu);
    stage->shrinkage *= path->stepper.shrinkage;
    mark_progress(stage->shrinkage, &stage->marked_shrinkage, &stage->steps_since_shrinkage);
    mark_progress(path->termination.last_error, &stage->marked_error, &stage->steps_since_error);
    return true;
}

success central_path_follow(struct central_path *path, const struct watcher *watcher) {
    const struct ipm_part *part = path->part;
    termination_take_point(&path->termination, part, &path->iterate);
    while (path->status == WEDGE_FAILED && path->stage.attempt < ATTEMPT_COUNT) {
        bool stops = watcher->may_step && !watcher->may_step(watcher->user, path);
        TRY(part_agree(part, true));
        if (part_sum(part, stops) > 0) {
            path->status = WEDGE_STOPPED;
            break;
        }
        bool has_stepped = advance(path), is_last = !has_stepped || !is_promising(path);
        if (has_stepped && watcher->has_stepped)
            watcher->has_stepped(watcher->user, path);
        path->status = termination_conclusion(&path->termination, is_last);
        if (is_last && path->status == WEDGE_FAILED)
            central_path_begin(path,
                               path->termination.has_ray && path->stage.attempt == ATTEMPT_PLAIN
                                   ? ATTEMPT_FEASIBILITY
                                   : path->stage.attempt + 1);
    }
    return part_agree(part, true);
}
