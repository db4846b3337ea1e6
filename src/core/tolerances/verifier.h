/* The verifier's, beside --tolerance. docs/verification.md says what each guards against. Methods
 * that foresee its verdict use them too. */
#pragma once

#define VERIFIED_ROUNDING 1e-13 /* The share of a sum's terms that its rounding can reach. */
/* Multipliers that cancel can be as large as one likes, so their terms count only up to this
 * multiple of the gradient. */
#define GREATEST_FORCE 1e4
/* Any row holds at an x that is large enough and cancels in it, so its terms count only up to this
 * multiple of 1, its limit and its largest entry. */
#define GREATEST_TERMS 1e5
/* A steep gradient says little of a row nearby, as with sin(x) far out, so it counts only up to
 * this multiple of the row's own terms. */
#define GREATEST_LEVERAGE 1e4
#define DIVERGING_FORCE 1e5     /* Terms this far above the gradient mean nearly dependent rows. */
#define ACTIVE_DEPENDENCE 1e-8  /* A unit normal this near the span of others lies in it. */
#define STRAY_MULTIPLIERS 1e-10 /* The share of their weight that they may leave in a column. */
#define BETTER_OPTIMUM 1e-6     /* A smaller gain of a second method is within both's error. */
#define RAY_NOISES                                                                                 \
    0, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5 /* A ray's stray entries go in turn.                  \
                                              */
