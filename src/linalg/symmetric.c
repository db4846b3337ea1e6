#include "linalg/symmetric.h"

#include "comm/fortran.h"
#include "core/vector.h"
#include "linalg/fronts.h"

#include <dmumps_c.h>
#include <inttypes.h>
#include <stdlib.h>

/* MUMPS numbers its controls and results from 1. */
#define CONTROL(system, number) ((system)->mumps.icntl[(number)-1])
#define RESULT(system, number) ((system)->mumps.infog[(number)-1])

enum mumps_job { START = -1, END = -2, ANALYSE = 1, FACTOR = 2, SOLVE = 3 };
enum control {
    ERROR_STREAM = 1,
    WARNING_STREAM = 2,
    REPORT_STREAM = 3,
    VERBOSITY = 4,
    MATCHING = 6,
    ORDERING = 7,
    SCALING = 8,
    PAIRING = 12,
    SEQUENTIAL_ROOT = 13,
    SPARE_PERCENT = 14,
};
enum mumps_info { STATUS = 1, DETAIL = 2, NEGATIVE_PIVOTS = 12, MEGABYTES = 16 };
enum ordering { GIVEN_ORDER = 1, MINIMUM_FILL = 2 };
enum { GENERAL_SYMMETRIC = 2, EQUILIBRATE = 7, MOST_SPARE_PERCENT = 100000 };

static const double stable_threshold = 0.01;

struct symmetric {
    DMUMPS_STRUC_C mumps;
    struct arena arena;
    int64_t count; /* of the caller's values */
    bool is_started;
};

static int call(struct symmetric *system, enum mumps_job job) {
    system->mumps.job = job;
    dmumps_c(&system->mumps);
    return RESULT(system, STATUS);
}

static success check(const struct symmetric *system) {
    int status = RESULT(system, STATUS);
    if (status == -5 || status == -7 || status == -13)
        return FAIL(system->arena.error, WEDGE_ERROR_MEMORY,
                    "out of memory for the sparse factorization of order %d", system->mumps.n);
    return status >= 0 || FAIL(system->arena.error, WEDGE_ERROR_SYSTEM,
                               "MUMPS failed with code %d, %d", status, RESULT(system, DETAIL));
}

static success start(struct symmetric *system) {
    system->mumps.comm_fortran = fortran_handle_of_self();
    system->mumps.par = 1;
    system->mumps.sym = GENERAL_SYMMETRIC;
    call(system, START);
    TRY(check(system));
    system->is_started = true;
    CONTROL(system, ERROR_STREAM) = CONTROL(system, WARNING_STREAM) = -1;
    CONTROL(system, REPORT_STREAM) = -1;
    CONTROL(system, VERBOSITY) = 0;
    CONTROL(system, MATCHING) = 0; /* these two would tie the analysis to one set of values */
    CONTROL(system, PAIRING) = 1;
    CONTROL(system, ORDERING) = MINIMUM_FILL;
    CONTROL(system, SEQUENTIAL_ROOT) = 1; /* or the count of negative pivots is incomplete */
    return OK;
}

/* The triangle's entries are followed by zeros: the whole diagonal, since MUMPS refuses an empty
 * matrix, and then those that are given. */
static success analyse_pattern(struct symmetric *system, const struct sparse *triangle,
                               const struct entries *zeros) {
    DMUMPS_STRUC_C *mumps = &system->mumps;
    int64_t n = triangle->lines, count = system->count;
    arena_free(&system->arena);
    mumps->nnz = count + n + zeros->count;
    mumps->irn = arena_allocate(&system->arena, mumps->nnz, sizeof *mumps->irn);
    mumps->jcn = arena_allocate(&system->arena, mumps->nnz, sizeof *mumps->jcn);
    mumps->a = arena_vector(&system->arena, mumps->nnz);
    TRY(mumps->irn && mumps->jcn && mumps->a);
    for (int64_t i = 0; i < n; i++) {
        mumps->irn[count + i] = mumps->jcn[count + i] = (int)i + 1;
        for (int64_t k = triangle->starts[i]; k < triangle->starts[i + 1]; k++) {
            mumps->irn[k] = (int)i + 1;
            mumps->jcn[k] = triangle->indices[k] + 1;
        }
    }
    for (int64_t k = 0; k < zeros->count; k++) {
        mumps->irn[count + n + k] = (int)zeros->items[k].row + 1;
        mumps->jcn[count + n + k] = (int)zeros->items[k].column + 1;
    }
    call(system, ANALYSE);
    return check(system) && memory_check_fits(1e6 * RESULT(system, MEGABYTES), "the sparse factor",
                                              system->arena.error);
}

