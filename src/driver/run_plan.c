#include "core/vector.h"
#include "driver/attempt.h"
#include "methods/method.h"

#include <string.h>

static bool has_better_point(const struct job *job, const struct summary *a,
                             const struct summary *b) {
    double gain =
        job->problem->maximize ? a->objective - b->objective : b->objective - a->objective;
    return a->feasible && (!b->feasible || gain > BETTER_OPTIMUM * (1 + fabs(b->objective)));
}

/* Takes the solution out of the job, and leaves its counts for the next attempt to go on from. */
static struct solution set_aside(const struct job *job) {
    struct solution earlier = *job->solution;
    *job->solution = (struct solution){.summary = earlier.summary};
    return earlier;
}

static void settle_on(const struct job *job, struct solution *earlier, bool keeps_earlier) {
    solution_free(keeps_earlier ? job->solution : earlier);
    if (keeps_earlier)
        *job->solution = *earlier;
}

/* A stop in the next method keeps the better point of the two. A second failure says no more than
 * the first, whose method suited the problem best, unless only it has a feasible point. Nor does a
 * problem that turns out too large for the second. */
static success fall_back(struct job *job, const char *previous, const struct method *method) {
    struct error *error = &job->context->error;
    struct solution failed = set_aside(job);
    log_line(&job->context->log, WEDGE_NOTE, "%s failed, so %s is tried next. %s", previous,
             method->name,
             strcmp(previous, failed.summary.method) == 0 ? failed.summary.reason : "");
    success ok = attempt_method(job, method);
    struct summary next = job->solution->summary;
    if (error->code == WEDGE_ERROR_INPUT || error->code == WEDGE_ERROR_UNSUPPORTED) {
        log_line(&job->context->log, WEDGE_NOTE, "%s cannot help: %s", method->name,
                 error->message);
        error_clear(error);
        next = failed.summary;
        ok = OK;
    }
    if (ok && next.status == WEDGE_STOPPED && has_better_point(job, &failed.summary, &next)) {
        vector_copy(next.columns, failed.x, job->solution->x);
        job->solution->has_point = true;
        ok = settle_claim(job);
    }
    settle_on(job, &failed,
              next.status == WEDGE_FAILED && (failed.summary.feasible || !next.feasible));
    carry_counts(&next, &job->solution->summary);
    return ok;
}

/* It is a side trip: neither traced nor checkpointed, and its steps count only if it gains. */
static success seek_better_optimum(struct job *job, const struct method *method) {
    struct solution first = set_aside(job);
    job->is_side_trip = true;
    success ok = attempt_method(job, method);
    job->is_side_trip = false;
    struct summary next = job->solution->summary;
    bool gains = ok && next.status == WEDGE_OPTIMAL && has_better_point(job, &next, &first.summary);
    if (gains)
        log_line(&job->context->log, WEDGE_NOTE,
                 "%s found a local optimum of %.8g, and %s a better one", first.summary.method,
                 first.summary.objective, method->name);
    settle_on(job, &first, !gains);
    job->solution->summary.evaluations = next.evaluations;
    return ok;
}

success run_plan(struct job *job, const struct plan *plan) {
    const struct summary *summary = &job->solution->summary;
    int64_t tried = 0;
    for (; tried < plan->count && summary->status == WEDGE_FAILED; tried++) {
        const struct method *method = method_named(method_name(plan->methods[tried]));
        TRY(tried == 0 ? attempt_method(job, method)
                       : fall_back(job, method_name(plan->methods[tried - 1]), method));
    }
    bool may_gain = summary->status == WEDGE_OPTIMAL && strcmp(summary->scope, "local") == 0;
    if (!may_gain || !plan->has_second_opinion || job->start || tried > 1 || plan->count < 2)
        return OK;
    return seek_better_optimum(job, method_named(method_name(plan->methods[1])));
}
