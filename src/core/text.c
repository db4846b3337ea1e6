#include "core/text.h"

#include "core/memory.h"

#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static char *extend(struct text *text, int64_t length) {
    if (text->failed || !array_reserve(&text->characters, &text->capacity,
                                       text->length + length + 1, 1, text->error)) {
        text->failed = true;
        return NULL;
    }
    char *end = text->characters + text->length;
    text->length += length;
    end[length] = '\0';
    return end;
}

void text_append(struct text *text, const char *characters, int64_t length) {
    char *end = extend(text, length);
    if (end && length > 0)
        memcpy(end, characters, (size_t)length);
}

void text_print(struct text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int64_t length = larger(vsnprintf(NULL, 0, format, arguments), 0);
    va_end(arguments);
    char *end = extend(text, length);
    if (!end)
        return;
    va_start(arguments, format);
    vsnprintf(end, (size_t)length + 1, format, arguments);
    va_end(arguments);
}

void text_free(struct text *text) {
    free(text->characters);
    *text = (struct text){.error = text->error};
}

/* Returns the locale to restore. If the C locale cannot be had, the thread's own stays. */
static locale_t enter_plain_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_plain_locale(locale_t previous) {
    locale_t plain = uselocale(previous);
    if (plain != previous)
        freelocale(plain);
}

struct number_text number_to_text(double value) {
    struct number_text text;
    locale_t previous = enter_plain_locale();
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text.characters, sizeof text.characters, "%.*g", digits, value + 0.0);
        if (strtod(text.characters, NULL) == value)
            break;
    }
    leave_plain_locale(previous);
    return text;
}

double number_from_text(const char *text, const char **end) {
    char *stop = NULL;
    locale_t previous = enter_plain_locale();
    double value = strtod(text, &stop);
    leave_plain_locale(previous);
    *end = stop;
    return value;
}

bool text_has_suffix(const char *text, const char *suffix) {
    size_t length = strlen(text), suffix_length = strlen(suffix);
    return length >= suffix_length && strcasecmp(text + length - suffix_length, suffix) == 0;
}

int utf8_length(const char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return 0;
    int length = 2 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t point = bytes[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        point = point << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = point >= 0xd800 && point <= 0xdfff;
    return point >= least[length] && point <= 0x10ffff && !surrogate ? length : 0;
}

enum { LONGEST_COMPARED = 64 };

static int64_t edit_distance(const char *first, const char *second) {
    int64_t length = (int64_t)strnlen(second, LONGEST_COMPARED);
    int64_t row[LONGEST_COMPARED + 1] = {0};
    for (int64_t j = 0; j <= length; j++)
        row[j] = j;
    for (int64_t i = 0; i < LONGEST_COMPARED && first[i]; i++) {
        int64_t diagonal = row[0]++;
        for (int64_t j = 1; j <= length; j++) {
            int64_t replaced = diagonal + (first[i] != second[j - 1]);
            diagonal = row[j];
            row[j] = smaller(replaced, smaller(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

const char *nearest_word(const char *word, word_list *list) {
    const char *nearest = "";
    int64_t least = INT64_MAX;
    for (int64_t i = 0; list(i); i++) {
        bool abbreviates = strlen(word) >= 3 && strncmp(word, list(i), strlen(word)) == 0;
        int64_t distance = abbreviates ? 1 : edit_distance(word, list(i));
        if (distance < least) {
            least = distance;
            nearest = list(i);
        }
    }
    return nearest;
}

success fail_unknown_word(struct error *error, const char *what, const char *word,
                          word_list *list) {
    struct text choices = {.error = error};
    for (int64_t i = 0; list(i); i++)
        text_print(&choices, "%s%s", i > 0 ? ", " : "", list(i));
    error_set(error, WEDGE_ERROR_ARGUMENT, "unknown %s '%s'; the nearest is '%s' (choose from %s)",
              what, word, nearest_word(word, list), choices.characters ? choices.characters : "");
    text_free(&choices);
    return FAILED;
}

int64_t find_word(const char *word, word_list *list) {
    for (int64_t i = 0; list(i); i++)
        if (strcmp(word, list(i)) == 0)
            return i;
    return -1;
}
