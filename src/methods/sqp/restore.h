/* Restoration, for when the linearized rows cannot be met: steps that minimize the violation. */
#pragma once

#include "methods/sqp/model.h"

/* Steps until the linearized rows can be met at a point that the filter accepts, or the local solve
 * has an ending. */
success restore(struct model *model, struct filter *filter);
