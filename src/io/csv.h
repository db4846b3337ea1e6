#pragma once

#include "model/solution.h"

/* Appends a name as one field that a spreadsheet shows as text, never as a formula. */
void csv_append_name(struct text *text, const char *name);

/* Appends a comma and the number; nothing for one that is not finite. */
void csv_append_number(struct text *text, double value);

success csv_encode_solution(const struct solution *solution, struct text *text);
