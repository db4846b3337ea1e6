/* Lets rank 0 run a method as sequential code. Each of its calls broadcasts a command; every rank
 * runs that command on its own rows; a reduction brings the answer back. */
#pragma once

#include "model/program.h"
#include "sweep/column_sizes.h"

/* Collective code of a method's own, which needs more of the ranks than the commands give. */
typedef success collective_function(const struct comm *comm, const struct problem *problem);

struct sweeper {
    struct arena arena;
    const struct comm *comm;
    struct local_sweep local;
    int64_t *blockers;                 /* room for the sides of one sweep's */
    int64_t *numbers, number_capacity; /* of the sides or rows that a command names */

    struct column_sizes column_sizes;
    int64_t *bins;
    collective_function *on_other_ranks;
};

/* Collective. The caller frees the sweeper, also after a failure. */
success sweeper_create(struct sweeper *sweeper, const struct comm *comm,
                       const struct problem *problem, kernel_function *kernel,
                       int64_t most_blockers);
void sweeper_free(struct sweeper *sweeper);

/* Collective. Every rank but 0 serves commands in here, until rank 0 has none left and joins
 * them. */
success sweeper_join(struct sweeper *sweeper);

/* The rest is for rank 0. */

/* Sends every other rank into `on_other_ranks`, and returns. Rank 0 must then make the same
 * collective calls as they do, until they come back to serve. */
success sweeper_run_on_all_ranks(struct sweeper *sweeper);

/* Sets the program's rows to those of all ranks. */
success sweeper_gather(struct sweeper *sweeper, struct program *program);

/* Fills the sweeper's `column_sizes`, for the shifts that are there. */
success sweeper_measure_columns(struct sweeper *sweeper, struct subset subset);

/* Sets the column scale by which distances are measured. Call it before any sweep. */
success sweeper_set_scale(struct sweeper *sweeper, const double *scale);

/* `listed` holds sweep->listed_count sides in any order. The results last until the next sweep. */
success sweeper_sweep(struct sweeper *sweeper, const struct sweep *sweep, const double *anchor,
                      const double *target, const int64_t *listed,
                      const struct sweep_result **result);

/* Counts the rows of a subset by their distance from the target; see local_sweep_histogram. */
success sweeper_histogram(struct sweeper *sweeper, const struct sweep *sweep, const double *target,
                          const int64_t **bins);

/* Appends these rows to the set, in the order given; see gather_rows. */
success sweeper_fetch(struct sweeper *sweeper, int64_t count, const int64_t *numbers,
                      struct row_set *rows);
