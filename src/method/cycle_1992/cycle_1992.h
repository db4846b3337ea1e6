#pragma once

#include "method/run.h"

/* The algorithm of Vermeulen and Snyman (ORiON 8, 1992, section 4), with every step a sweep. */
bool cycle_1992_solve(struct run *run);
