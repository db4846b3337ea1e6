/* Of the line searches, the directions and the nonlinear methods. */
#pragma once

#define SEARCH_ACCURACY 1e-6 /* An exact search places the minimum to this share of the step. */
#define SLOPE_BRACKET 1e-10  /* A search by slopes ends on a bracket this narrow, */
#define DOMAIN_BRACKET 1e-2  /* and any search on this one at the edge of the domain. */
#define BRACKET_GUARD 1e-3   /* A trial stays this far inside its bracket, so that it shrinks. */
#define SUFFICIENT_DECREASE 1e-4 /* Armijo's share of the slope, at its customary value. */
#define PROMISED_SHARE 1e-2      /* This share of a step past its first bound counts as promised. */
#define DIFFERENCE_STEP 1e-7     /* About the root of the gradient's rounding, of the variable, */
#define DIFFERENCE_FLOOR 1e-3    /* which counts as no smaller than this, unless it is far below. */
#define NEGATIVE_EIGENVALUE (-1e-11) /* Of a scaled Hessian: clear of its rounding. */
#define SAFE_PIVOT 1e-10      /* A pivot overstates the least eigenvalue, so it must clear flat. */
#define FIRST_SHIFT 1e-3      /* Where the first search for a Hessian's shift begins. */
#define SHIFT_BRACKET 1e-3    /* A trust region's shift falls by at most this factor a trial. */
#define NEGLIGIBLE_SHIFT 1e-8 /* A Hessian that needs no more counts as semidefinite. */
#define RESTART_RADIUS 1e-2   /* A trust region is at least this wide after a restart. */
#define UPDATE_GUARD 1e-8     /* A rank-one update with a smaller denominator is skipped. */
#define LEAST_BFGS_SCALE 1e-4 /* The first step may see almost no curvature. */
#define CONIC_FIT 1e-6        /* A conic model's gauge may be this far from linear by rounding, */
#define CONIC_DIVISOR 1e-3    /* and is dropped at a divisor below this share of the slope. */
#define FILTER_MARGIN 1e-4    /* The envelope by which a point must beat the filter's. */
#define SWITCHING 1e-4        /* A step is for the objective if it gains this times violation^2. */
#define SUFFICIENT_GAIN 1e-2  /* The share of the predicted reduction that earns a step. */
#define TANGENT_INDEPENDENCE 1e-11 /* Least-squares multipliers leave out dependent rows. */
#define LEAST_MODEL_RADIUS 1e-4    /* A smaller box does not raise the least curvature further. */
#define RESTORING_RADIUS 1e-6      /* Restoration needs a box of at least this to move in. */
#define NEAR_LIMIT 1e-3            /* A limit further off than this share carries no multiplier. */
#define CANCELLING                                                                                 \
    1e-4 /* A slope of the violation is measured against this share of its terms.                  \
          */
#define STRONGEST_SCALING 1e-8     /* A start can be far steeper than the solution. */
#define FAINT 1e-2                 /* A function whose value and gradient are less is scaled up. */
#define FIRST_DOMAIN_RADIUS 1e-2   /* The search for a defined point begins close by. */
#define STILL_MOVING 1e-9          /* A value that changes by this share has not stalled, */
#define SMALL_VALUE 1e-6           /* where it counts as no smaller than this. */
#define OTHER_OPTIMUM 1e-3         /* A smaller gain is taken for the same optimum found again. */
#define FLAT_CURVATURE 1e-2        /* A method stops short of a flat saddle, with this much left. */
#define WEAK_CONSTRAINT 1e-6       /* A smaller multiplier or violation does not hold an escape. */
#define RAY_NOISE 1e-9             /* Far out, parts of a step this small only follow a curve. */
#define FURTHEST_FOOTHOLD 1e-8     /* A ray starts within this share of the last horizon. */
#define PLUNGED (-1e60)            /* An objective this low is taken to have no minimum. */
#define LEAST_PENALTY 1e-2         /* The first penalty must be felt beside the objective. */
#define FIRST_ROUND_ACCURACY 1e-3  /* An early round of SUMT need not be solved closely, */
#define ROUND_REDUCTION 1e-2       /* but it reduces the gradient to at most this share. */
#define NEARLY_STATIONARY 1e-2     /* A violation with no more slope hints at infeasibility. */
#define BARRIER_ROOM 1e-10         /* A row with less slack does not count as met strictly. */
#define MOVE_LIMIT_SPREAD 1e-4     /* No move limit of SLP falls further below the largest. */
#define LINEAR_STEP_TOLERANCE 1e-9 /* Its LPs must be well within --tolerance. */
#define LEAST_REACH 1e-150   /* It divides its rows by their reach, whose square must not vanish. */
#define PAPER_EPSILON 1e-16  /* The 1992 paper's epsilon, which bounds a squared norm. */
#define LEAST_LEVEL 1e-3     /* The sub-feasible method's goal counts as no smaller. */
#define LEAST_OVERSHOOT 1e-2 /* Its steps aim this far past zero, to get there in finite time. */
#define FIRST_DAMPING 1e-4   /* Its first steps are nearly Newton's. */
#define ESCAPE_FALL 1e-8     /* Its way off a saddle must gain this share, clear of rounding. */
#define VALUE_NOISES 1e-14, 1e-12, 1e-10 /* Cancellation can make a function ever rougher. */
#define DIFFERENCE_REACH 1e3    /* A tiny variable's difference step grows by at most this. */
#define CLEAR_DECREASE 1e4      /* A conic is fitted only to a fall this far above the noise. */
#define GREATEST_PENALTY 1e3    /* A larger first penalty would make the first round stiff. */
#define INFEASIBLE_ACCURACY 2e4 /* A certificate needs rounds this much within --tolerance. */
#define DAMPING_GROWTH 1e4      /* One bad step of the sub-feasible method raises its damping, */
#define WEIGHT_GROWTH 1e3       /* or a weight, by no more than these. */
