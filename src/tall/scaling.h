#pragma once

#include "run/run.h"

/* Chooses a power of two for each column that brings its entries near 1, and tells the sweeper. */
success scaling_choose(struct run *run, double *scale);
