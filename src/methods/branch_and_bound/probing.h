#pragma once

#include "methods/integer/domain.h"

/* Propagates both values of the binary variables, for a limited amount of work. A value that fails
 * is ruled out, and a bound that follows from both is kept. */
success probe_binaries(struct domain *domain);
