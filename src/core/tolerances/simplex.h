/* Of the revised simplex method, on the scaled LP, and of Lemke's method. */
#pragma once

#define SIMPLEX_TOLERANCE 1e-7 /* The usual primal and dual one, as Harris's ratio test has it. */
#define QUICK_TOLERANCE 1e-6   /* A solve that only guides a search need not reach that. */
#define STRICT_DUAL_TOLERANCE 1e-9 /* Where the second phase of a strict solve begins. */
#define DUAL_TIGHTENING 1e-3       /* A dual tolerance that proves too wide shrinks by this. */
#define PERTURBATION 5e-7          /* It breaks ties, so it is a few tolerances. */
#define PERTURBED_VALUE 1e-3       /* A bound's perturbation grows by this share of its value. */
#define SHIFTABLE 1e-4             /* Smaller dual infeasibilities need no first phase. */
#define UPDATED_PIVOT 1e-9         /* The least pivot on factors that have been updated, */
#define WORN_PIVOT 1e-7            /* and on those updated often, or in a crossover. */
#define EXACT_PIVOT 1e-8           /* A pivot from its row and its column agrees to this; */
#define TRUSTED_PIVOT 1e-7         /* up to this it is still taken, */
#define TRUSTED_FRESH_PIVOT 1e-4   /* or up to this where factoring again cannot help. */
#define STALE_REDUCED_COST 1e-3    /* An updated one that is off by this calls for new factors. */
#define LEAST_EDGE_WEIGHT 1e-4     /* Rounding could take a steepest-edge weight below zero. */
#define SCALED_RANGE 1e-8          /* Entries below this share of the largest steer no scaling. */
#define VALUE_DUST 1e-25           /* Refinement leaves so much of a value that is zero. */
#define LEAST_RESIDUAL 1e-200      /* A smaller residual cannot be magnified for refinement. */
#define CERTIFICATE_ROUNDING 2e-16 /* One rounding of a certificate's largest term. */
#define LEMKE_PIVOT 1e-9           /* A smaller entry does not block, and a smaller gap is a tie. */
#define LEMKE_TIE 1e-11        /* Ratios tie if either leaves the other's variable above -this. */
#define LEMKE_STABLE 1e-4      /* A pivot below this share of the largest is doubted. */
#define LEMKE_SIZE 1e-3        /* This share of the largest entry is the unit of those tests. */
#define LEMKE_DUST 1e-16       /* A smaller factor would change no bit of the inverse. */
#define LEMKE_RESIDUAL 1e-9    /* A larger residual calls for a fresh inverse. */
#define LEMKE_FEASIBILITY 1e-8 /* A value that is more negative means that the path is lost. */
