/* Of the sweep, the shortlist and the active-set engine. Lengths are in scaled variables. */
#pragma once

#define BLOCKING_TOLERANCE 1e-10 /* A row blocks if violated by this share of its terms, */
#define BLOCKING_SHARE 1e-3      /* or by this share of --tolerance, to stay well within it. */
#define EXCHANGE_TOLERANCE 1e-12 /* A row enters from this share: well before it would block. */
#define LARGEST_EXCUSE 1e-9      /* In the user's units, rounding never excuses more. */
#define LIMITS_AGREE 1e-9    /* Limits that differ by less than this share of their terms agree, */
#define CLEAR_VIOLATION 1e-7 /* unless that is more than the verifier's default tolerance. */
#define PHASE1_ROOM 1e-2     /* Phase 1 seeks at least this share of the guess as room. */
/* The share of a normal that must lie across a working set for it to join. Equalities were chosen
 * as independent already. */
#define EQUALITY_INDEPENDENCE 1e-15
#define BLOCKER_INDEPENDENCE 1e-14  /* A row that blocks a step must join if it can at all. */
#define EXCHANGE_INDEPENDENCE 1e-13 /* The same for an exchange on the shortlist, */
#define QP_INDEPENDENCE 1e-12       /* and in SQP, whose metric is worse conditioned. */
#define GUESS_INDEPENDENCE 1e-9     /* A guess costs little to leave out. */
#define CYCLE_INDEPENDENCE 1e-10    /* A cycle ends at a normal or gradient so dependent, */
#define OPENING_INDEPENDENCE 1e-8   /* and an opening cycle, which is only a guess, sooner. */
#define LEVEL_REMAINDER 2e-15       /* The gradient is normal to a face if it leaves no more. */
/* The proximal term lets the gradient alone carry a step this many length scales. Far out a curved
 * objective's gradient drowns in its own rounding, so its model goes so far only for a constraint
 * that lies there. */
#define LINEAR_REACH 1e6
#define CURVED_REACH 1e3        /* Otherwise it goes this far. */
#define NEAR_VERTEX 1e-4        /* A vertex past this share of the reach is the proximal term's. */
#define DIAGONAL_SAFETY 1e-10   /* This share of a Hessian's diagonal is always added, */
#define FIRST_CURVED_SHIFT 1e-6 /* and from this share of its rows up if that is too little. */
#define RUN_OFF 1e30            /* Steps of so many length scales in all count as a ray. */
#define LARGEST_CURVATURE 1e200 /* A larger second derivative counts as infinite. */
#define STRAY_CURVATURE 1e-26   /* A direction's rounding gives this: SOLVE_ROUNDING squared. */
#define LEAST_ROOT 1e-7         /* The same for the root of a reduced Hessian's diagonal. */
#define GRAZING_RATE 1e-10      /* An eigenvector is off by this, and so seems to meet rows. */
#define GRADIENT_FLOOR 1e-12    /* In the user's units, no larger gradient counts as zero. */
#define TIGHT_SLACK 1e-9        /* A slack below this share of the point sets no length scale. */
#define LONGEST_EDGE 1e8        /* The dense dual simplex takes only clear cases: no longer edge, */
#define CLEAR_SLOPE 1e-10       /* no edge along which the objective rises more gently, */
#define CLEAR_PIVOT 1e-8        /* and no smaller pivot. Each is relative to its like. */
#define PROBE_RADIUS 1e-2 /* A stationary point is probed at this share of the length scale. */
#define PROBE_GAIN 1e-9   /* A probe must gain this share of the value, clear of rounding, */
#define PROBE_MOVE 1e-3   /* and keep this share of its length once it is projected. */
#define EQUALITY_LEVELS 1e-1, 1e-3, 1e-6, 1e-10 /* The most independent equalities go first. */
