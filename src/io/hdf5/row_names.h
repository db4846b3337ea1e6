#pragma once

#include "io/hdf5/dataset.h"
#include "model/problem.h"

/* Lets the problem look up its rows' names in this dataset, which stays open until it is freed. */
bool row_names_attach(struct file *file, const struct dataset *names, struct problem *problem);
