/* The one table of options: it gives the command's flags, the library's names and the help. */
#pragma once

#include "core/text.h"

enum option {
    OPTION_OUTPUT,
    OPTION_START,
    OPTION_JSON,
    OPTION_METHOD,
    OPTION_DIRECTION,
    OPTION_LINE_SEARCH,
    OPTION_HESSIAN,
    OPTION_LINEAR_ALGEBRA,
    OPTION_TOLERANCE,
    OPTION_GAP,
    OPTION_TIME_LIMIT,
    OPTION_SWEEP_LIMIT,
    OPTION_STEP_LIMIT,
    OPTION_NODE_LIMIT,
    OPTION_CHECKPOINT,
    OPTION_CHECKPOINT_EVERY,
    OPTION_RESUME,
    OPTION_SENSITIVITY,
    OPTION_OPENING_CYCLES,
    OPTION_TRACE,
    OPTION_AXES,
    OPTION_WINDOW,
    OPTION_RELAX,
    OPTION_READ_MODE,
    OPTION_KERNEL,
    OPTION_QUIET,
    OPTION_DUAL,
    OPTION_SEED,
    OPTION_NO_START,
    OPTION_COUNT
};

enum option_kind { OPTION_SWITCH, OPTION_WHOLE, OPTION_REAL, OPTION_WORD };

struct option_entry {
    const char *name, *letter, *argument, *initial, *commands, *help;
    enum option_kind kind;
    double least, most;
};

struct options {
    char *values[OPTION_COUNT]; /* NULL for the default */
};

/* NULL past the last. */
const struct option_entry *option_entry(int64_t index);

/* -1 if there is none. An underscore may stand for a dash. */
int64_t option_find(const char *name);
const char *option_name(int64_t index);

success options_set(struct options *options, enum option option, const char *value,
                    struct error *error);
const char *options_text(const struct options *options, enum option option);

/* Infinite for an option with no value, which for a limit means none. */
double options_number(const struct options *options, enum option option);
bool options_switch(const struct options *options, enum option option);
void options_free(struct options *options);
