#include "analysis/optimal_basis.h"

#include "core/ranking.h"
#include "core/vector.h"
#include "distributed/gather.h"

#include <stdlib.h>

/* A problem is tall with more rows than both of these. */
enum { TALL_ROWS = 10000, TALL_ROWS_PER_COLUMN = 20 };
enum { MOST_ROUNDS = 200 };

static int64_t rows_per_round(const struct problem *problem) {
    return 4 * problem->columns + 100;
}

/* An interior method may leave a small multiplier on every row, so only the largest are listed. */
static bool list_binding_rows(struct optimal_basis *basis, int64_t most,
                              const struct solution *optimum) {
    struct row_numbers *list = &basis->list;
    struct ranked *items = arena_allocate(&basis->arena, optimum->binding_count, sizeof *items);
    TRY(items);
    for (int64_t k = 0; k < optimum->binding_count; k++)
        items[k] =
            (struct ranked){.key = -fabs(optimum->multipliers[k]), .id = optimum->binding_rows[k]};
    if (optimum->binding_count > most)
        ranking_select(items, optimum->binding_count, most);
    for (; list->count < smaller(optimum->binding_count, most); list->count++)
        list->rows[list->count] = items[list->count].id;
    qsort(list->rows, (size_t)list->count, sizeof *list->rows, compare_counts);
    return true;
}

static bool begin_list(struct optimal_basis *basis, const struct problem *problem,
                       const struct solution *optimum) {
    struct row_numbers *list = &basis->list;
    int64_t most = basis->is_tall ? rows_per_round(problem) : problem->rows;
    TRY(array_reserve(&list->rows, &list->capacity, most + 1, sizeof *list->rows,
                      basis->arena.error));
    if (basis->is_tall)
        return list_binding_rows(basis, most, optimum);
    for (; list->count < most; list->count++)
        list->rows[list->count] = list->count;
    return true;
}

static bool gather(struct optimal_basis *basis, const struct comm *comm, const struct run *run) {
    struct program *program = comm->rank == 0 ? &basis->program : NULL;
    program_free(&basis->program);
    TRY(comm_agree(comm, !program || program_create(program, run->objective, comm->error)));
    return basis->is_tall ? listed_gather(comm, run->problem, &basis->list, program)
                          : gather_program(comm, run->problem, program);
}

static bool may_step(void *run) {
    return run_may_go_on(run);
}

/* Leaves in `x` the vertex, or a ray that the rows outside the list must block. */
static bool cross_over_on_list(struct optimal_basis *basis, struct run *run,
                               const struct solution *optimum, enum simplex_status *status) {
    struct program *program = &basis->program;
    double *y = arena_vector(&program->arena, program->rows);
    simplex_free(basis->engine);
    basis->engine = simplex_create(program, basis->arena.error);
    TRY(y && basis->engine);
    for (int64_t k = 0; k < program->rows; k++)
        y[k] = run->objective->sign * solution_multiplier(optimum, basis->list.rows[k]);
    struct simplex_request request = {
        .tolerance = run->tolerance, .may_step = may_step, .user = run};
    struct simplex_outcome outcome;
    TRY(simplex_start_at(basis->engine, optimum->x, y) &&
        simplex_solve(basis->engine, &request, &outcome));
    *status = run->is_over ? SIMPLEX_INTERRUPTED : outcome.status;
    vector_copy(program->columns,
                *status == SIMPLEX_UNBOUNDED ? simplex_certificate(basis->engine)
                                             : simplex_values(basis->engine),
                basis->x);
    return true;
}

bool optimal_basis_find(struct optimal_basis *basis, const struct comm *comm, struct run *run,
                        const struct solution *optimum) {
    const struct problem *problem = run->problem;
    *basis = (struct optimal_basis){
        .arena = {.error = comm->error},
        .is_tall = problem->rows > larger(TALL_ROWS, TALL_ROWS_PER_COLUMN * problem->columns)};
    basis->x = arena_vector(&basis->arena, problem->columns);
    TRY(comm_agree(comm, basis->x && begin_list(basis, problem, optimum)));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        enum simplex_status status = SIMPLEX_FAILED;
        int64_t listed = basis->list.count;
        TRY(gather(basis, comm, run));
        TRY(comm_agree(comm, comm->rank != 0 || cross_over_on_list(basis, run, optimum, &status)));
        TRY(comm_broadcast(comm, &status, 1, sizeof status) &&
            comm_broadcast(comm, basis->x, problem->columns, sizeof(double)));
        struct listed_trial trial = {basis->x, status == SIMPLEX_UNBOUNDED, 0.01 * run->tolerance};
        if (basis->is_tall && (status == SIMPLEX_OPTIMAL || status == SIMPLEX_UNBOUNDED))
            TRY(listed_add_violated(comm, problem, trial, rows_per_round(problem), &basis->list));
        if (basis->list.count == listed) {
            basis->is_found = status == SIMPLEX_OPTIMAL;
            break;
        }
    }
    return true;
}

void optimal_basis_free(struct optimal_basis *basis) {
    simplex_free(basis->engine);
    program_free(&basis->program);
    free(basis->list.rows);
    arena_free(&basis->arena);
}
