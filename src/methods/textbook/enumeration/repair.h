/* The tests at one node of an implicit enumeration. */
#pragma once

#include "methods/integer/domain.h"
#include "methods/integer/mip.h"

struct repair {
    struct mip *mip;
    double *x; /* every free variable at its cheaper value */
    bool is_feasible;
    double bound;   /* on the points below the node */
    int64_t column; /* the one to raise; -1 if the node is fathomed */
    double *merits;
    struct row_set violated;
};

/* The caller frees `violated`. */
success repair_create(struct repair *repair, struct mip *mip, struct arena *arena);

success repair_examine(struct repair *repair, const struct domain *domain, double cutoff);

/* Moves a binary variable to its dearer value. */
struct bound repair_raise(const struct program *program, int64_t column);
