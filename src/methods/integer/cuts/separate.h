/* One round of cuts. */
#pragma once

#include "methods/integer/relaxation.h"

enum cut_families { GOMORY_FRACTIONAL, GOMORY_MIXED, ALL_FAMILIES };

/* Adds cuts that remove the relaxation's optimum, and no integer point of the domain. The
 * relaxation must have been solved within that domain. */
success separate(struct relaxation *relaxation, struct domain *domain, enum cut_families families,
                 int64_t *added);
