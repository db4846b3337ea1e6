#pragma once

#include "methods/branch_and_bound/heuristics.h"

/* Probes, solves the relaxation, adds up to `rounds` rounds of cuts, and runs the heuristics. What
 * that proves goes to the frontier, whose tree may then be empty. */
success prepare_root(struct stage *stage, struct schedule *schedule, int rounds);
