/* The one place that decides what is tall: when rows should stay on their ranks. The answer depends
 * on what a row would cost on rank 0, so each use has its line in the table of tall.c. */
#pragma once

#include "model/problem.h"

enum tall_use {
    TALL_FOR_SHORTLIST,
    TALL_FOR_NONLINEAR,
    TALL_FOR_INTEGERS,
    TALL_FOR_SENSITIVITY,
    TALL_FOR_NORMAL_EQUATIONS,
    TALL_FOR_AUTO,
    TALL_FOR_AUTO_NONCONVEX
};

bool problem_is_tall(const struct problem *problem, enum tall_use use);
