#include "io/text/characters.h"

#include "core/memory.h"
#include "core/text.h"
#include "model/expression/typography.h"

#include <string.h>

static bool is_in_word(const char *at, const char *separators) {
    struct typographic sign = typographic_at(at);
    char plain = (char)(sign.plain ? sign.plain : *at);
    return separators && !is_blank(plain) && !strchr(separators, plain);
}

void make_spaces_plain(char *line, const char *separators) {
    char *end = line;
    bool follows_word = false;
    for (const char *at = line; *at;) {
        struct typographic sign = typographic_at(at);
        int64_t length = larger(sign.length, 1);
        bool is_replaced =
            sign.plain == ' ' && !(follows_word && is_in_word(at + length, separators));
        follows_word = is_in_word(at, separators);
        memmove(end, is_replaced ? " " : at, is_replaced ? 1 : (size_t)length);
        end += is_replaced ? 1 : length;
        at += length;
    }
    *end = '\0';
}

bool is_utf8(const char *text, int64_t length) {
    for (const char *at = text; at < text + length; at += utf8_length(at))
        if (!(utf8_length(at) > 0))
            return false;
    return true;
}

void make_printable(char *text) {
    for (char *at = text; *at; at += larger(utf8_length(at), 1))
        if (utf8_length(at) == 0 || (unsigned char)*at < ' ')
            *at = '?';
}

const char *describe_oddity(const char *line) {
    if (!is_utf8(line, (int64_t)strlen(line)))
        return " (the line is not UTF-8; save the file as UTF-8)";
    for (; *line; line++)
        if (typographic_at(line).plain == ' ')
            return " (the line holds a no-break or other typographic space)";
    return NULL;
}
