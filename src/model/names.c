#include "model/names.h"

#include "core/memory.h"
#include "core/random.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The high bits of a slot hold part of its name's hash, so that a search seldom fetches a name that
 * it does not want: in a long list, each such fetch misses the cache. */
static const int64_t position_bits = (INT64_C(1) << 40) - 1;

static int64_t *find_slot(const struct names *names, const char *name, int64_t length,
                          int64_t *tag) {
    uint64_t hash = 0xcbf29ce484222325U; /* FNV-1a */
    for (int64_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)name[i]) * 0x100000001b3U;
    hash = random_mix(hash);
    *tag = (int64_t)(hash >> 1) & ~position_bits;
    for (;; hash++) {
        int64_t *slot = &names->slots[hash % (uint64_t)names->slot_count];
        if (!*slot)
            return slot;
        if ((*slot & ~position_bits) != *tag)
            continue;
        const char *held = names->items[(*slot & position_bits) - 1];
        if (strncmp(held, name, (size_t)length) == 0 && !held[length])
            return slot;
    }
}

int64_t names_find(const struct names *names, const char *name, int64_t length) {
    int64_t tag = 0;
    return names->slot_count > 0 ? (*find_slot(names, name, length, &tag) & position_bits) - 1 : -1;
}

int64_t names_find_text(const struct names *names, const char *name) {
    return names_find(names, name, (int64_t)strlen(name));
}

static void index_name(struct names *names, int64_t position) {
    const char *name = names->items[position];
    int64_t tag = 0, *slot = find_slot(names, name, (int64_t)strlen(name), &tag);
    if (!*slot)
        *slot = tag | (position + 1);
}

static success keep_slots_half_empty(struct names *names, struct error *error) {
    if (2 * (names->count + 1) <= names->slot_count)
        return OK;
    TRY(array_reserve(&names->slots, &names->slot_count, 4 * (names->count + 1),
                      sizeof *names->slots, error));
    memset(names->slots, 0, (size_t)names->slot_count * sizeof *names->slots);
    for (int64_t i = 0; i < names->count; i++)
        index_name(names, i);
    return OK;
}

success names_add(struct names *names, const char *name, int64_t length, struct error *error) {
    TRY(array_reserve(&names->items, &names->capacity, names->count + 1, sizeof(char *), error));
    TRY(keep_slots_half_empty(names, error));
    names->items[names->count] = strndup(name, (size_t)length);
    if (!names->items[names->count])
        return FAIL(error, WEDGE_ERROR_MEMORY, "out of memory for a name");
    index_name(names, names->count++);
    return OK;
}

success names_replace(struct names *names, int64_t position, const char *name, int64_t length,
                      struct error *error) {
    char *copy = strndup(name, (size_t)length);
    if (!copy)
        return FAIL(error, WEDGE_ERROR_MEMORY, "out of memory for a name");
    free(names->items[position]);
    names->items[position] = copy;
    return OK;
}

static void append_printable(struct text *text, const char *name) {
    while (*name) {
        unsigned char byte = (unsigned char)*name;
        int length = utf8_length(name);
        if (length == 0)
            text_print(text, "%c%c", 0xc0 | byte >> 6, 0x80 | (byte & 0x3f));
        else
            text_append(text, byte < ' ' || byte == 0x7f ? " " : name, length);
        name += larger(length, 1);
    }
}

success names_add_distinct(struct names *names, const char *name, char letter, int64_t number,
                           struct error *error) {
    struct text text = {.error = error};
    append_printable(&text, name);
    if (text.length == 0)
        text_print(&text, "%c%" PRId64, letter, number);
    while (!text.failed && names_find(names, text.characters, text.length) >= 0)
        text_print(&text, "#%" PRId64, number);
    bool added = !text.failed && names_add(names, text.characters, text.length, error);
    text_free(&text);
    return added;
}

void names_free(struct names *names) {
    for (int64_t i = 0; i < names->count; i++)
        free(names->items[i]);
    free(names->items);
    free(names->slots);
    *names = (struct names){0};
}
