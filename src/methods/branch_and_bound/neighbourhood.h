#pragma once

#include "methods/branch_and_bound/stage.h"

/* A short search of its own, in which most integer variables are fixed: those on which the optimum
 * of the relaxation agrees with the incumbent (Danna, Rothberg and Le Pape, 2005), or without
 * `uses_incumbent` those that are whole there (Berthold, 2014). */
bool search_neighbourhood(struct stage *stage, bool uses_incumbent, int64_t steps);
