/* Building text, and numbers as text whatever the caller's locale. */
#pragma once

#include "core/error.h"

#include <math.h>

/* A growing string. A failure sticks, so a writer may append freely and check once. */
struct text {
    struct error *error;
    char *characters; /* terminated, or NULL while empty */
    int64_t length, capacity;
    bool failed;
};

void text_append(struct text *text, const char *characters, int64_t length);
void text_print(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_free(struct text *text);

struct number_text {
    char characters[32];
};

/* The fewest digits, from 15 up, that read back exactly. */
struct number_text number_to_text(double value);

/* As strtod in the C locale. */
double number_from_text(const char *text, const char **end);

/* What a message calls a number that is refused for not being finite. */
static inline const char *number_fault(double value) {
    return isnan(value) ? "NaN" : "infinite";
}

bool text_has_suffix(const char *text, const char *suffix);

/* The number of bytes in the UTF-8 character at `text`, or 0 if it is malformed. */
int utf8_length(const char *text);

/* A list of words: entry `index`, or NULL past the last. */
typedef const char *word_list(int64_t index);

const char *nearest_word(const char *word, word_list *list);

/* Fails with "unknown <what> 'word'" and the list. */
success fail_unknown_word(struct error *error, const char *what, const char *word, word_list *list);

/* The position of `word` in the list, or -1. */
int64_t find_word(const char *word, word_list *list);
