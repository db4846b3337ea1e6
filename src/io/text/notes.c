#include "io/text/notes.h"

#include "model/expression/decimal.h"

#include <float.h>
#include <string.h>

static const char lead[] = " wedge ";

struct word {
    const char *start;
    int64_t length;
};

success notes_take(struct listing *listing, const char *comment) {
    if (strncmp(comment, lead, strlen(lead)) != 0)
        return OK;
    comment += strlen(lead);
    return names_add(&listing->notes, comment, (int64_t)strlen(comment), listing->lines->error);
}

static struct word next_word(const char **rest) {
    struct word word = {*rest, (int64_t)strcspn(*rest, " \t")};
    *rest += word.length;
    *rest += strspn(*rest, " \t");
    return word;
}

static bool is_word(struct word word, const char *text) {
    return (size_t)word.length == strlen(text) && strncmp(word.start, text, strlen(text)) == 0;
}

static void apply_start(struct listing *listing, int64_t column, double value) {
    if (column < 0 || !isfinite(value))
        return;
    listing->columns[column].start = value;
    listing->has_start = true;
}

static void apply_upper(struct listing *listing, int64_t row, double value) {
    struct listed_row *limits = row >= 0 ? &listing->rows[row] : NULL;
    if (limits && isfinite(limits->upper - limits->lower) && fabs(value) < NO_LIMIT &&
        fabs(value - limits->upper) <= 2 * DBL_EPSILON * (fabs(limits->lower) + fabs(value)))
        limits->upper = value;
}

static void apply_constant(struct listing *listing, int64_t column) {
    if (column < 1 || column != listing->column_count - 1)
        return;
    const struct listed_column *last = &listing->columns[column];
    if (last->lower == 1 && last->upper == 1 && !last->is_coupled) {
        listing->offset += last->cost;
        listing->column_count--;
    }
}

static success rename_at(struct names *names, int64_t position, struct word name,
                         struct error *error) {
    return position < 0 || names_replace(names, position, name.start, name.length, error);
}

static success apply_name(struct listing *listing, struct word kind, struct word subject,
                          struct word name) {
    struct error *error = listing->lines->error;
    struct names *names = is_word(kind, "column")      ? &listing->column_names
                          : is_word(kind, "row")       ? &listing->row_names
                          : is_word(kind, "objective") ? &listing->objective_name
                          : is_word(kind, "problem")   ? &listing->title
                                                       : NULL;
    return !names ||
           rename_at(names, names_find(names, subject.start, subject.length), name, error);
}

static success apply_note(struct listing *listing, const char *rest) {
    struct word kind = next_word(&rest), subject = next_word(&rest);
    const char *closing = strrchr(rest, '"');
    if (*rest == '"' && closing > rest)
        return apply_name(listing, kind, subject, (struct word){rest + 1, closing - rest - 1});
    double value = 0;
    int64_t column = names_find(&listing->column_names, subject.start, subject.length);
    if (is_word(kind, "constant"))
        apply_constant(listing, column);
    else if (is_word(kind, "start") && decimal_read_word(rest, &value))
        apply_start(listing, column, value);
    else if (is_word(kind, "upper") && decimal_read_word(rest, &value))
        apply_upper(listing, names_find(&listing->row_names, subject.start, subject.length), value);
    return OK;
}

success notes_apply(struct listing *listing) {
    for (int64_t k = 0; k < listing->notes.count; k++)
        TRY(apply_note(listing, listing->notes.items[k]));
    return OK;
}
