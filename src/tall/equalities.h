#pragma once

#include "tall/shortlist.h"

/* Fills an empty shortlist with independent equalities that imply all the others, fixed variables
 * included, and moves u onto them. If they contradict each other, concludes the run instead. */
success equalities_find(struct shortlist *equalities, struct run *run, double *u);

/* Moves u onto a shortlist of equalities. */
success equalities_restore(struct shortlist *equalities, double *u);
