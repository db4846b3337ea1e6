#include "core/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The commands that solve a problem. */
#define SOLVERS "solve plot report"

static const struct option_entry table[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"output", "o", "FILE", "", SOLVERS,
                       "write a solution as .h5, .json or .csv, a plot as .svg, a report as .html",
                       OPTION_WORD, 0, 0},
    [OPTION_START] = {"start", "", "SOLUTION.h5", "", "solve",
                      "start from that point and its binding rows", OPTION_WORD, 0, 0},
    [OPTION_JSON] = {"json", "", "", "false", "solve verify inspect",
                     "print one JSON object and nothing else", OPTION_SWITCH, 0, 0},
    [OPTION_METHOD] = {"method", "", "M", "auto", SOLVERS, "the method", OPTION_WORD, 0, 0},
    [OPTION_DIRECTION] = {"direction", "", "D", "auto", SOLVERS,
                          "the search direction of penalty, barrier and augmented-lagrangian",
                          OPTION_WORD, 0, 0},
    [OPTION_LINE_SEARCH] = {"line-search", "", "L", "auto", SOLVERS,
                            "the line search along that direction", OPTION_WORD, 0, 0},
    [OPTION_HESSIAN] = {"hessian", "", "H", "auto", SOLVERS,
                        "the second derivatives of sqp and subfeasible", OPTION_WORD, 0, 0},
    [OPTION_LINEAR_ALGEBRA] = {"linear-algebra", "", "L", "auto", SOLVERS,
                               "what interior-point factors with", OPTION_WORD, 0, 0},
    [OPTION_TOLERANCE] = {"tolerance", "", "T", "1e-7", SOLVERS " verify",
                          "the largest residual that a conclusion may have", OPTION_REAL, 1e-300,
                          0.1},
    [OPTION_GAP] = {"gap", "", "G", "1e-4", SOLVERS " verify",
                    "the relative gap at which an integer search ends", OPTION_REAL, 0, INFINITY},
    [OPTION_TIME_LIMIT] = {"time-limit", "", "SECONDS", "", SOLVERS,
                           "stop with the best point after this time", OPTION_REAL, 0, INFINITY},
    [OPTION_SWEEP_LIMIT] = {"sweep-limit", "", "N", "", SOLVERS,
                            "stop after N ratio tests against all rows", OPTION_WHOLE, 0, INFINITY},
    [OPTION_STEP_LIMIT] = {"step-limit", "", "N", "", SOLVERS, "stop after N steps", OPTION_WHOLE,
                           0, INFINITY},
    [OPTION_NODE_LIMIT] = {"node-limit", "", "N", "", SOLVERS,
                           "stop after N nodes of an integer search", OPTION_WHOLE, 0, INFINITY},
    [OPTION_CHECKPOINT] = {"checkpoint", "", "FILE", "", "solve",
                           "save the state there, now and then and at every stop", OPTION_WORD, 0,
                           0},
    [OPTION_CHECKPOINT_EVERY] = {"checkpoint-every", "", "SECONDS", "60", "solve",
                                 "the time between checkpoints", OPTION_REAL, 0, INFINITY},
    [OPTION_RESUME] = {"resume", "", "", "false", "solve",
                       "go on from the checkpoint, if there is one", OPTION_SWITCH, 0, 0},
    [OPTION_SENSITIVITY] = {"sensitivity", "", "", "false", "solve",
                            "shadow prices, reduced costs and ranges of an LP", OPTION_SWITCH, 0,
                            0},
    [OPTION_OPENING_CYCLES] = {"opening-cycles", "", "N", "1", SOLVERS,
                               "the most cycles that `cycle` runs before its exchanges",
                               OPTION_WHOLE, 0, 1e6},
    [OPTION_TRACE] = {"trace", "", "FILE.csv", "", "solve", "write a line for each step",
                      OPTION_WORD, 0, 0},
    [OPTION_AXES] = {"axes", "", "X[,Y]", "", "plot report",
                     "the variables to draw, by name or number; by default the first two",
                     OPTION_WORD, 0, 0},
    [OPTION_WINDOW] = {"window", "", "LOW:HIGH[,LOW:HIGH]", "", "plot report",
                       "the range to draw, across and up", OPTION_WORD, 0, 0},
    [OPTION_RELAX] = {"relax", "", "", "false", SOLVERS " verify convert", "ignore integrality",
                      OPTION_SWITCH, 0, 0},
    [OPTION_READ_MODE] = {"read-mode", "", "MODE", "auto", SOLVERS " verify inspect convert",
                          "how the rows of an HDF5 file reach memory", OPTION_WORD, 0, 0},
    [OPTION_KERNEL] = {"kernel", "", "K", "auto", SOLVERS " verify",
                       "the vector instructions of the sweep", OPTION_WORD, 0, 0},
    [OPTION_QUIET] = {"quiet", "q", "", "false", SOLVERS " verify inspect convert generate",
                      "no progress and no notes", OPTION_SWITCH, 0, 0},
    [OPTION_DUAL] = {"dual", "", "", "false", "convert", "write the dual of an LP or a convex QP",
                     OPTION_SWITCH, 0, 0},
    [OPTION_SEED] = {"seed", "", "N", "0", "generate", "which problem of the family", OPTION_WHOLE,
                     0, 1e15},
    [OPTION_NO_START] = {"no-start", "", "", "false", "generate", "leave out the start point",
                         OPTION_SWITCH, 0, 0},
};

