/* The ranks that work on a problem together. Every function here but comm_own_range is
 * collective. */
#pragma once

#include "core/memory.h"

struct comm {
    MPI_Comm communicator;
    int rank, size;
    int neighbours; /* ranks on this machine, this one included */
    struct error *error;
    struct interrupt *interrupt; /* NULL if nothing can interrupt it */
};

success comm_create(struct comm *comm, MPI_Comm communicator, struct error *error);
void comm_free(struct comm *comm);

/* Turns a failed MPI call into an error. */
success comm_check(const struct comm *comm, int result, const char *call);

/* Whether no rank has an error. Otherwise every rank takes the error of the lowest one that has. */
success comm_share_error(const struct comm *comm);

/* Joins the ranks after local work whose outcome is `ok`, so that they all go on or all leave. */
static inline success comm_agree(const struct comm *comm, success ok) {
    return comm_share_error(comm) && ok;
}

/* From rank 0. */
success comm_broadcast(const struct comm *comm, void *items, int64_t count, size_t size);

/* In place. comm_sum depends on the number of ranks in its last bits, so the cycle methods may not
 * use it. */
success comm_sum_counts(const struct comm *comm, int64_t *counts, int64_t count);
success comm_min_counts(const struct comm *comm, int64_t *counts, int64_t count);
success comm_sum(const struct comm *comm, double *values, int64_t count);
success comm_max(const struct comm *comm, double *values, int64_t count);
success comm_any(const struct comm *comm, bool *flag);

/* One MPI_Allreduce of a record of whole 8-byte words, in place. `merge` must be commutative. */
success comm_allreduce(const struct comm *comm, void *record, size_t size,
                       MPI_User_function *merge);

/* Numbers the items of all ranks in the order of the ranks. */
success comm_number(const struct comm *comm, int64_t own, int64_t *first, int64_t *total);

/* Appends the `own` items of each other rank to those of rank 0, which must have room for all. */
success comm_collect(const struct comm *comm, void *items, int64_t own, size_t size);

/* This rank's even share of `total` items. */
struct range comm_own_range(const struct comm *comm, int64_t total);
