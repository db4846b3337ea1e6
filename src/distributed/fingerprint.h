/* A hash of a problem's content that is the same however the rows are shared out. */
#pragma once

#include "comm/comm.h"
#include "model/problem.h"

struct fingerprint {
    char digits[33]; /* 128 bits, in hexadecimal */
};

/* Collective; one pass over the rows. It covers everything but the names of rows and what lies
 * behind a callback, and with `is_relaxed` leaves out integrality. */
success fingerprint_problem(const struct comm *comm, const struct problem *problem, bool is_relaxed,
                            struct fingerprint *fingerprint);
