/* A list of distinct names that can be searched. */
#pragma once

#include "core/text.h"

struct names {
    char **items;
    int64_t count, capacity;
    int64_t *slots; /* open addressing: a position plus one, or 0 for empty */
    int64_t slot_count;
};

/* The position of the name, or -1. */
int64_t names_find(const struct names *names, const char *name, int64_t length);
int64_t names_find_text(const struct names *names, const char *name);

/* Appends a copy. Of two equal names, names_find gives the first. */
success names_add(struct names *names, const char *name, int64_t length, struct error *error);

/* Appends `name` made fit to print and to key JSON by: bytes that are not UTF-8 are read as Latin-1
 * and control characters become spaces. An empty name becomes `letter` and `number`, and one that
 * is taken gets "#number" after it. */
success names_add_distinct(struct names *names, const char *name, char letter, int64_t number,
                           struct error *error);

/* Changes a name in the list. After that, names_find may miss it under either name. */
success names_replace(struct names *names, int64_t position, const char *name, int64_t length,
                      struct error *error);

void names_free(struct names *names);
