/* Of the interior-point method. Errors are shares of --tolerance. */
#pragma once

/* Regularizations are against a constraint's typical weight. Without pivoting, the product of the
 * primal and the dual one cannot be much below the rounding unit. */
#define PLAIN_REGULARIZATION 1e-9
#define PIVOTED_REGULARIZATION 1e-13 /* With pivoting it need only clear rounding. */
#define LASTING_REGULARIZATION 1e-16 /* It stays in refinement, and keeps solutions finite. */
#define DIRECTION_ERROR 1e-3         /* A direction may be off by this share of the residuals, */
#define SLOWEST_PACE 1e-6    /* or, where those are ahead of the gap, only keep pace with it. */
#define AIMED_ERROR 1e-2     /* An optimum is sought to this, as its objective is less accurate. */
#define EXHAUSTED_ERROR 1e-5 /* Past this, further steps will not help to purify. */
#define SURELY_FEASIBLE 1e-3 /* A point so nearly feasible rules out infeasibility. */
#define CANCELLED_SHARE 1e-6 /* Terms past GREATEST_FORCE count only for their rounding. */
#define SPENT_MU 1e-40       /* No digits are left for a step at so small a mu. */
#define FREE_ATTRACTION 1e-4 /* In Mehrotra's start, this keeps a free variable finite, */
#define YIELDING 1e-8        /* this lets dependent equalities yield, */
#define START_ACCURACY 1e-3  /* and no size is taken to fall below this. */
#define CERTIFICATE_NOISES                                                                         \
    1e-14, 1e-11, 1e-8, 1e-5 /* An iterate's stray entries may be any of these. */
