/* What a method is given, and how it counts, reports and learns that it must stop. A method runs on
 * rank 0 alone, and leaves its claim in `solution` for the verifier. */
#pragma once

#include "core/log.h"
#include "model/objective.h"
#include "model/solution.h"
#include "run/problem_class.h"
#include "sweep/sweeper.h"

/* In the user's sense. */
struct wedge_progress {
    int64_t sweeps, steps, nodes, listed_rows;
    double objective, bound, seconds;
};

/* A constraint is a side of a row, as row_side numbers them, or one of these negative numbers. */
#define NO_CONSTRAINT INT64_MIN

static inline int64_t bound_side(int64_t column, bool is_upper) {
    return -1 - row_side(column, is_upper);
}

static inline int64_t constraint_index(int64_t constraint) {
    return (constraint >= 0 ? constraint : -1 - constraint) / 2;
}

static inline bool constraint_is_upper(int64_t constraint) {
    return (constraint >= 0 ? constraint : -1 - constraint) % 2 == 1;
}

struct step {
    int64_t cycle, number;
    const char *kind;
    int64_t constraint; /* the one that was met */
    double objective;
    const double *x;
};

struct run {
    const struct problem *problem;
    const struct options *options;
    struct objective *objective;
    const struct problem_class *problem_class;
    bool convex; /* the objective is proved so */
    struct sweeper *sweeper;
    const struct solution *start; /* NULL for a cold start */
    struct solution *solution;
    struct error *error;
    const struct log *log;
    struct checkpointer *checkpointer; /* NULL without a checkpoint */

    wedge_progress_function *report; /* may be NULL */
    void *report_user;
    void (*trace)(void *user, const struct step *step); /* may be NULL */
    void *trace_user;
    double *trace_gradient;

    double tolerance;
    double blocking_tolerance; /* a row blocks only if violated by more than this times |a|.|x| */
    double started, deadline, sweep_limit, step_limit, node_limit, last_report;
    struct wedge_progress progress;
    struct history *history; /* of the progress; may be NULL */
    bool is_asked_to_stop;   /* by the progress function */
    bool is_over;            /* concluded or stopped: the method unwinds */
};

/* The moment and the counts from which a solve's limits are measured. */
struct run_origin {
    double time;
    int64_t sweeps, steps, nodes;
};

/* Reads the tolerance and the limits. */
void run_start(struct run *run, const struct run_origin *origin);

/* False once the run is over. A limit that has been reached ends it, with the status `stopped`. */
bool run_may_step(struct run *run);
bool run_may_sweep(struct run *run);
bool run_may_visit_node(struct run *run);

/* The same for work that is not counted: only the clock, the caller and a signal end it. */
bool run_may_go_on(struct run *run);
bool run_goes_on(void *run); /* the same, as an engine's callback */

/* Sets the summary's `linear_algebra`, which is "lapack" until then. */
void run_name_linear_algebra(struct run *run, const char *name);

/* Counts a step that ended at x, which may be NULL unless the run has a trace. */
void run_count_step(struct run *run, const char *kind, int64_t constraint, const double *x);

/* Traces a point that is not the end of a step. */
void run_trace(struct run *run, const char *kind, int64_t constraint, const double *x);

/* Counts a sweep over all rows, and reports `progress`. */
void run_count_sweep(struct run *run);

/* Ends the run with a claim. */
#define RUN_CONCLUDE(run, status, ...)                                                             \
    ((run)->is_over = true, solution_conclude((run)->solution, status, __VA_ARGS__))
