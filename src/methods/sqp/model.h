/* The quadratic model of the problem around the current point, in a box, and its trial point. It
 * models either the objective under the linearized rows, or the rows' violation alone. */
#pragma once

#include "methods/nonlinear/filter.h"
#include "methods/nonlinear/hessian.h"
#include "methods/nonlinear/tangent.h"

struct model {
    struct local *local;
    struct hessian hessian;
    struct tangent tangent;
    struct qp program;
    double radius;            /* of the box, in scaled variables */
    double restorations_left; /* before the method gives up */
    struct nlp_point trial;
    double *curvature; /* n x n */
    double *rows;      /* the values that the program's rows have at a step of zero */
    double *work;      /* room for two vectors */
};

success model_create(struct model *model, struct local *local, struct arena *arena);

/* Models the objective, with the first box and a guess of what is held. */
void model_start(struct model *model);

/* Starts to model the objective, or the violation, and sets the point's y to suit. */
void model_aim_at_objective(struct model *model);
void model_aim_at_violation(struct model *model);

/* Poses the program at the current point. */
success model_build(struct model *model);

/* Finds the step within the radius. False if the linearized rows cannot be met there. */
bool model_solve(struct model *model, struct predicted_reduction *predicted);

/* Evaluates the step's end as the trial point. False where that is not defined. */
bool model_try(struct model *model);

/* The second-order correction: solves again, with the rows bent as the trial point has shown them
 * to be, and tries that step. */
bool model_correct(struct model *model);

/* Resize the box after a step that did well, or was rejected. False if nothing is left of it. */
void model_widen(struct model *model, struct predicted_reduction predicted);
bool model_narrow(struct model *model, struct predicted_reduction predicted);

/* Moves to the trial point, with new multipliers, and counts the step. */
success model_advance(struct model *model, const char *kind);

/* Restoration, for when the linearized rows cannot be met: steps that minimize the violation. */
/* Steps until the linearized rows can be met at a point that the filter accepts, or the local solve
 * has an ending. */
success restore(struct model *model, struct filter *filter);
