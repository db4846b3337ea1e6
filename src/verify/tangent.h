/* The directions that keep a point on its active set, and a Hessian's curvature along them. */
#pragma once

#include "linalg/qr_update.h"
#include "verify/active.h"

/* Appends the item's unit normal, unless it vanishes or depends on those held; returns its length,
 * or else 0. `work` holds n numbers. */
double tangent_hold(struct qr *qr, const struct active_item *item, double *work);

enum curvature_sign {
    CURVES_UP,        /* along every direction that the pressed items allow; or there is none */
    NEVER_DOWN,       /* along those that keep every active item, but some direction is left open */
    CURVES_DOWN,      /* along some direction that the active items allow */
    CURVES_ONLY_DOWN, /* along every direction that the equalities allow, and nothing else presses
                       */
    CURVATURE_UNKNOWN
};

struct curvature_test {
    const struct active_set *active; /* with normals */
    int64_t n;
    const double *hessian;
    double margin;      /* a curvature within this of zero counts as zero */
    double least_force; /* an inequality presses if |multiplier| |normal| exceeds this */
};

success tangent_curvature(const struct curvature_test *test, enum curvature_sign *curvature,
                          struct error *error);
