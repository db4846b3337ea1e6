/* The path in a checkpoint. A whole program keeps its whole iterate. One whose rows are spread
 * keeps only x and mu, so that the size of the checkpoint depends on neither the rows nor the
 * ranks. */
#pragma once

#include "engines/ipm/path.h"
#include "run/saved_state.h"

/* For rank 0. */
success central_path_save(struct run *run, struct central_path *path);

/* Collective; `run` is NULL on the ranks but 0. Begins the path where the checkpoint left it, or
 * else afresh, near the run's start. */
success central_path_begin_run(struct run *run, struct central_path *path);
