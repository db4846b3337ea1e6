#include "driver/checkpoint.h"

#include "core/clock.h"
#include "io/output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void checkpoint_write(struct checkpoint *checkpoint) {
    const struct summary *summary = checkpoint->summary;
    const struct checkpointer *checkpointer = &checkpoint->checkpointer;
    struct checkpoint_label *label = &checkpoint->label;
    struct error error = {0};
    snprintf(label->method, sizeof label->method, "%s", summary->method);
    label->sweeps = summary->sweeps;
    label->steps = summary->steps;
    label->nodes = summary->nodes;
    const struct archive *state =
        checkpointer->saved.count > 0 ? &checkpointer->saved : &checkpointer->loaded;
    bool fails = !checkpoint_file_write(checkpoint->path, label, state, &error);
    if (fails && !checkpoint->is_failing)
        log_line(&checkpoint->context->log, WEDGE_WARNING,
                 "the checkpoint was not saved, and any earlier one is unchanged: %s",
                 error.message);
    checkpoint->is_failing = fails;
}

static void write_when_due(void *checkpoint) {
    checkpoint_write(checkpoint);
}

/* A full disk may have room again by the time of a write. */
static success check_writable(const char *path, struct error *error) {
    struct error cause = {0};
    struct output output;
    if (output_open(&output, path, &cause))
        output_finish(&output, false);
    return cause.code != WEDGE_ERROR_ARGUMENT || FAIL(error, cause.code, "%s", cause.message);
}

static success resume(struct checkpoint *checkpoint) {
    wedge_context *context = checkpoint->context;
    struct checkpoint_label stored = {0};
    if (access(checkpoint->path, F_OK) != 0 && errno == ENOENT) {
        log_line(&context->log, WEDGE_NOTE, "%s: there is no checkpoint yet; starting afresh",
                 checkpoint->path);
        return OK;
    }
    TRY(checkpoint_file_read(checkpoint->path, &stored, &checkpoint->checkpointer.loaded,
                             &context->error));
    if (strcmp(stored.fingerprint.digits, checkpoint->label.fingerprint.digits) != 0)
        return FAIL_INPUT(&context->error,
                          "%s: this checkpoint belongs to another problem, or the problem has "
                          "changed: its fingerprint is %s, not %s",
                          checkpoint->path, stored.fingerprint.digits,
                          checkpoint->label.fingerprint.digits);
    checkpoint->label = stored;
    checkpoint->checkpointer.loaded.is_loading = true;
    return OK;
}

success checkpoint_open(struct checkpoint *checkpoint, wedge_context *context,
                        const struct problem *problem, const struct summary *summary) {
    const struct options *options = &context->options;
    const struct comm *comm = &context->comm;
    const char *path = options_text(options, OPTION_CHECKPOINT);
    bool resumes = options_switch(options, OPTION_RESUME);
    struct archive empty = {.arena = {.error = &context->error}};
    *checkpoint = (struct checkpoint){
        .context = context,
        .path = *path ? path : NULL,
        .summary = summary,
        .checkpointer = {.loaded = empty,
                         .saved = empty,
                         .interval = options_number(options, OPTION_CHECKPOINT_EVERY),
                         .last_write = clock_seconds(),
                         .write = write_when_due,
                         .user = checkpoint}};
    if (!*path)
        return !resumes ||
               FAIL(&context->error, WEDGE_ERROR_ARGUMENT, "--resume needs --checkpoint FILE");
    TRY(comm_agree(comm, comm->rank != 0 || check_writable(path, &context->error)));
    TRY(fingerprint_problem(comm, problem, options_switch(options, OPTION_RELAX),
                            &checkpoint->label.fingerprint));
    TRY(comm_agree(comm, comm->rank != 0 || !resumes || resume(checkpoint)));
    if (comm->rank == 0)
        output_remove_leftovers(path);
    return OK;
}

void checkpoint_forget(struct checkpoint *checkpoint) {
    archive_clear(&checkpoint->checkpointer.loaded);
    archive_clear(&checkpoint->checkpointer.saved);
}
