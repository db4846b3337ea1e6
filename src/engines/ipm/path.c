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
static const double spent = 1e-40;

bool central_path_create(struct central_path *path, struct part *part, double tolerance) {
    *path = (struct central_path){.part = part, .status = WEDGE_FAILED};
    return part_agree(part, iterate_create(&path->iterate, part) &&
                                stepper_create(&path->stepper, part) &&
                                yield_create(&path->yield, part, tolerance)) &&
           choose_units(part);
}

void central_path_begin(struct central_path *path, enum attempt attempt) {
    struct equations *equations = &path->stepper.directions.equations;
    for (; attempt < ATTEMPT_COUNT; attempt++) {
        path->part->ignores_cost = attempt == ATTEMPT_FEASIBILITY;
        iterate_set_embedding(&path->iterate, path->part, attempt != ATTEMPT_PLAIN);
        if (start_cold(&path->iterate, path->part, equations,
                       attempt == ATTEMPT_PLAIN ? path->guess : NULL))
            break;
    }
    path->stage = (struct stage){attempt, .shrinkage = 1, .marked_shrinkage = 1,
                                 .marked_error = INFINITY, .least_mu = path->iterate.mu};
    path->yield.polishes = 0;
}

static void mark_progress(double value, double *mark, int64_t *steps_since) {
    *steps_since = value < *mark / 2 ? 0 : *steps_since + 1;
    *mark = *steps_since == 0 ? value : *mark;
}

static bool is_promising(const struct central_path *path) {
    const struct stage *stage = &path->stage;
    const struct yield *yield = &path->yield;
    bool is_late = stage->shrinkage < spent || stage->marked_error < yield->tolerance;
    if (stage->attempt == ATTEMPT_FEASIBILITY
            ? !yield->has_ray && yield->best.violation < 1e-3 * yield->tolerance
            : yield->has_ray)
        return false;
    if (stage->attempt == ATTEMPT_PLAIN && (path->iterate.mu > diverged * stage->least_mu ||
                                            stage->steps_since_shrinkage >= PLAIN_PATIENCE))
        return false;
    return stage->steps < MOST_STEPS && stage->steps_since_shrinkage < PATIENCE &&
           !(is_late && stage->steps_since_error >= FINAL_PATIENCE);
}

/* False if there was no step to take. */
static bool advance(struct central_path *path) {
    struct iterate *iterate = &path->iterate;
    struct stage *stage = &path->stage;
    struct sizes before = iterate->sizes;
    TRY(stepper_step(&path->stepper, path->part, iterate));
    yield_take_point(&path->yield, path->part, iterate);
    yield_take_face(&path->yield, path->part, iterate, &path->stepper);
    yield_take_proofs(&path->yield, path->part, iterate, &path->stepper.direction, before);
    stage->steps++;
    stage->least_mu = fmin(stage->least_mu, iterate->mu);
    stage->shrinkage *= path->stepper.shrinkage;
    mark_progress(stage->shrinkage, &stage->marked_shrinkage, &stage->steps_since_shrinkage);
    mark_progress(path->yield.last_error, &stage->marked_error, &stage->steps_since_error);
    return true;
}

bool central_path_follow(struct central_path *path, const struct watcher *watcher) {
    const struct part *part = path->part;
    yield_take_point(&path->yield, part, &path->iterate);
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
        path->status = yield_conclusion(&path->yield, is_last);
        if (is_last && path->status == WEDGE_FAILED)
            central_path_begin(path, path->yield.has_ray && path->stage.attempt == ATTEMPT_PLAIN
                                         ? ATTEMPT_FEASIBILITY
                                         : path->stage.attempt + 1);
    }
    return part_agree(part, true);
}
