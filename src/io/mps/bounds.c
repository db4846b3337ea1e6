#include "io/mps/sections.h"

#include "model/expression/decimal.h"

#include <strings.h>

enum bound_source { KEPT, GIVEN, IMPLIED };

static const struct bound_type {
    const char *name;
    enum bound_source lower, upper;
    double implied_lower, implied_upper;
    bool is_integer;
} bound_types[] = {
    {"UP", KEPT, GIVEN, 0, 0, false},
    {"LO", GIVEN, KEPT, 0, 0, false},
    {"FX", GIVEN, GIVEN, 0, 0, false},
    {"FR", IMPLIED, IMPLIED, -INFINITY, INFINITY, false},
    {"MI", IMPLIED, KEPT, -INFINITY, 0, false},
    {"PL", KEPT, IMPLIED, 0, INFINITY, false},
    {"BV", IMPLIED, IMPLIED, 0, 1, true},
    {"LI", GIVEN, KEPT, 0, 0, true},
    {"UI", KEPT, GIVEN, 0, 0, true},
};

static const struct bound_type *need_bound_type(const struct mps_reader *reader, const char *word) {
    for (int64_t k = 0; k < COUNT_OF(bound_types); k++)
        if (strcasecmp(word, bound_types[k].name) == 0)
            return &bound_types[k];
    if (strcasecmp(word, "SC") == 0 || strcasecmp(word, "SI") == 0)
        lines_set_error(&reader->lines, "the bound type %s (semi-continuous) is not supported",
                        word);
    else
        lines_set_error(&reader->lines, "unknown bound type '%.80s'", word);
    return NULL;
}

/* Three words are a set and a column, or a column and a number; a type that needs no number may
 * still have one. */
static bool names_bound_set(const struct mps_reader *reader, struct card card, bool needs_number) {
    const struct names *columns = &reader->listing.column_names;
    if (card.count != 3)
        return card.count == 4;
    bool second_is_column = names_find_text(columns, card.words[1]) >= 0;
    bool third_is_column = names_find_text(columns, card.words[2]) >= 0;
    double value = 0;
    if (!second_is_column)
        return third_is_column || !decimal_read_word(card.words[2], &value);
    return !needs_number && third_is_column &&
           !(reader->bounds.has_unnamed_line && decimal_read_word(card.words[2], &value));
}

success mps_read_bound(struct mps_reader *reader, struct card card) {
    struct listing *listing = &reader->listing;
    const struct bound_type *type = need_bound_type(reader, card.words[0]);
    TRY(type);
    bool needs_number = type->lower == GIVEN || type->upper == GIVEN, counts = false;
    if (card.count > 4 && card.words[4][0] == '$')
        card.count = 4;
    int at = names_bound_set(reader, card, needs_number) ? 2 : 1;
    if (card.count > 4 || card.count < at + 1 + needs_number)
        return MPS_FAIL(reader, "a bound of type %s holds a set's name, a column%s", type->name,
                        needs_number ? " and a number" : " and no number");
    int64_t column = 0;
    double value = 0;
    TRY(mps_note_set(reader, &reader->bounds, at == 2 ? card.words[1] : "", &counts) &&
        mps_need_column(reader, card.words[at], &column) &&
        (!needs_number || mps_need_number(reader, card.words[at + 1], &value)));
    if (!counts)
        return OK;
    listing->columns[column].is_integer |= type->is_integer;
    if (type->lower != KEPT)
        TRY(listing_set_lower(listing, column, type->lower == GIVEN ? value : type->implied_lower));
    return type->upper == KEPT ||
           listing_set_upper(listing, column, type->upper == GIVEN ? value : type->implied_upper);
}
