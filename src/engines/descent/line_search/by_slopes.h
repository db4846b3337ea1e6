/* Searches that use the slope at their trials. */
#pragma once

#include "engines/descent/line_search/search.h"

search_function cubic_search, armijo_search, wolfe_search;
