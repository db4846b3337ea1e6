/* Looks around a stationary point for a way down, which a saddle point or a maximum has. */
#pragma once

#include "methods/nonlinear/scaled_nlp.h"

enum curvature_aim {
    LOWER_LAGRANGIAN, /* along the held constraints, which a later solve must restore */
    LOWER_OBJECTIVE,  /* at a point that meets the rows */
    LOWER_VIOLATION   /* the point's y shows the violation stationary */
};

/* Probes the directions of least curvature that the constraints leave open. If one leads down,
 * `end` is evaluated there. */
success negative_curvature_find(struct scaled_nlp *nlp, const struct nlp_point *point,
                                enum curvature_aim aim, struct nlp_point *end, bool *found);
