/* A linear or quadratic problem as MPS and LP files list it, before its sizes are known. Every rank
 * reads the file, and keeps the coefficients of its own rows only. */
#pragma once

#include "io/input.h"
#include "io/text/lines.h"

enum { LISTED_ROW_LIMIT = 2000000000 };

struct listed_column {
    double lower, upper, cost, start;
    bool is_integer, has_lower, has_upper; /* the file gave that bound */
    bool is_coupled;                       /* it is in a row or in Q */
};

struct listed_row {
    double lower, upper;
};

struct cell {
    int32_t row, column;
    double value;
};

struct listing {
    struct lines *lines; /* for the place of an error */
    struct names column_names, row_names;
    struct names title, objective_name; /* one name, or none */
    struct names notes;
    struct names doubts, warnings; /* each doubt about a name, and the warning of its first case */
    struct listed_column *columns;
    struct listed_row *rows;
    int64_t column_count, column_capacity, row_capacity;
    struct range share; /* the rows whose cells are kept */
    struct cell *cells;
    int64_t cell_count, cell_capacity;
    struct entries quadratic; /* both triangles */
    double offset;
    bool maximize, has_start;
};

/* Keeps a warning that a name on the current line may not be what its author meant. Only the first
 * name with each `doubt` gets one. */
success listing_doubt_name(struct listing *listing, const char *name, int64_t length,
                           const char *doubt);

/* Adds a name from the current line to one of the lists. */
success listing_add_name(struct listing *listing, struct names *names, const char *name,
                         int64_t length);

/* A new column lies in [0, inf), and a new row is free. */
success listing_add_column(struct listing *listing, const char *name, int64_t length);
success listing_add_row(struct listing *listing, const char *name, int64_t length);
success listing_add_cell(struct listing *listing, int64_t row, int64_t column, double value);

/* These refuse an infinite bound that no point could meet. */
success listing_set_lower(struct listing *listing, int64_t column, double value);
success listing_set_upper(struct listing *listing, int64_t column, double value);
success listing_set_limits(struct listing *listing, int64_t row, double lower, double upper);

/* Collective. Moves the listing into the input's problem, if every rank could read it. */
success listing_finish(struct listing *listing, bool is_read, const struct input *input);

void listing_free(struct listing *listing);
