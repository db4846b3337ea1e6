/* The libFuzzer target of a text format; run.sh builds it once for each, naming the format in
 * FUZZ_FORMAT. Any input must be refused with a message or give a sound problem, which must
 * read back the same when it is written. */
#include "distributed/validation.h"
#include "io/lp/lp.h"
#include "io/model_file/model_file.h"
#include "io/mps/mps.h"

#include <sanitizer/lsan_interface.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifndef FUZZ_FORMAT
#define FUZZ_FORMAT "mps"
#endif

static struct error error;
static struct comm comm;
static struct output scratch = {.path = scratch.target, .error = &error};

static void require(bool holds, const char *what) {
    if (holds)
        return;
    fprintf(stderr, "not so: %s\n%s\n", what, error.message);
    abort();
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    __lsan_disable(); /* Open MPI keeps what it allocates at start-up */
    require(MPI_Init(count, arguments) == MPI_SUCCESS && comm_create(&comm, MPI_COMM_SELF, &error),
            "MPI starts");
    __lsan_enable();
    scratch.descriptor = (int)syscall(SYS_memfd_create, "input", 0);
    require(scratch.descriptor >= 0, "there is a temporary file");
    snprintf(scratch.target, sizeof scratch.target, "/proc/self/fd/%d", scratch.descriptor);
    return 0;
}

static void check_problem(const struct problem *problem) {
    struct limit_counts found;
    struct names names = {0};
    require(validate_coefficients(&comm, problem), "the coefficients are finite");
    require(validate_limits(&comm, problem, &found), "the limits are numbers");
    require(problem->own.count == problem->rows, "one rank holds all rows");
    for (int64_t j = 0; j < problem->columns; j++)
        require(isfinite(problem->linear[j]) && isfinite(problem->start[j]) &&
                    problem->lower[j] < NO_LIMIT && problem->upper[j] > -NO_LIMIT,
                "the columns hold numbers");
    for (int64_t k = 0; k < problem->quadratic.count; k++)
        require(isfinite(problem->quadratic.items[k].value), "Q is finite");
    for (int64_t i = 0; i < problem->rows + problem->nonlinear_count; i++)
        require(problem_name_row(problem, i, &names), "each row has a name");
    names_free(&names);
}

static bool read_scratch(struct problem *problem) {
    *problem = (struct problem){.arena = {.error = &error}};
    struct input input = {.path = scratch.path,
                          .comm = &comm,
                          .log = &(struct log){0},
                          .problem = problem,
                          .error = &error};
    return strcmp(FUZZ_FORMAT, "mps") == 0  ? mps_read(&input)
           : strcmp(FUZZ_FORMAT, "lp") == 0 ? lp_read(&input)
                                            : model_file_read(&input);
}

static void empty_scratch(void) {
    require(ftruncate(scratch.descriptor, 0) == 0 && lseek(scratch.descriptor, 0, SEEK_SET) == 0,
            "the temporary file is emptied");
}

static bool write_scratch(const struct problem *problem) {
    struct row_stream rows = {.problem = problem, .rows = {.error = &error}};
    struct export export = {problem, &rows, false, &scratch, &(struct log){0}, &error};
    empty_scratch();
    bool ok = strcmp(FUZZ_FORMAT, "mps") == 0  ? mps_write(&export)
              : strcmp(FUZZ_FORMAT, "lp") == 0 ? lp_write(&export)
                                               : model_file_write(&export);
    row_set_free(&rows.rows);
    return ok;
}

static void compare(const struct problem *first, const struct problem *second) {
    require(
        first->rows == second->rows && first->columns == second->columns &&
            first->nonlinear_count == second->nonlinear_count &&
            (first->expression.count == 0 || first->expression.count == second->expression.count) &&
            first->maximize == second->maximize && first->offset == second->offset,
        "the problem reads back");
    for (int64_t j = 0; j < first->columns; j++)
        require(strcmp(first->column_names.items[j], second->column_names.items[j]) == 0 &&
                    first->linear[j] == second->linear[j] && first->lower[j] == second->lower[j] &&
                    first->upper[j] == second->upper[j] &&
                    first->integer[j] == second->integer[j] && first->start[j] == second->start[j],
                "the columns read back");
    struct row row;
    for (struct row_cursor at = {.store = &first->own}; store_next(&at);)
        require(store_find(&second->own, at.number, &row) && row.lower == at.row.lower &&
                    row.upper == at.row.upper,
                "the limits read back");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    struct problem problem, again = {0};
    error_clear(&error);
    empty_scratch();
    require(output_write_at(&scratch, bytes, (int64_t)count, 0), "the input is stored");
    if (read_scratch(&problem)) {
        check_problem(&problem);
        if (write_scratch(&problem)) {
            require(read_scratch(&again), "what is written can be read");
            compare(&problem, &again);
        }
    }
    require(error.code == WEDGE_OK || error.code == WEDGE_ERROR_INPUT ||
                error.code == WEDGE_ERROR_UNSUPPORTED,
            "a refusal blames the input");
    problem_free(&problem);
    problem_free(&again);
    return 0;
}
