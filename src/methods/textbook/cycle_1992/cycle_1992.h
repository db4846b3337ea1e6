#pragma once

#include "methods/method.h"

/* The algorithm of Vermeulen and Snyman (ORiON 8, 1992, section 4), with every step a sweep. */
extern const struct method cycle_1992_method;
