/* For work on a list of rows that rank 0 holds, while the other rows stay where they are. Every
 * function is collective, and every rank must have the list and the vectors. The results do not
 * depend on the number of ranks. */
#pragma once

#include "comm/comm.h"
#include "model/problem.h"
#include "model/program.h"

struct row_numbers {
    int64_t *rows; /* ascending; the owner frees it with free() */
    int64_t count, capacity;
};

/* Sets the rows of rank 0's program; the other ranks pass NULL. */
bool listed_gather(const struct comm *comm, const struct problem *problem,
                   const struct row_numbers *list, struct program *program);

/* Adds up to `most` of the other rows: those that a point violates furthest, by more than
 * `tolerance` times 1 + |a|'|x|, or that a ray leaves fastest. */
struct listed_trial {
    const double *vector;
    bool is_ray;
    double tolerance;
};

bool listed_add_violated(const struct comm *comm, const struct problem *problem,
                         struct listed_trial trial, int64_t most, struct row_numbers *list);

/* For each of `count` directions, n numbers each: shortens steps[2k] and steps[2k + 1] to how far x
 * can go against and along direction k within the other rows. */
bool listed_shorten_steps(const struct comm *comm, const struct problem *problem,
                          const struct row_numbers *list, const double *x, int64_t count,
                          const double *directions, double *steps);
