/* The one table of methods. */
#pragma once

#include "method/run.h"

struct method {
    const char *name, *linear_algebra;
    /* Fails, saying why, if the method cannot take the problem. */
    bool (*takes)(const struct problem *problem, const struct options *options,
                  struct error *error);
    /* The most blockers that one of its sweeps asks for. */
    int64_t (*most_blockers)(int64_t columns);
    bool (*solve)(struct run *run);
};

/* "auto", then the methods; NULL past the last. */
const char *method_name(int64_t index);

/* The method that the options name; for "auto", the first that takes the problem. */
bool method_choose(const struct problem *problem, const struct options *options,
                   const struct method **method, struct error *error);
