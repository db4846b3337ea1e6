#include "io/mps/card.h"

#include "core/memory.h"
#include "io/text/characters.h"

#include <string.h>

/* A line that parts its words by plain blanks may have other spaces inside its names. */
void card_make_spaces_plain(char *line) {
    make_spaces_plain(line, strpbrk(skip_blanks(line), " \t") ? "" : NULL);
}

struct card card_cut_free(char *line) {
    struct card card = {0};
    while (card.count < CARD_WORDS) {
        while (is_blank(*line))
            line++;
        if (!*line)
            break;
        card.words[card.count++] = line;
        while (*line && !is_blank(*line))
            line++;
        if (*line)
            *line++ = '\0';
    }
    return card;
}

/* Columns count from 0. Numbers often spill over, so theirs include the blanks around them. */
static const struct card_field {
    int first, end;
    bool is_number;
} fields[] = {{1, 3, false},  {4, 12, false},  {14, 22, false},
              {23, 38, true}, {39, 47, false}, {48, 71, true}};

enum { FIRST_NAME = 1, SEQUENCE_COLUMN = 72 };

static const char *trim(char *first, char *end) {
    while (first < end && is_blank(*first))
        first++;
    while (end > first && is_blank(end[-1]))
        end--;
    *end = '\0';
    return first;
}

void card_drop_sequence_number(char *line) {
    if (strlen(line) > SEQUENCE_COLUMN && is_blank(line[SEQUENCE_COLUMN - 1]))
        line[SEQUENCE_COLUMN] = '\0';
}

bool card_cut_fixed(char *line, struct card *card) {
    int64_t length = (int64_t)strlen(line), done = 0;
    *card = (struct card){0};
    for (int k = 0; k < COUNT_OF(fields) && done < length; k++) {
        struct card_field field = fields[k];
        if (k > FIRST_NAME && !field.is_number && field.first < length &&
            line[field.first] == '$' && card->count > 2)
            return true;
        for (; done < smaller(field.first, length); done++)
            if (!is_blank(line[done]))
                return false;
        int64_t end = larger(done, smaller(field.end, length));
        while (field.is_number && line[end] && !is_blank(line[end]))
            end++;
        if (!(!line[end] || is_blank(line[end])))
            return false;
        const char *word = trim(line + done, line + end);
        if (*word || k == FIRST_NAME)
            card->words[card->count++] = word;
        done = end + 1;
    }
    return done >= length || !*trim(line + done, line + length);
}
