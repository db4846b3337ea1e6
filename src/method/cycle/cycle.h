#pragma once

#include "method/run.h"

/* The fast cycle: the shortlist loop on samples of the rows, and then on all of them. */
bool cycle_solve(struct run *run);
