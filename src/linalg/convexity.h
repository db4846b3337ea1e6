#pragma once

#include "model/objective.h"

/* Whether the objective, which must be expanded, is proved convex within the bounds. */
bool objective_prove_convex(const struct objective *objective, bool *convex, struct error *error);
