#pragma once

#include "methods/method.h"

/* The fast cycle: the shortlist loop on samples of the rows, and then on all of them. */
extern const struct method cycle_method;
