/* The bases of  w - M z - d z0 = q,  with their inverse held in full, as the lexicographic rule
 * needs it. Variable i is w[i], variable size + i is z[i], and variable 2 size is the artificial
 * z0. */
#pragma once

#include "methods/textbook/lemke/complementarity.h"

struct pivots {
    const struct complementarity *problem;
    int64_t size;
    double *cover;  /* d, which is positive */
    int64_t *basic; /* the variable of each row */
    double *values; /* of those variables */
    double *inverse;
    double *column; /* the last entering variable's, times the inverse */
    double *given, *residual;
    int64_t *rows;
};

success pivots_create(struct pivots *pivots, const struct complementarity *problem,
                      struct arena *arena);

/* Makes every w basic. */
void pivots_reset(struct pivots *pivots);

/* Computes the inverse and the values afresh from `basic`. False if that is singular. */
bool pivots_reinvert(struct pivots *pivots);

/* Sets `column`, and returns the row that the variable enters; -1 if it can grow for ever. */
int64_t pivots_choose_row(struct pivots *pivots, int64_t entering);

/* Follows pivots_choose_row. */
void pivots_exchange(struct pivots *pivots, int64_t row, int64_t entering);

/* Refines the values. Returns their residual before that, against its terms. */
double pivots_refine(struct pivots *pivots);

/* The z of the basis; with `entering` >= 0, how it moves as that variable grows. */
void pivots_read(const struct pivots *pivots, int64_t entering, double *z);