const struct option_entry *option_entry(int64_t index) {
    return index >= 0 && index < OPTION_COUNT ? &table[index] : NULL;
}

const char *option_name(int64_t index) {
    return option_entry(index) ? table[index].name : NULL;
}

static bool same_name(const char *given, const char *name) {
    while (*name && (*given == *name || (*given == '_' && *name == '-'))) {
        given++;
        name++;
    }
    return !*given && !*name;
}

int64_t option_find(const char *name) {
    for (int64_t i = 0; i < OPTION_COUNT; i++)
        if (same_name(name, table[i].name))
            return i;
    return -1;
}

static success check_number(const struct option_entry *entry, const char *value,
                            struct error *error) {
    const char *end = NULL;
    double number = number_from_text(value, &end);
    bool whole = entry->kind == OPTION_WHOLE;
    if (end != value && !*end && number >= entry->least && number <= entry->most &&
        (!whole || number == floor(number)))
        return OK;
    const char *noun = whole ? "a whole number" : "a number";
    if (isinf(entry->most))
        return FAIL(error, WEDGE_ERROR_ARGUMENT, "%s takes %s from %g up, not '%s'", entry->name,
                    noun, entry->least, value);
    return FAIL(error, WEDGE_ERROR_ARGUMENT, "%s takes %s from %g to %g, not '%s'", entry->name,
                noun, entry->least, entry->most, value);
}

static success check_value(const struct option_entry *entry, const char *value,
                           struct error *error) {
    if (entry->kind == OPTION_WORD)
        return *value || FAIL(error, WEDGE_ERROR_ARGUMENT, "%s needs a value", entry->name);
    if (entry->kind != OPTION_SWITCH)
        return check_number(entry, value, error);
    return strcmp(value, "true") == 0 || strcmp(value, "false") == 0 ||
           FAIL(error, WEDGE_ERROR_ARGUMENT, "%s takes true or false, not '%s'", entry->name,
                value);
}

success options_set(struct options *options, enum option option, const char *value,
                    struct error *error) {
    char *copy = NULL;
    if (value) {
        TRY(check_value(&table[option], value, error));
        copy = strdup(value);
        if (!copy)
            return FAIL(error, WEDGE_ERROR_MEMORY, "out of memory for an option");
    }
    free(options->values[option]);
    options->values[option] = copy;
    return OK;
}

const char *options_text(const struct options *options, enum option option) {
    return options->values[option] ? options->values[option] : table[option].initial;
}

double options_number(const struct options *options, enum option option) {
    const char *text = options_text(options, option), *end = NULL;
    return *text ? number_from_text(text, &end) : INFINITY;
}

bool options_switch(const struct options *options, enum option option) {
    return strcmp(options_text(options, option), "true") == 0;
}

void options_free(struct options *options) {
    for (int i = 0; i < OPTION_COUNT; i++)
        free(options->values[i]);
    *options = (struct options){0};
}
