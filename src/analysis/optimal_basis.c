#include "analysis/optimal_basis.h"

#include "run/claim.h"
#include "tall/row_pool.h"

#include <stdlib.h>

enum { MOST_ROUNDS = 200 };

/* An interior method may leave a small multiplier on every row, so only the largest are taken. */
static success add_binding_rows(struct row_pool *pool, const struct solution *optimum,
                                struct arena *arena) {
    int64_t count = smaller(optimum->binding_count, most_blockers(optimum->summary.columns));
    struct ranked *items = arena_allocate(arena, optimum->binding_count, sizeof *items);
    int64_t *numbers = arena_allocate(arena, count, sizeof *numbers);
    TRY(items && numbers);
    for (int64_t k = 0; k < optimum->binding_count; k++)
        items[k] =
            (struct ranked){.key = -fabs(optimum->multipliers[k]), .id = optimum->binding_rows[k]};
    if (optimum->binding_count > count)
        ranking_select(items, optimum->binding_count, count);
    for (int64_t k = 0; k < count; k++)
        numbers[k] = items[k].id;
    return row_pool_add(pool, count, numbers);
}

/* Poses the program on all rows, or on those of the pool, which it puts in order. */
static success pose(struct optimal_basis *basis, struct row_pool *pool) {
    struct run *run = pool->run;
    program_free(&basis->program);
    basis->count = basis->is_tall ? pool->count : run->problem->rows;
    basis->rows = arena_allocate(&basis->arena, basis->count, sizeof *basis->rows);
    TRY(basis->rows);
    if (!basis->is_tall) {
        for (int64_t k = 0; k < basis->count; k++)
            basis->rows[k] = k;
        return run_gather_program(run, &basis->program);
    }
    for (int64_t k = 0; k < pool->count; k++)
        basis->rows[k] = pool->items[k].number;
    qsort(basis->rows, (size_t)basis->count, sizeof *basis->rows, compare_counts);
    row_pool_clear(pool);
    return row_pool_add(pool, basis->count, basis->rows) &&
           program_create(&basis->program, run->objective, run->error) &&
           program_set_rows(&basis->program, &pool->rows);
}

/* Leaves in `x` the vertex, or a ray that the rows outside the pool must block. */
static success cross_over(struct optimal_basis *basis, struct run *run,
                          const struct solution *optimum, enum simplex_status *status) {
    struct program *program = &basis->program;
    double *y = arena_vector(&program->arena, program->rows);
    simplex_free(basis->engine);
    basis->engine = simplex_create(program, run->error);
    TRY(y && basis->engine);
    for (int64_t k = 0; k < program->rows; k++)
        y[k] = run->objective->sign * solution_multiplier(optimum, basis->rows[k]);
    struct simplex_request request = {
        .tolerance = run->tolerance, .may_step = run_goes_on, .user = run};
    struct simplex_outcome outcome;
    TRY(simplex_start_at(basis->engine, optimum->x, y) &&
        simplex_solve(basis->engine, &request, &outcome));
    *status = run->is_over ? SIMPLEX_INTERRUPTED : outcome.status;
    const double *end = *status == SIMPLEX_UNBOUNDED ? simplex_certificate(basis->engine)
                                                     : simplex_values(basis->engine);
    vector_copy(program->columns, end, basis->x);
    return OK;
}

static success generate_rows(struct optimal_basis *basis, struct row_pool *pool,
                             const struct solution *optimum) {
    TRY(!basis->is_tall || add_binding_rows(pool, optimum, &basis->arena));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        enum simplex_status status = SIMPLEX_FAILED;
        struct sweep_outcome outcome = {0};
        TRY(pose(basis, pool) && cross_over(basis, pool->run, optimum, &status));
        struct sweep sweep = {.is_ray = status == SIMPLEX_UNBOUNDED};
        if (basis->is_tall && (status == SIMPLEX_OPTIMAL || sweep.is_ray))
            TRY(row_pool_find_blockers(pool, sweep, optimum->x, basis->x, &outcome));
        basis->is_found = status == SIMPLEX_OPTIMAL && !outcome.is_blocked;
        if (!outcome.is_blocked)
            break;
        TRY(row_pool_add_blockers(pool, &outcome, NULL));
    }
    return OK;
}

success optimal_basis_find(struct optimal_basis *basis, struct run *run,
                           const struct solution *optimum) {
    const struct comm *comm = run->sweeper->comm;
    int64_t n = run->problem->columns;
    *basis = (struct optimal_basis){.arena = {.error = comm->error},
                                    .is_tall = problem_is_tall(run->problem, TALL_FOR_SENSITIVITY)};
    struct row_pool pool = row_pool_empty(run);
    basis->x = arena_vector(&basis->arena, n);
    success ok = basis->x && (comm->rank != 0 || generate_rows(basis, &pool, optimum));
    row_pool_free(&pool);
    TRY(comm_agree(comm, sweeper_join(run->sweeper) && ok));
    TRY(comm_broadcast(comm, &basis->is_found, 1, sizeof(bool)) &&
        comm_broadcast(comm, &basis->count, 1, sizeof(int64_t)));
    if (comm->rank != 0)
        basis->rows = arena_allocate(&basis->arena, basis->count, sizeof *basis->rows);
    return comm_agree(comm, basis->rows != NULL) &&
           comm_broadcast(comm, basis->rows, basis->count, sizeof(int64_t)) &&
           comm_broadcast(comm, basis->x, n, sizeof(double));
}

void optimal_basis_free(struct optimal_basis *basis) {
    simplex_free(basis->engine);
    program_free(&basis->program);
    arena_free(&basis->arena);
}
