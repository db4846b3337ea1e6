/* How a method saves its state for a checkpoint, and gets it back on a resume. */
#pragma once

#include "model/archive.h"
#include "run/run.h"

/* Lists a state in an archive, which is either being saved or being loaded. */
typedef success state_function(struct archive *archive, void *state);

/* What the solve around a method provides when a checkpoint is asked for. */
struct checkpointer {
    struct archive loaded; /* empty unless this method is being resumed */
    struct archive saved;  /* the last safe point */
    double interval, last_write, last_save;
    int64_t saves;
    void (*write)(void *user); /* writes `saved`; a failure is only a warning */
    void *user;
};

/* Whether there is a state to go on from. */
bool run_is_resumed(const struct run *run);

/* Sets the counts to those of the safe point; the solve does this before the method begins. */
success run_restore_counts(struct run *run);

/* Loads the state, if the run is resumed. */
success run_restore(struct run *run, state_function *archive_state, void *state);

/* Marks a safe point: copies the state, and writes it if a checkpoint is due. A run that stops
 * writes the last copy. Costs nothing without a checkpoint. */
success run_save(struct run *run, state_function *archive_state, void *state);

/* For a state that is too large to copy often: save when this says so, and once more on a stop. */
bool run_save_is_due(const struct run *run);

/* After a stop between safe points: whether to save the unfinished work, though the path will then
 * differ from an unbroken run's. It is so if much would be lost, or if resumes are getting nowhere.
 */
bool run_should_save_midway(const struct run *run);

/* Sets x to the point of `start`, else to the problem's own, else to zero; then moves it within the
 * bounds. */
void run_starting_point(struct run *run, double *x);
