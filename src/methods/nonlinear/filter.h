/* Fletcher and Leyffer's filter: a point is acceptable unless an earlier one was about as good in
 * both its violation and its value. */
#pragma once

#include "methods/nonlinear/local.h"

enum { FILTER_CAPACITY = 64 };

struct merit {
    double violation, value;
};

struct filter {
    struct merit entries[FILTER_CAPACITY];
    int64_t count;
    double ceiling; /* of the violation */
};

/* What a model expects of its step. */
struct predicted_reduction {
    double length;    /* the largest move of a scaled variable */
    double slope;     /* the objective's first-order change */
    double curvature; /* the Lagrangian's second-order change, if that is a rise */
    double violation; /* of the linearized rows */
};

/* After a step that only lowers the violation, the point that it left joins the filter. */
enum filter_verdict { REJECTED, LOWERS_VIOLATION, LOWERS_VALUE, LOWERS_VALUE_WELL };

/* A violation that is all rounding counts as zero. */
struct merit merit_of(const struct scaled_nlp *nlp, const struct nlp_point *point);

struct filter filter_start(struct merit first);
/* Lowers the ceiling after a step, so that a violation once left far behind cannot come back. */
void filter_tighten(struct filter *filter, struct merit reached);

bool filter_accepts(const struct filter *filter, struct merit trial);

/* A full filter gives up its most violated entry, and lowers the ceiling to it. */
void filter_add(struct filter *filter, struct merit entry);

/* Judges a step, from the local solve's point, that meets the linearized rows. */
enum filter_verdict filter_judge(const struct filter *filter, const struct local *local,
                                 const struct nlp_point *trial,
                                 struct predicted_reduction predicted);

/* The share of its prediction that a step has taken off the violation. */
double share_of_violation_gain(const struct local *local, const struct nlp_point *trial,
                               struct predicted_reduction predicted);

static const double share_for_longer_steps = 0.5;
