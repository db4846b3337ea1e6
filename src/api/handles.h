/* What the public handles hold. */
#pragma once

#include "model/problem.h"
#include "model/solution.h"
#include "run/context.h"

struct wedge_problem {
    wedge_context *context;
    struct problem problem;
    double read_seconds; /* which the first solve accounts for */
    struct text description;
};

struct wedge_solution {
    wedge_context *context;
    struct solution solution;
    struct text json;
};

/* Every public call that can fail begins here, */
static inline struct error *call_begin(wedge_context *context) {
    error_clear(&context->error);
    return &context->error;
}

/* and a collective one ends here, with the same result on every rank. */
static inline wedge_error call_end(wedge_context *context, success ok) {
    comm_agree(&context->comm, ok);
    return context->error.code;
}

/* Collective. Allocates a zeroed handle on every rank, or on none. */
void *handle_allocate(wedge_context *context, size_t size);

/* Collective. NULL on failure. */
wedge_solution *solution_handle_create(wedge_context *context);
