/* The bounds of the variables as a search tightens and restores them, and their propagation through
 * the rows (Savelsbergh, 1994). */
#pragma once

#include "model/program.h"

struct bound {
    int32_t column;
    bool is_upper;
    double value;
};

/* The range of a row over the bounds: its finite terms, and how many are infinite. */
struct activity {
    double least, most;
    int32_t least_infinite, most_infinite;
    double widest; /* the largest range of one term */
};

struct domain {
    struct arena arena; /* if it fails, the domain is also empty */
    const struct program *program;
    double *lower, *upper;
    bool is_empty;
    struct bound *trail; /* the bounds that were replaced, oldest first */
    int64_t length, capacity;
    struct activity *activities; /* updated as bounds move, and only trusted to skip a row */
    int64_t *queue, queue_start, queue_count;
    bool *queued;
    int64_t work; /* entries visited */
};

/* Starts from the program's bounds, made whole for integer variables, with every row still to be
 * propagated. The caller frees the domain, also after a failure. */
success domain_create(struct domain *domain, const struct program *program, struct error *error);
void domain_free(struct domain *domain);

/* Each returns whether the domain may still hold a point. */
bool domain_tighten(struct domain *domain, struct bound bound);
bool domain_propagate(struct domain *domain);

static inline bool domain_impose(struct domain *domain, struct bound bound) {
    return domain_tighten(domain, bound) && domain_propagate(domain);
}

static inline bool domain_fix(struct domain *domain, int32_t column, double value) {
    return domain_tighten(domain, (struct bound){column, false, value}) &&
           domain_impose(domain, (struct bound){column, true, value});
}

/* Goes back to an earlier length of the trail, at which the domain was not empty. */
void domain_undo(struct domain *domain, int64_t length);

/* How many rows a move of the variable can violate. */
int64_t count_locks(const struct program *program, int64_t column, bool is_up);

static inline bool domain_is_fixed(const struct domain *domain, int64_t column) {
    return domain->lower[column] == domain->upper[column];
}

static inline struct bound at_most(int64_t column, double value) {
    return (struct bound){(int32_t)column, true, value};
}

static inline struct bound at_least(int64_t column, double value) {
    return (struct bound){(int32_t)column, false, value};
}

/* The other branch of an integer variable. */
static inline struct bound bound_opposite(struct bound bound) {
    return (struct bound){bound.column, !bound.is_upper, bound.value + (bound.is_upper ? 1 : -1)};
}
