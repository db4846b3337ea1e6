/* The AMPL solver library, kept from printing and exiting. Its macros need a variable `asl`. */
#pragma once

#include "core/error.h"

#define NO_STDIO1
#include <nlp.h>

/* Runs `work`, which calls the library. False if the library gave up; `complaint`, if not NULL,
 * then has its words. */
enum { COMPLAINT_SIZE = 256 };
bool library_run(ASL *asl, void (*work)(void *), void *argument, char *complaint);

/* Starts a reader of a kind such as ASL_read_fg, and gives the file past its header, which must
 * have been checked. The caller frees `*asl` with ASL_free, also after a failure. */
success library_open(ASL **asl, int kind, const char *path, FILE **file, struct error *error);

/* Reads and closes the rest of the file, which must have been screened. */
success library_read(ASL *asl, FILE *file, struct error *error);

/* The rows of a file are its functions 0, 1, ..., and its first objective is the next. */
static inline int objective_function(const ASL *asl) {
    return n_con;
}
