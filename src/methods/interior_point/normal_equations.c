#include "methods/interior_point/normal_equations.h"

#include "core/vector.h"
#include "distributed/validation.h"
#include "rows/batch.h"

#include <cblas.h>

enum { VECTORS_A_ROW = 50, COSTLY_COLUMNS = 1000 };

/* Returns row.x and adds y * row to `sums`, while the row is in the cache. Either may be NULL. */
static double use_row(struct normal_equations *system, struct row row, enum reading reading,
                      const double *x, double y, double *sums) {
    const double *entries = (const double *)row.values;
    if (row.columns) {
        double product = 0;
        for (int64_t k = 0; x && k < row.count; k++)
            product += read_entry(row.values[k], reading) * x[row.columns[k]];
        for (int64_t k = 0; sums && k < row.count; k++)
            sums[row.columns[k]] += read_entry(row.values[k], reading) * y;
        return product;
    }
    if (reading != READ_VALUE || (uintptr_t)entries % sizeof(double) != 0) {
        for (int64_t k = 0; k < row.count; k++)
            system->chunk[k] = read_entry(row.values[k], reading);
        entries = system->chunk;
    }
    if (sums)
        cblas_daxpy((int)row.count, y, entries, 1, sums, 1);
    return x ? cblas_ddot((int)row.count, entries, 1, x, 1) : 0;
}

/* With x, sets `products` to A x. With y, sets the system's `sums` to A'y, over all ranks. */
static void pass(struct normal_equations *system, enum reading reading, const double *x,
                 const double *y, double *products) {
    const struct problem *problem = system->problem;
    vector_fill(problem->columns, 0, system->sums);
    for (struct row_cursor at = {&problem->own, .skips_limits = true}; store_next(&at);) {
        bool adds = y && y[at.own] != 0;
        double product =
            use_row(system, at.row, reading, x, adds ? y[at.own] : 0, adds ? system->sums : NULL);
        if (x)
            products[at.own] = product;
    }
    if (y)
        comm_sum(system->part->group, system->sums, problem->columns);
}

static void multiply(void *self, enum reading reading, const double *vector, double *product) {
    struct normal_equations *system = self;
    int64_t held = system->part->columns;
    vector_copy(held, vector, system->x);
    comm_broadcast(system->part->group, system->x, system->problem->columns, sizeof(double));
    pass(system, reading, system->x, vector + held, product + held);
    vector_copy(held, system->sums, product);
}

/* Adds the weighted outer products of `count` dense rows to the panel that begins at `first`. */
static void add_rows(struct normal_equations *system, const double *rows, const double *weights,
                     int64_t count, int64_t first) {
    int64_t n = system->problem->columns, width = smaller(PANEL_WIDTH, n - first);
    int height = (int)(n - first);
    for (int64_t i = 0; i < count; i++) {
        double root = sqrt(weights[i]);
        for (int64_t j = 0; j < width; j++)
            system->weighted[i * width + j] = root * rows[i * n + first + j];
    }
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)width, (int)count, 1,
                system->weighted, (int)width, 1, system->panel, height);
    if (height == width)
        return;
    for (int64_t i = 0; i < count; i++)
        vector_scale(width, sqrt(weights[i]), system->weighted + i * width);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, height - (int)width, (int)width,
                (int)count, 1, rows + first + width, (int)n, system->weighted, (int)width, 1,
                system->panel + width, height);
}

/* Adds Q + D to a column of the panel, and cuts it off from the variables that are out. */
static void finish_column(const struct normal_equations *system, const double *diagonal,
                          int64_t first, int64_t j) {
    const struct ipm_part *part = system->part;
    int64_t n = system->problem->columns;
    double *column = system->panel + (j - first) * (n - first);
    if (part_leads(part)) {
        const struct sparse *q = part->quadratic;
        for (int64_t k = q->starts[j]; k < q->starts[j + 1]; k++)
            if (q->indices[k] >= j)
                column[q->indices[k] - first] += q->values[k];
        column[j - first] += diagonal[j];
    }
    column[j - first] = system->is_out[j] != 0 ? 1 : column[j - first] * (1 + ENTRY_ROUNDING);
    for (int64_t i = j + 1; i < n; i++)
        column[i - first] = system->is_out[i] + system->is_out[j] != 0 ? 0 : column[i - first];
}

