/* The pieces of a model file's text that HDF5 files hold too. */
#pragma once

#include "model/problem.h"

/* Appends each column's name to `names`, in quotes where it would not be read as a name. */
success phrase_column_names(const struct problem *problem, struct names *names);

/* What stands before a row's expression, and after it. `label` is NULL for none. */
void phrase_row_opening(struct text *text, const char *label, double lower, double upper);
void phrase_row_closing(struct text *text, double lower, double upper);

/* The name of a row, or NULL if it has only its default. It lasts as long as `names`, which the
 * row's name joins, made distinct. */
success phrase_label(const struct problem *problem, int64_t row, struct names *names,
                     const char **label);

/* Nonlinear row k as one line. `columns` is as for expression_print. */
success phrase_nonlinear_row(struct text *text, const struct problem *problem, int64_t k,
                             char *const *columns, struct names *labels);
