/* What the lines of each section of an MPS file mean. */
#pragma once

#include "io/mps/card.h"
#include "io/text/listing.h"

struct mps_row {
    char type;
    bool has_side, has_range;
    int32_t last_column; /* of its latest entry, or -1 */
    double side, range;
};

/* RHS, RANGES and BOUNDS may each hold several sets, of which the first counts. */
struct mps_set {
    struct names names;
    bool has_unnamed_line;
};

struct mps_reader {
    const struct comm *comm;
    struct lines lines;
    struct listing listing;
    struct mps_row objective, *rows;
    int64_t row_capacity;
    int64_t column; /* the current one, or -1 */
    bool is_marked; /* between INTORG and INTEND */
    bool is_from_glpk;
    const char *section_after_end; /* the first heading after ENDATA, or NULL */
    struct mps_set sides, ranges, bounds;
    struct names quadratic_places; /* those given so far */
};

typedef success mps_card_reader(struct mps_reader *reader, struct card card);

mps_card_reader mps_read_sense, mps_read_objective_name, mps_read_row, mps_read_column,
    mps_read_sides, mps_read_ranges, mps_read_bound, mps_read_triangle, mps_read_square;

#define MPS_FAIL(reader, ...) LINE_FAIL(&(reader)->lines, __VA_ARGS__)

success mps_need_column(const struct mps_reader *reader, const char *word, int64_t *column);
success mps_need_number(const struct mps_reader *reader, const char *word, double *value);
success mps_check_finite(const struct mps_reader *reader, double coefficient);

/* Tells whether a line of this set counts. One without a set's name does. */
success mps_note_set(struct mps_reader *reader, struct mps_set *set, const char *name,
                     bool *counts);

/* Once Q is whole. */
success mps_check_square(struct mps_reader *reader);

void mps_reader_free(struct mps_reader *reader);
