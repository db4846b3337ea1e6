/* Results on standard output. */
#pragma once

#include <wedge/wedge.h>

void print_result(const wedge_solution *solution);
void print_verification(const wedge_solution *solution);
wedge_error print_json(wedge_solution *solution);
