/* Callbacks that evaluate a .nl file's functions through the AMPL solver library. */
#pragma once

#include "io/nl/library.h"
#include "model/problem.h"

/* Reads the screened file again, for its second derivatives. The problem frees the result. */
ASL *evaluator_open(const char *path, struct problem *problem);

/* The whole function, with its linear part. */
success evaluator_callback(ASL *asl, int function, struct callback *callback, struct arena *arena);
