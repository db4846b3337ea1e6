/* Problems and solutions in HDF5. docs/reference/formats.md gives the layouts. */
#pragma once

#include "io/export.h"
#include "io/input.h"
#include "model/family.h"
#include "model/solution.h"

enum { PROBLEM_FORMAT = 1, SOLUTION_FORMAT = 1 };

/* Optional: any use starts the library, and reports a failure to. */
void hdf5_start(void);

bool hdf5_recognizes(const char *path);

/* Collective. */
success hdf5_read_problem(const struct input *input);

success hdf5_write_problem(const struct export *export);

/* Collective. Each rank makes and writes its own rows. */
success hdf5_write_instance(const struct comm *comm, const struct instance *instance,
                            const char *path);

success hdf5_encode_solution(const struct solution *solution, struct text *bytes);

/* Fills an empty solution. */
success hdf5_read_solution(const char *path, struct solution *solution, struct error *error);

/* The values of the option `read-mode`; NULL past the last. */
const char *hdf5_read_mode_name(int64_t index);