/* The first analysis finds the order, and the second takes it with its small fronts joined. */
static success analyse(struct symmetric *system, const struct sparse *triangle) {
    DMUMPS_STRUC_C *mumps = &system->mumps;
    struct arena arena = {.error = system->arena.error};
    struct entries zeros = {0};
    mumps->n = (int)triangle->lines;
    system->count = sparse_count(triangle);
    if (mumps->n == 0)
        return OK;
    TRY(analyse_pattern(system, triangle, &zeros));
    CONTROL(system, ORDERING) = GIVEN_ORDER;
    mumps->perm_in = arena_copy(&arena, mumps->sym_perm, mumps->n, sizeof *mumps->perm_in);
    success ok = mumps->perm_in &&
                 join_small_fronts(triangle, mumps->perm_in, &zeros, arena.error) &&
                 analyse_pattern(system, triangle, &zeros);
    mumps->perm_in = NULL;
    entries_free(&zeros);
    arena_free(&arena);
    return ok;
}

struct symmetric *symmetric_create(const struct sparse *triangle, enum pivoting pivoting,
                                   struct error *error) {
    if (triangle->lines >= INT32_MAX) {
        error_set(error, WEDGE_ERROR_UNSUPPORTED, "too large: a sparse system of order %" PRId64,
                  triangle->lines);
        return NULL;
    }
    struct symmetric *system = calloc(1, sizeof *system);
    if (!system) {
        error_set(error, WEDGE_ERROR_MEMORY, "out of memory for a sparse system");
        return NULL;
    }
    system->arena.error = error;
    if (start(system)) {
        symmetric_set_pivoting(system, pivoting);
        if (analyse(system, triangle))
            return system;
    }
    symmetric_free(system);
    return NULL;
}

void symmetric_free(struct symmetric *system) {
    if (!system)
        return;
    if (system->is_started)
        call(system, END);
    arena_free(&system->arena);
    free(system);
}

void symmetric_set_pivoting(struct symmetric *system, enum pivoting pivoting) {
    system->mumps.cntl[0] = pivoting == PIVOTING_STABLE ? stable_threshold : 0;
    CONTROL(system, SCALING) = pivoting == PIVOTING_STABLE ? EQUILIBRATE : 0;
}

/* Delayed pivots make the factor larger than the analysis foresaw. */
static bool lacks_workspace(int status) {
    return status == -8 || status == -9 || status == -17 || status == -20;
}

success symmetric_factor(struct symmetric *system, const double *values, struct inertia *inertia) {
    int64_t count = system->count;
    *inertia = (struct inertia){.is_singular = !vector_is_finite(count, values)};
    if (inertia->is_singular || system->mumps.n == 0)
        return OK;
    vector_copy(count, values, system->mumps.a);
    while (lacks_workspace(call(system, FACTOR)) &&
           CONTROL(system, SPARE_PERCENT) < MOST_SPARE_PERCENT)
        CONTROL(system, SPARE_PERCENT) = 2 * CONTROL(system, SPARE_PERCENT) + 50;
    inertia->is_singular = RESULT(system, STATUS) == -6 || RESULT(system, STATUS) == -10;
    inertia->negative = RESULT(system, NEGATIVE_PIVOTS);
    return inertia->is_singular || check(system);
}

success symmetric_solve(struct symmetric *system, double *x) {
    if (system->mumps.n == 0)
        return OK;
    system->mumps.rhs = x;
    system->mumps.nrhs = 1;
    system->mumps.lrhs = system->mumps.n;
    call(system, SOLVE);
    return check(system);
}

double symmetric_operations(const struct symmetric *system) {
    return system->mumps.rinfog[0];
}
