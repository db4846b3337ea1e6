/* Checks on the rows that all ranks make together. Every function is collective. */
#pragma once

#include "comm/comm.h"
#include "model/problem.h"

struct limit_survey {
    int64_t equalities, ranges, free_rows;
    int64_t first_crossed; /* the first row whose lower limit is above its upper, or -1 */
};

/* Numbers each rank's block after the problem's rows, checks its structure, and adds it. */
bool survey_add_block(const struct team *team, struct problem *problem, struct row_block block);

/* Refuses limits that are NaN, and counts the kinds of row. */
bool survey_limits(const struct team *team, const struct problem *problem,
                   struct limit_survey *survey);

/* Refuses coefficients that are not finite, naming the first. This is a whole pass, so a solve runs
 * it only once one of its own passes has met such a number. */
bool survey_coefficients(const struct team *team, const struct problem *problem);