static bool factor(void *self, const double *diagonal, const double *scale, bool with_pivoting) {
    (void)scale; /* it would change nothing in a Cholesky factorization */
    (void)with_pivoting;
    struct normal_equations *system = self;
    const struct problem *problem = system->problem;
    const struct ipm_part *part = system->part;
    int64_t n = problem->columns;
    for (int64_t j = 0; j < part->columns; j++)
        system->is_out[j] = isinf(diagonal[j]) ? 1 : 0;
    for (int64_t k = part->columns; k < part->constraints; k++)
        system->weights[k - part->columns] = 1 / diagonal[k];
    comm_broadcast(part->group, system->is_out, n, sizeof(double));
    for (int64_t first = 0; first < n; first += PANEL_WIDTH) {
        int64_t width = smaller(PANEL_WIDTH, n - first);
        vector_fill(width * (n - first), 0, system->panel);
        struct batch batch;
        for (batch_begin(&batch, &problem->own, sample_subset(0)); batch_next(&batch);)
            add_rows(system, batch_matrix(&batch, system->chunk),
                     system->weights + batch.own_base + batch.rows[0], batch.count, first);
        for (int64_t j = first; j < first + width; j++)
            finish_column(system, diagonal, first, j);
        block_cyclic_sum_panel(&system->normal, first, system->panel);
    }
    return block_cyclic_factor(&system->normal);
}

static void solve(void *self, double *vector) {
    struct normal_equations *system = self;
    const struct ipm_part *part = system->part;
    int64_t held = part->columns, rows = part->constraints - held, n = system->problem->columns;
    for (int64_t i = 0; i < rows; i++)
        system->row_values[i] = system->weights[i] * vector[held + i];
    pass(system, READ_VALUE, NULL, system->row_values, NULL);
    for (int64_t j = 0; j < held; j++)
        system->x[j] = system->is_out[j] != 0 ? 0 : vector[j] + system->sums[j];
    comm_broadcast(part->group, system->x, n, sizeof(double));
    block_cyclic_solve(&system->normal, system->x);
    pass(system, READ_VALUE, system->x, NULL, system->row_values);
    vector_copy(held, system->x, vector);
    for (int64_t i = 0; i < rows; i++)
        vector[held + i] = system->weights[i] * (system->row_values[i] - vector[held + i]);
}

static success create_own_part(struct normal_equations *system, const struct comm *comm,
                               const struct program *program, struct ipm_part *part,
                               struct arena *arena) {
    const struct problem *problem = system->problem;
    int64_t n = problem->columns, rows = problem->own.count, width = smaller(n, PANEL_WIDTH);
    TRY(memory_check_fits((double)rows * VECTORS_A_ROW * sizeof(double) * comm->neighbours,
                          "the interior-point method's vectors", arena->error));
    TRY(part_create(part, program, rows, arena));
    for (struct row_cursor at = {.store = &problem->own}; store_next(&at);) {
        part->lower[part->columns + at.own] = at.row.lower;
        part->upper[part->columns + at.own] = at.row.upper;
    }
    system->weights = arena_vector(arena, rows);
    system->row_values = arena_vector(arena, rows);
    system->x = arena_vector(arena, n);
    system->sums = arena_vector(arena, n);
    system->is_out = arena_vector(arena, n);
    system->panel = arena_matrix(arena, n, width);
    system->chunk = arena_matrix(arena, smaller(rows, BATCH_ROWS), n);
    system->weighted = arena_matrix(arena, BATCH_ROWS, width);
    return arena_ok(arena) && part_list_sides(part);
}

static success sum_ranks(const void *comm, double *values, int64_t count) {
    return comm_sum(comm, values, count);
}

static success max_ranks(const void *comm, double *values, int64_t count) {
    return comm_max(comm, values, count);
}

static success agree_ranks(const void *comm, success ok) {
    return comm_agree(comm, ok);
}

success normal_equations_create(struct normal_equations *system, const struct comm *comm,
                                const struct problem *problem, const struct program *program,
                                struct ipm_part *part, struct arena *arena) {
    *system = (struct normal_equations){.problem = problem, .part = part};
    TRY(validate_coefficients(comm, problem));
    TRY(comm_agree(comm, create_own_part(system, comm, program, part, arena)));
    static const struct ipm_reductions reductions = {sum_ranks, max_ranks, agree_ranks};
    part->reductions = &reductions;
    part->group = comm;
    part->follows = comm->rank != 0;
    part->system = (struct ipm_system){system,   false,  problem->columns > COSTLY_COLUMNS,
                                       multiply, factor, solve};
    TRY(comm_any(comm, &part->is_quadratic));
    return block_cyclic_create(&system->normal, comm, problem->columns, arena);
}

void normal_equations_free(struct normal_equations *system) {
    block_cyclic_free(&system->normal);
}
