#include "model/expression/typography.h"

#include "core/memory.h"
#include "core/text.h"

#include <string.h>

static const struct look_alikes {
    char plain;
    const char *members;
} families[] = {
    {' ', "\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u200b\u202f\u205f\u2060"
          "\u3000\ufeff"},
    {'-', "\u2212\u2010\u2011\u2012\u2013"},
    {'*', "\u00d7\u00b7\u22c5\u2217"},
    {'/', "\u00f7"},
    {'<', "\u2264\u2a7d\u2266"},
    {'>', "\u2265\u2a7e\u2267"},
};

struct typographic typographic_at(const char *text) {
    int length = (unsigned char)*text < 0x80 ? 0 : utf8_length(text);
    char character[5] = "";
    memcpy(character, text, (size_t)length);
    for (int64_t k = 0; length > 0 && k < COUNT_OF(families); k++)
        if (strstr(families[k].members, character))
            return (struct typographic){families[k].plain, length};
    return (struct typographic){0};
}
