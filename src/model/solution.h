/* A solution as plain data. Until the verifier has passed it, its status is only a claim. */
#pragma once

#include "core/memory.h"
#include "model/entries.h"
#include "model/history.h"
#include "model/names.h"

enum { REASON_SIZE = 512, LABEL_SIZE = 32 };

/* Holds no pointer, so it can be broadcast as it is. An unknown number is NaN. */
struct summary {
    wedge_status status;
    bool feasible;
    char scope[LABEL_SIZE], method[LABEL_SIZE], linear_algebra[LABEL_SIZE], reason[REASON_SIZE];
    double objective, bound;
    double primal, dual, complementarity;
    int64_t rows, columns, ranks;
    int64_t sweeps, cycles, steps, nodes, evaluations;
    double read_seconds, solve_seconds, write_seconds;
};

/* A cost or a limit, and how low and how high it may be while the optimal basis holds. All three
 * are NaN for the limit of something that has none. */
struct stable_range {
    double given, least, most;
};

enum { RANGE_NUMBERS = sizeof(struct stable_range) / sizeof(double) };

struct ranges {
    struct stable_range *costs, *bounds; /* by column; NULL if the solution has no ranges */
    int64_t row_count;
    int64_t *rows; /* ascending */
    struct stable_range *limits;
    double *activities;
    struct names row_names;
};

struct solution {
    struct arena arena;
    struct summary summary;
    bool has_point, has_multipliers, has_ray;
    double *x, *z, *ray;

    /* The rows whose multiplier is not zero, ascending, with their y and their value at x. */
    int64_t binding_count;
    int64_t *binding_rows;
    double *multipliers, *activities;

    struct ranges ranges;
    struct history history;                   /* on rank 0 */
    struct names column_names, binding_names; /* empty until a problem has given them */
};

enum field_kind { FIELD_STATUS, FIELD_TEXT, FIELD_FLAG, FIELD_NUMBER, FIELD_COUNT };

/* One key of the summary. A dot nests it in JSON. */
struct field {
    const char *key;
    enum field_kind kind;
    size_t offset, size;
};

/* NULL past the last. */
const struct field *summary_field(int64_t index);
const struct field *summary_find(const char *key);

/* NaN, or NULL, for a field of the other kind. */
double summary_number(const struct summary *summary, const struct field *field);
const char *summary_text(const struct summary *summary, const struct field *field);
void summary_set_number(struct summary *summary, const struct field *field, double value);

/* False for a status that does not exist. */
bool summary_set_text(struct summary *summary, const struct field *field, const char *text);

const char *status_name(int64_t status);

/* A failed solution with no vectors yet. */
struct solution solution_empty(struct error *error);
success solution_set_columns(struct solution *solution, int64_t columns);
success solution_reserve_binding(struct solution *solution, int64_t count);
success solution_reserve_ranges(struct solution *solution, int64_t rows);

/* In an ascending list; -1 if it is not there. */
int64_t position_of_row(int64_t row, const int64_t *rows, int64_t count);

/* The multiplier of any row. */
double solution_multiplier(const struct solution *solution, int64_t row);

/* Takes the binding rows from the entries of a column, which it merges. */
success solution_set_binding(struct solution *solution, struct entries *multipliers);

void solution_conclude(struct solution *solution, wedge_status status, const char *format, ...)
    PRINTF_LIKE(3, 4);
void solution_free(struct solution *solution);
