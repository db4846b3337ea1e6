#pragma once

#include "io/facts.h"
#include "model/solution.h"

/* The summary alone, on one line. */
success json_encode_summary(const struct summary *summary, struct text *text);

/* The summary with the vectors, keyed by name. */
success json_encode_solution(const struct solution *solution, struct text *text);

success json_encode_facts(const struct fact *facts, int64_t count, struct text *text);
