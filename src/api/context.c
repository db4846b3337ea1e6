/* The public functions on contexts, options and progress. */
#include "api/handles.h"
#include "engines/descent/direction/direction.h"
#include "engines/descent/line_search/search.h"
#include "io/hdf5/hdf5_format.h"
#include "methods/interior_point/linear_algebra.h"
#include "methods/method.h"
#include "methods/nonlinear/hessian.h"
#include "rows/batch.h"

#include <stdlib.h>
#include <string.h>

#define AS_TEXT(number) #number
#define VERSION_TEXT(major, minor, patch) AS_TEXT(major) "." AS_TEXT(minor) "." AS_TEXT(patch)

const char *wedge_version(void) {
    return VERSION_TEXT(WEDGE_VERSION_MAJOR, WEDGE_VERSION_MINOR, WEDGE_VERSION_PATCH);
}

static void *allocate_together(const struct comm *comm, size_t size) {
    void *handle = calloc(1, size);
    if (comm_agree(comm, handle || FAIL(comm->error, WEDGE_ERROR_MEMORY, "out of memory")))
        return handle;
    free(handle);
    return NULL;
}

void *handle_allocate(wedge_context *context, size_t size) {
    return allocate_together(&context->comm, size);
}

wedge_error wedge_context_create(MPI_Comm communicator, wedge_context **context) {
    struct error error = {0};
    struct comm comm;
    *context = comm_create(&comm, communicator, &error) ? allocate_together(&comm, sizeof **context)
                                                        : NULL;
    if (!*context) {
        comm_free(&comm);
        return error.code;
    }
    (*context)->comm = comm;
    (*context)->comm.error = &(*context)->error;
    (*context)->comm.interrupt = &(*context)->interrupt;
    return WEDGE_OK;
}

void wedge_context_free(wedge_context *context) {
    if (!context)
        return;
    interrupt_reset(&context->comm);
    options_free(&context->options);
    comm_free(&context->comm);
    free(context);
}

const char *wedge_context_message(const wedge_context *context) {
    return context->error.message;
}

void wedge_context_set_log(wedge_context *context, wedge_log_function *log, void *user) {
    context->log = (struct log){context->comm.rank == 0 ? log : NULL, user};
}

void wedge_context_set_progress(wedge_context *context, wedge_progress_function *progress,
                                void *user) {
    context->progress = progress;
    context->progress_user = user;
}

void wedge_context_interrupt(wedge_context *context) {
    atomic_store(&context->interrupt.is_raised, true);
}

double wedge_progress_number(const wedge_progress *progress, const char *key) {
    const struct {
        const char *key;
        double value;
    } numbers[] = {
        {"sweeps", (double)progress->sweeps}, {"steps", (double)progress->steps},
        {"nodes", (double)progress->nodes},   {"objective", progress->objective},
        {"bound", progress->bound},           {"listed_rows", (double)progress->listed_rows},
        {"seconds", progress->seconds}};
    for (int64_t i = 0; i < COUNT_OF(numbers); i++)
        if (strcmp(key, numbers[i].key) == 0)
            return numbers[i].value;
    return NAN;
}

/* The values of these options come from the tables of the layers that act on them. */
static word_list *choices_of(int64_t option) {
    static word_list *const choices[OPTION_COUNT] = {[OPTION_METHOD] = method_name,
                                                     [OPTION_DIRECTION] = direction_name,
                                                     [OPTION_LINE_SEARCH] = line_search_name,
                                                     [OPTION_HESSIAN] = hessian_name,
                                                     [OPTION_LINEAR_ALGEBRA] = linear_algebra_name,
                                                     [OPTION_READ_MODE] = hdf5_read_mode_name,
                                                     [OPTION_KERNEL] = kernel_name};
    return option >= 0 ? choices[option] : NULL;
}

wedge_error wedge_option_set(wedge_context *context, const char *name, const char *value) {
    struct error *error = call_begin(context);
    int64_t option = option_find(name);
    word_list *choices = choices_of(option);
    if (option < 0)
        error_set(error, WEDGE_ERROR_ARGUMENT, "unknown option '%s'; the nearest is '--%s'", name,
                  nearest_word(name + strspn(name, "-"), option_name));
    else if (value && choices && find_word(value, choices) < 0)
        fail_unknown_word(error, option_name(option), value, choices);
    else
        options_set(&context->options, (enum option)option, value, error);
    return error->code;
}

const char *wedge_option_get(const wedge_context *context, const char *name) {
    int64_t option = option_find(name);
    return option >= 0 ? options_text(&context->options, (enum option)option) : NULL;
}

const char *wedge_option_describe(int64_t index, wedge_option_field field) {
    const struct option_entry *entry = option_entry(index);
    if (!entry)
        return NULL;
    const char *fields[] = {entry->name,    entry->letter, entry->argument,
                            entry->initial, entry->help,   entry->commands};
    return (int64_t)field < COUNT_OF(fields) ? fields[field] : NULL;
}

const char *wedge_option_choice(const char *name, int64_t index) {
    word_list *choices = choices_of(option_find(name));
    return choices && index >= 0 ? choices(index) : NULL;
}
