/* Searches that bracket a minimum by three values, and then narrow the bracket. */
#pragma once

#include "engines/descent/line_search/search.h"

search_function golden_search, fibonacci_search, quadratic_search;

/* The step at the lowest point of the parabola through three trials (Iqbal, 7.11). */
double parabola_vertex(const struct line_request *request, struct trial low, struct trial middle,
                       struct trial high);
