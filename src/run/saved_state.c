#include "run/saved_state.h"

#include "core/clock.h"
#include "core/vector.h"

/* In seconds of work since the last safe point. */
static const double much_work = 30, some_work = 0.1;

bool run_is_resumed(const struct run *run) {
    return run->checkpointer && run->checkpointer->loaded.count > 0;
}

static success archive_run_counts(struct archive *archive, struct run *run) {
    struct summary *summary = &run->solution->summary;
    archive->prefix = "run.";
    archive_count(archive, "sweeps", &summary->sweeps);
    archive_count(archive, "cycles", &summary->cycles);
    archive_count(archive, "steps", &summary->steps);
    archive_count(archive, "nodes", &summary->nodes);
    archive_count(archive, "evaluations", &run->objective->evaluations);
    archive->prefix = NULL;
    return archive_ok(archive);
}

success run_restore_counts(struct run *run) {
    return !run_is_resumed(run) || archive_run_counts(&run->checkpointer->loaded, run);
}

/* The counts are set again, since getting ready to load may have added to them. */
success run_restore(struct run *run, state_function *archive_state, void *state) {
    return !run_is_resumed(run) ||
           (archive_state(&run->checkpointer->loaded, state) && run_restore_counts(run));
}

bool run_should_save_midway(const struct run *run) {
    const struct checkpointer *checkpointer = run->checkpointer;
    const struct summary *summary = &run->solution->summary;
    if (!(checkpointer && checkpointer->saves > 0 && summary->status == WEDGE_STOPPED))
        return false;
    bool is_stuck =
        run_is_resumed(run) && checkpointer->saves == 1 && (double)summary->steps < run->step_limit;
    return clock_seconds() - checkpointer->last_save > (is_stuck ? some_work : much_work);
}

bool run_save_is_due(const struct run *run) {
    return run->checkpointer &&
           clock_seconds() - run->checkpointer->last_write >= run->checkpointer->interval;
}

success run_save(struct run *run, state_function *archive_state, void *state) {
    struct checkpointer *checkpointer = run->checkpointer;
    if (!checkpointer)
        return OK;
    archive_clear(&checkpointer->saved);
    TRY(archive_state(&checkpointer->saved, state) &&
        archive_run_counts(&checkpointer->saved, run));
    checkpointer->last_save = clock_seconds();
    checkpointer->saves++;
    if (!run->is_over && run_save_is_due(run)) {
        checkpointer->write(checkpointer->user);
        checkpointer->last_write = clock_seconds();
    }
    return OK;
}

void run_starting_point(struct run *run, double *x) {
    const struct problem *problem = run->problem;
    int64_t n = problem->columns;
    vector_fill(n, 0, x);
    if (run->start && run->start->has_point)
        vector_copy(n, run->start->x, x);
    else if (problem->has_start)
        vector_copy(n, problem->start, x);
    for (int64_t j = 0; j < n; j++)
        x[j] = fmin(fmax(x[j], problem->lower[j]), problem->upper[j]);
}
