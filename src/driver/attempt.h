/* One method's attempt at a problem: it runs on rank 0 while the others serve, and then its claim
 * is verified. */
#pragma once

#include "driver/checkpoint.h"
#include "driver/plan.h"
#include "driver/trace.h"
#include "methods/method.h"

/* What the attempts of one solve share. */
struct job {
    wedge_context *context;
    const struct problem *problem;
    const struct solution *start;
    struct solution *solution;
    struct limit_counts limits;
    struct objective objective; /* on rank 0 */
    struct problem_class problem_class;
    struct checkpoint checkpoint;
    struct run_origin origin;
    struct trace *trace; /* NULL for none */
    bool is_side_trip;   /* the attempt is neither watched nor checkpointed */
};

/* Collective. A whole solve, of a job that has its context, problem, start, solution and time. */
success solve_job(struct job *job);

void carry_counts(const struct summary *from, struct summary *to);

/* Collective. Leaves a verified conclusion, `stopped` or `failed` in every rank's solution, which
 * must hold nothing yet but the counts to go on from. */
success attempt_method(struct job *job, const struct method *method);

/* Collective. Verifies the solution; a claim that does not hold becomes `failed`, and keeps only
 * its point. */
success settle_claim(const struct job *job);

/* Tries the methods of a plan, and keeps the best of what they give. */
/* Collective. */
success run_plan(struct job *job, const struct plan *plan);
