/* AMPL's .nl files, text and binary, and the .sol files that answer them. */
#pragma once

#include "io/input.h"
#include "model/solution.h"

enum { MOST_NL_OPTIONS = 10 };

struct row_place {
    int32_t index; /* among the rows of its kind */
    bool is_nonlinear;
};

/* What an answer must know of the file. */
struct nl_origin {
    int64_t options[MOST_NL_OPTIONS]; /* their count, and then the options */
    double bound_tolerance;           /* which one of them calls for */
    int64_t row_count;
    struct row_place *places;
};

/* Collective. Also takes the names in the .row and .col files beside it. */
success nl_file_read(const struct input *input);

/* The problem must have come from a .nl file. */
success sol_file_write(const struct problem *problem, const struct solution *solution,
                       const char *path, struct error *error);
