/* The one table of file formats. */
#pragma once

#include "io/export.h"
#include "io/input.h"
#include "model/solution.h"

/* Collective. Chooses the format by the file's content, or else by its name. */
success format_read_problem(const struct input *input);

/* Fails unless the name ends in a format that format_write_problem can write. */
success format_check_problem_path(const char *path, struct error *error);

success format_write_problem(const struct export *export);

/* Chooses the format by the name. The solution must have its names for all but HDF5. */
success format_write_solution(const struct solution *solution, const char *path,
                              struct error *error);

/* Fails if format_write_solution could not write there. */
success format_check_solution_path(const char *path, struct error *error);
