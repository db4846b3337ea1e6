/* The ranks that work on a problem together. Every function here but team_share is collective. */
#pragma once

#include "core/error.h"

struct team {
    MPI_Comm communicator;
    int rank, size;
    int neighbours; /* ranks on this machine, this one included */
    struct error *error;
    struct alarm *alarm; /* NULL if nothing can interrupt it */
};

struct range {
    int64_t first, count;
};

bool team_create(struct team *team, MPI_Comm communicator, struct error *error);
void team_free(struct team *team);

/* Turns a failed MPI call into an error. */
bool team_check(const struct team *team, int result, const char *call);

/* Whether no rank has an error. Otherwise every rank takes the error of the lowest one that has. */
bool team_share_error(const struct team *team);

/* Joins the ranks after local work whose outcome is `ok`, so that they all go on or all leave. */
static inline bool team_agree(const struct team *team, bool ok) {
    return team_share_error(team) && ok;
}

/* From rank 0. */
bool team_broadcast(const struct team *team, void *items, int64_t count, size_t size);

/* In place. team_sum depends on the number of ranks in its last bits, so the cycle methods may not
 * use it. */
bool team_sum_counts(const struct team *team, int64_t *counts, int64_t count);
bool team_least_counts(const struct team *team, int64_t *counts, int64_t count);
bool team_sum(const struct team *team, double *values, int64_t count);
bool team_largest(const struct team *team, double *values, int64_t count);
bool team_any(const struct team *team, bool *flag);

/* Numbers the items of all ranks in the order of the ranks. */
bool team_number(const struct team *team, int64_t own, int64_t *first, int64_t *total);

/* Brings `own` numbers from each rank to rank 0, which needs room for 2 x size ints in `layout`. */
bool team_gather(const struct team *team, double *values, int64_t own, int *layout);

/* Appends the `own` items of each other rank to those of rank 0, which must have room for all. */
bool team_collect(const struct team *team, void *items, int64_t own, size_t size);

/* This rank's even share of `total` items. */
struct range team_share(const struct team *team, int64_t total);
