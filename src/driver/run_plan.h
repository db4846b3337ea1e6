/* Tries the methods of a plan, and keeps the best of what they give. */
#pragma once

#include "driver/attempt.h"
#include "driver/plan.h"

/* Collective. */
bool run_plan(struct job *job, const struct plan *plan);
