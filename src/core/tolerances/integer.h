/* Of presolve, propagation, cuts and the tree. Each errs toward keeping a point. */
#pragma once

#define INTEGRALITY 1e-6        /* A value this close to a whole number counts as one. */
#define ROW_FEASIBILITY 1e-7    /* A row rules points out only by this share of its terms. */
#define FIXED_TERMS_NOISE 1e-10 /* Fixed terms that cancel may leave this much in a limit. */
#define LIMIT_DOUBT 1e-8        /* A limit or cutoff is loosened by this share before it is used. */
#define TRUSTED_EXCESS 1e-6     /* Tightening by less than this share would only add rounding. */
#define TIE 1e-9                /* Values that differ by less than this share count as equal. */
#define CANCELLED_ACTIVITY 1e-5 /* An activity that is less of its terms is summed afresh. */
#define LATTICE_SLACK 1e-4      /* A bound may be off by this share of the objective's step, */
#define BOUND_ERROR 1e-7        /* and by this share of itself, as an LP leaves it. */
#define LEAST_SCORE 1e-6        /* A zero gain must not erase the rest of a branching score. */
#define DEDUCTION_SCORE 2e-6    /* With no gain, the variable that settles most others is best. */
#define CUT_COEFFICIENT 1e-6    /* A smaller share of the largest is traded for a bound. */
#define CUT_SURVIVOR                                                                               \
    1e-5                   /* If cancellation leaves less of its terms, a cut is mostly rounding.  \
                            */
#define CUT_SAFETY 1e-11   /* A cut is loosened by this share of its terms, for its rounding. */
#define CUT_DEPTH 1e-5     /* A shallower cut, or a cover with less excess, moves no bound. */
#define CUT_VIOLATION 1e-6 /* A smaller violation, gain in depth or divisor is an LP's error. */
#define IMPLIED_VIOLATION 1e-4 /* Implied bounds are many, so each must cut this deep. */
#define CUT_GAIN 1e-7          /* A round of cutting planes that gains less is idle. */
#define GUIDING_TANGENTS 1e-5  /* Tangents may fall this far short of a quadratic in a dive, */
#define BOUNDING_TANGENTS 1e-6 /* this far at a node, */
#define FINAL_TANGENTS 1e-10   /* and this far for a point that goes to the verifier. */
#define LARGEST_FIXING 1e6     /* A bound or tangent further out would swamp its row's digits. */
#define LARGEST_CUT_RANGE 1e7  /* A wider range would do the same to a cut. */
#define LARGEST_COMPLEMENT 1e4 /* Rounding from a bound this far away gains nothing. */
#define CLEAR_OF_DOUBT 1e3     /* A cut rests only on what is this far above its rounding. */
#define FIRST_CRITERION 1e6    /* The weight that lets one part of a score outrank the others. */
