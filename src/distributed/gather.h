/* Brings all rows to rank 0, for the methods that work on the whole matrix. */
#pragma once

#include "comm/comm.h"
#include "model/program.h"

/* The most rows, and the most non-zeros, that one rank will take. */
enum { MOST_GATHERED = 500000000 };

/* Collective. Sets the rows of rank 0's program; the other ranks pass NULL. */
bool gather_rows(const struct comm *comm, const struct problem *problem, struct program *program);
