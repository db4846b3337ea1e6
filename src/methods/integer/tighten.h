/* One pass of the presolve of an integer program. */
#pragma once

#include "model/program.h"

enum tightening { UNCHANGED, TIGHTENED, FOUND_EMPTY };

/* Writes a program with the same columns and optimum. Unless the source has `hidden_rows`, a
 * variable that nothing opposes is fixed at its better bound. The caller frees the result, also
 * after a failure. */
success tighten_program(const struct program *source, bool hidden_rows, struct program *result,
                        enum tightening *outcome, struct error *error);
