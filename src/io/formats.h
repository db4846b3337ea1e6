/* The one table of file formats. */
#pragma once

#include "io/input.h"
#include "model/solution.h"

/* Collective. Chooses the format by the file's content, or else by its name. */
bool format_read_problem(const struct input *input);

/* Chooses the format by the name. The solution must have its names for all but HDF5. */
bool format_write_solution(const struct solution *solution, const char *path, struct error *error);

/* Fails if format_write_solution could not write there. */
bool format_check_solution_path(const char *path, struct error *error);
