/* The user's problem as rank 0 works on it: a linear program with integer variables, and two kinds
 * of hidden rows, which are brought in only where a point violates them. They are the rows of a
 * tall problem, and the tangents of a quadratic objective. */
#pragma once

#include "methods/integer/outer_approximation.h"
#include "methods/integer/tall.h"

struct task {
    struct run *run;
    struct program source;  /* the user's variables and objective, with the rows that are held */
    struct program program; /* its linear form */
    struct squares squares;
    bool is_tall;
    struct tall tall;
    bool seeks_any_point; /* the objective has been dropped */
};

/* The caller frees the task, also after a failure. */
bool task_create(struct task *task, struct run *run);
void task_free(struct task *task);

static inline bool task_hides_rows(const struct task *task) {
    return task->is_tall || task->squares.count > 0;
}

/* Replaces the list by rows of the user's that a candidate x may not violate so much: all of them,
 * or some if the problem is tall. None means that x is feasible, unless the run is over. */
bool task_list_violated_rows(struct task *task, const double *x, struct row_set *rows);

/* The gap that the user allows below an objective. */
double task_allowance(const struct task *task, double value);

/* Records a proved lower bound for the progress and the summary. */
void task_report_bound(const struct task *task, double bound);
