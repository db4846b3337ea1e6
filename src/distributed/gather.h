/* The one way in which rows travel to rank 0. */
#pragma once

#include "comm/comm.h"
#include "model/program.h"

/* `count` rows: those in `numbers`, in any order, or if that is NULL those from `first` on. */
struct row_request {
    int64_t count, first;
    const int64_t *numbers;
    struct range columns; /* the entries in other columns are left out */
};

/* Collective; every rank passes the same request. Appends the rows to rank 0's set, with their
 * columns ascending, repeats added up and zeros dropped. Rank 0 alone may fail at that, so the
 * caller has the ranks agree. With a NULL `comm`, this rank holds every row. */
success gather_rows(const struct comm *comm, const struct problem *problem,
                    struct row_request request, struct row_set *rows);

/* The most rows, and the most non-zeros, that one rank will take as a whole problem. */
enum { MOST_GATHERED = 500000000 };

/* Collective. Makes all rows those of rank 0's program; the other ranks pass NULL. */
success gather_program(const struct comm *comm, const struct problem *problem,
                       struct program *program);
