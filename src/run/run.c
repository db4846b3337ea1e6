#include "run/run.h"

#include "comm/interrupt.h"
#include "core/clock.h"

#include <stdio.h>

static const double report_interval = 0.25;

void run_start(struct run *run, const struct run_origin *origin) {
    run->last_report = clock_seconds();
    run->started = origin->time;
    run->deadline = run->started + options_number(run->options, OPTION_TIME_LIMIT);
    run->tolerance = options_number(run->options, OPTION_TOLERANCE);
    run->blocking_tolerance = fmin(BLOCKING_TOLERANCE, BLOCKING_SHARE * run->tolerance);
    run->sweep_limit = (double)origin->sweeps + options_number(run->options, OPTION_SWEEP_LIMIT);
    run->step_limit = (double)origin->steps + options_number(run->options, OPTION_STEP_LIMIT);
    run->node_limit = (double)origin->nodes + options_number(run->options, OPTION_NODE_LIMIT);
    run->progress = (struct wedge_progress){.objective = NAN, .bound = NAN};
}

static bool stop(struct run *run, const char *reason) {
    if (!run->is_over)
        RUN_CONCLUDE(run, WEDGE_STOPPED, "%s", reason);
    return false;
}

static void remember(struct run *run, double now) {
    if (run->history)
        history_add(run->history,
                    (struct moment){now - run->started, (double)run->solution->summary.steps,
                                    run->progress.objective, run->progress.bound});
}

static void report(struct run *run, double now) {
    remember(run, now);
    run->last_report = now;
    run->progress.sweeps = run->solution->summary.sweeps;
    run->progress.steps = run->solution->summary.steps;
    run->progress.nodes = run->solution->summary.nodes;
    run->progress.seconds = now - run->started;
    if (run->report && run->report(run->report_user, &run->progress) != 0)
        run->is_asked_to_stop = true;
}

bool run_may_go_on(struct run *run) {
    double now = clock_seconds();
    remember(run, now);
    if (now - run->last_report >= report_interval)
        report(run, now);
    if (run->is_asked_to_stop)
        return stop(run, "The caller asked to stop.");
    if (run->sweeper && interrupt_poll(run->sweeper->comm))
        return stop(run, "A signal interrupted the solve.");
    return !run->is_over && (now < run->deadline || stop(run, "The time limit was reached."));
}

bool run_goes_on(void *run) {
    return run_may_go_on(run);
}

bool run_may_step(struct run *run) {
    return run_may_go_on(run) && ((double)run->solution->summary.steps < run->step_limit ||
                                  stop(run, "The step limit was reached."));
}

bool run_may_sweep(struct run *run) {
    return run_may_go_on(run) && ((double)run->solution->summary.sweeps < run->sweep_limit ||
                                  stop(run, "The sweep limit was reached."));
}

bool run_may_visit_node(struct run *run) {
    return run_may_go_on(run) && ((double)run->solution->summary.nodes < run->node_limit ||
                                  stop(run, "The node limit was reached."));
}

void run_name_linear_algebra(struct run *run, const char *name) {
    snprintf(run->solution->summary.linear_algebra, LABEL_SIZE, "%s", name);
}

void run_trace(struct run *run, const char *kind, int64_t constraint, const double *x) {
    if (!run->trace)
        return;
    struct objective *objective = run->objective;
    double value = objective->sign * objective_evaluate(objective, x, run->trace_gradient);
    objective->evaluations--; /* watching a run must not change its counts */
    const struct summary *summary = &run->solution->summary;
    struct step step = {summary->cycles, summary->steps, kind, constraint, value, x};
    run->trace(run->trace_user, &step);
}

void run_count_step(struct run *run, const char *kind, int64_t constraint, const double *x) {
    run->solution->summary.steps++;
    run_trace(run, kind, constraint, x);
}

void run_count_sweep(struct run *run) {
    run->solution->summary.sweeps++;
    report(run, clock_seconds());
}
