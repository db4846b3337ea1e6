/* The names in an MPS or LP file. A name that the format cannot spell gets a substitute, and a note
 * (see notes.h) gives the true one. */
#pragma once

#include "io/export.h"
#include "io/text/sink.h"

enum { LONGEST_NAME = 255 };

struct alphabet {
    bool (*has_letter)(unsigned char letter);
    bool (*may_be_name)(const char *word); /* of such letters. One that begins with '_' may. */
    const char *comment;                   /* what begins one */
};

struct name_list {
    char letter;         /* of the default names */
    struct names truths; /* empty if all are the default */
    const char **spelled;
    struct names invented;
    char default_name[24];
};

struct spelling {
    struct arena arena;
    const struct alphabet *alphabet;
    struct name_list columns, rows, others;
    const char *title, *objective; /* as spelled */
};

/* The caller frees the spelling, also after a failure. */
success spelling_create(struct spelling *spelling, const struct alphabet *alphabet,
                        const struct export *export);
void spelling_free(struct spelling *spelling);

/* A default name lasts until the next call on the list. */
const char *spelled_name(struct name_list *list, int64_t index);

/* A new name, like `wanted`, that nothing in the list has. NULL on failure. */
const char *spelling_invent(struct spelling *spelling, struct name_list *list, const char *wanted);

/* Writes the start, and then the true names. */
success spelling_write_notes(struct spelling *spelling, const struct export *export,
                             struct sink *sink);
