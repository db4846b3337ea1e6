/* Better multipliers for a point at which a method has stalled. */
#pragma once

#include "methods/nonlinear/scaled_nlp.h"

/* Projects the steepest descent on the linearized constraints, and takes that program's multipliers
 * if they leave a smaller residual than the point's own. */
success refit_multipliers(const struct scaled_nlp *nlp, struct nlp_point *point);
