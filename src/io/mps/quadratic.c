/* The sections that give Q. */
#include "io/mps/sections.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static success claim_place(struct mps_reader *reader, int64_t row, int64_t column,
                           bool is_triangle) {
    char place[48];
    snprintf(place, sizeof place, "%" PRIx64 " %" PRIx64, is_triangle ? larger(row, column) : row,
             is_triangle ? smaller(row, column) : column);
    if (names_find_text(&reader->quadratic_places, place) < 0)
        return names_add(&reader->quadratic_places, place, (int64_t)strlen(place),
                         reader->lines.error);
    char *const *names = reader->listing.column_names.items;
    return MPS_FAIL(reader, "a second entry for '%.80s' and '%.80s'%s", names[row], names[column],
                    is_triangle ? "; QUADOBJ holds one triangle, and QMATRIX both" : "");
}

static success read_quadratic(struct mps_reader *reader, struct card card, bool is_triangle) {
    struct entries *entries = &reader->listing.quadratic;
    int64_t row = 0, column = 0;
    double value = 0;
    if (card.count != 3 && card.count != 5)
        return MPS_FAIL(reader, "a quadratic entry holds two columns and a number");
    TRY(mps_need_column(reader, card.words[0], &row));
    for (int k = 1; k < card.count; k += 2) {
        TRY(mps_need_column(reader, card.words[k], &column) &&
            mps_need_number(reader, card.words[k + 1], &value) && mps_check_finite(reader, value) &&
            claim_place(reader, row, column, is_triangle) &&
            entries_add(entries, row, column, value, reader->lines.error));
        reader->listing.columns[row].is_coupled = reader->listing.columns[column].is_coupled = true;
        if (is_triangle && row != column)
            TRY(entries_add(entries, column, row, value, reader->lines.error));
    }
    return OK;
}

success mps_read_triangle(struct mps_reader *reader, struct card card) {
    return read_quadratic(reader, card, true);
}

success mps_read_square(struct mps_reader *reader, struct card card) {
    return read_quadratic(reader, card, false);
}

success mps_check_square(struct mps_reader *reader) {
    struct entries *q = &reader->listing.quadratic;
    char *const *names = reader->listing.column_names.items;
    entries_merge(q);
    for (int64_t k = 0; k < q->count; k++) {
        struct entry entry = q->items[k];
        if (fabs(entry.value - entries_at(q, entry.column, entry.row)) >
            DATA_ROUNDING * fabs(entry.value))
            return MPS_FAIL(reader,
                            "QMATRIX holds both triangles, but the entries for '%.80s' and '%.80s' "
                            "differ; QUADOBJ holds one",
                            names[entry.row], names[entry.column]);
    }
    return OK;
}
