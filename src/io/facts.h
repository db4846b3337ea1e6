/* A short description, as lines of "key: value" or as one JSON object. */
#pragma once

#include "model/names.h"

/* A text or a list of names if one is given, and else a count. */
struct fact {
    const char *key, *text;
    int64_t count;
    const struct names *names;
};

/* The lines leave out an empty list, and the last has no line end. */
success facts_encode(const struct fact *facts, int64_t count, bool as_json, struct text *text);
