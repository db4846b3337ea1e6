/* MUMPS spends about a microsecond on each front, however small, and the systems of linear programs
 * have about one front a variable. Zeros in the right places join those into far fewer. */
#pragma once

#include "model/sparse.h"

/* `places` gives each variable's place in a pivot order, from 1. Changes it to an equivalent order
 * in which the variables of a joined front are together, and lists the zeros to add to the
 * triangle. The caller frees those, also after a failure. */
success join_small_fronts(const struct sparse *triangle, int *places, struct entries *zeros,
                          struct error *error);
