/* Lifted cover cuts of a knapsack whose integers are binary. Without real items the lifting is that
 * of Letchford and Souli (2019); with them, that of Marchand and Wolsey (1997), which after
 * variable bounds gives flow covers. */
#pragma once

#include "methods/integer/cuts/knapsack.h"

/* May complement items. */
success cut_by_cover(struct knapsack *knapsack, struct cut_pool *pool);
