/* Row names that a problem holds in memory. */
#pragma once

#include "model/problem.h"

/* Takes over the names, one for each row in order. An empty or missing one is the default. */
success row_labels_attach(struct problem *problem, struct names *labels);
