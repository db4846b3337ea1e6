/* A problem as plain data. Every rank holds all of it but the linear rows. */
#pragma once

#include "core/memory.h"
#include "model/callback.h"
#include "model/entries.h"
#include "model/expression/expression.h"
#include "model/names.h"
#include "rows/store.h"

enum { COLUMN_LIMIT = 100000000 };

/* An expression or a callback. */
struct nonlinear_row {
    struct expression expression;
    double lower, upper;
    struct callback callback;
    const char *name; /* in the problem's arena; NULL to ask the row namer */
};

/* Row names are looked up when asked for: reading millions of them would outlast the solve. */
struct row_namer {
    void *source; /* NULL for none */
    success (*append)(void *source, int64_t row, struct text *name);
    void (*release)(void *source);
};

/* Something that a reader keeps for as long as the problem lives. */
struct resource {
    void *source; /* NULL for none */
    void (*release)(void *source);
};

struct problem {
    struct arena arena;
    const char *path;                   /* NULL unless it came from a file */
    const char *title, *objective_name; /* as a file gave them; NULL for none */
    int64_t rows, columns;

    struct row_store own; /* this rank's linear rows */
    struct nonlinear_row *nonlinear;
    int64_t nonlinear_count, nonlinear_capacity;
    double *lower, *upper;
    bool *integer;

    bool maximize;
    double offset;
    double *linear;
    struct entries quadratic; /* merged and symmetric */
    struct expression expression;
    struct callback callback;

    /* Given as M and q, and held as: minimize x'(Mx + q) subject to Mx >= -q and x >= 0. */
    bool is_complementarity;

    double *start;
    bool has_start;
    struct names column_names; /* empty for x1, x2, ... */
    struct row_namer row_namer;
    struct resource callback_source;
    const struct nl_origin *nl_origin; /* NULL unless it came from a .nl file */
};

/* Gives an empty problem its variables: free, continuous and without cost. */
success problem_set_columns(struct problem *problem, int64_t columns);
void problem_free(struct problem *problem);

/* Takes over the row's expression. */
success problem_add_nonlinear_row(struct problem *problem, struct nonlinear_row *row);

/* Adds a row given as a line of a model file, as a nonlinear one. Errors call it `place`. */
success problem_add_expression_row(struct problem *problem, const char *text, const char *place);

/* The setters check their input and name it as an HDF5 file does. NULL restores the default. */
success problem_set_bounds(struct problem *problem, const double *lower, const double *upper);
success problem_set_linear(struct problem *problem, const double *linear, double offset);
success problem_set_start(struct problem *problem, const double *start);
success problem_set_column_names(struct problem *problem, const char *const *names);
success problem_set_expression(struct problem *problem, const char *text);

/* Takes over the entries if they are finite and symmetric. */
success problem_set_quadratic(struct problem *problem, struct entries *entries);

int64_t problem_integer_count(const struct problem *problem);

/* Append the name of a column or a row to `names`. */
success problem_name_column(const struct problem *problem, int64_t column, struct names *names);
success problem_name_row(const struct problem *problem, int64_t row, struct names *names);
