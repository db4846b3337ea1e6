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
    struct row_list *list = &basis->list;
    struct ranked *items = pool_allocate(&basis->pool, optimum->binding_count, sizeof *items);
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
    struct row_list *list = &basis->list;
    int64_t most = basis->is_tall ? rows_per_round(problem) : problem->rows;
    TRY(array_reserve(&list->rows, &list->capacity, most + 1, sizeof *list->rows,
                      basis->pool.error));
    if (basis->is_tall)
        return list_binding_rows(basis, most, optimum);
    for (; list->count < most; list->count++)
        list->rows[list->count] = list->count;
    return true;
}

static bool gather(struct optimal_basis *basis, const struct team *team, const struct run *run) {
    struct program *program = team->rank == 0 ? &basis->program : NULL;
    program_free(&basis->program);
    TRY(team_agree(team, !program || program_create(program, run->objective, team->error)));
    return basis->is_tall ? listed_gather(team, run->problem, &basis->list, program)
                          : gather_rows(team, run->problem, program);
}

static bool may_step(void *run) {
    return run_may_go_on(run);
}

/* Leaves in `x` the vertex, or a ray that the rows outside the list must block. */
static bool cross_over_on_list(struct optimal_basis *basis, struct run *run,
                               const struct solution *optimum, enum engine_status *status) {
    struct program *program = &basis->program;
    double *y = pool_vector(&program->pool, program->rows);
    engine_free(basis->engine);
    basis->engine = engine_create(program, basis->pool.error);
    TRY(y && basis->engine);
    for (int64_t k = 0; k < program->rows; k++)
        y[k] = run->objective->sign * solution_multiplier(optimum, basis->list.rows[k]);
    struct engine_request request = {
        .tolerance = run->tolerance, .may_step = may_step, .user = run};
    struct engine_outcome outcome;
    TRY(engine_start_at(basis->engine, optimum->x, y) &&
        engine_solve(basis->engine, &request, &outcome));
    *status = run->is_over ? ENGINE_INTERRUPTED : outcome.status;
    vector_copy(program->columns,
                *status == ENGINE_UNBOUNDED ? engine_certificate(basis->engine)
                                            : engine_values(basis->engine),
                basis->x);
    return true;
}

bool optimal_basis_find(struct optimal_basis *basis, const struct team *team, struct run *run,
                        const struct solution *optimum) {
    const struct problem *problem = run->problem;
    *basis = (struct optimal_basis){
        .pool = {.error = team->error},
        .is_tall = problem->rows > larger(TALL_ROWS, TALL_ROWS_PER_COLUMN * problem->columns)};
    basis->x = pool_vector(&basis->pool, problem->columns);
    TRY(team_agree(team, basis->x && begin_list(basis, problem, optimum)));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        enum engine_status status = ENGINE_FAILED;
        int64_t listed = basis->list.count;
        TRY(gather(basis, team, run));
        TRY(team_agree(team, team->rank != 0 || cross_over_on_list(basis, run, optimum, &status)));
        TRY(team_broadcast(team, &status, 1, sizeof status) &&
            team_broadcast(team, basis->x, problem->columns, sizeof(double)));
        struct trial trial = {basis->x, status == ENGINE_UNBOUNDED, 0.01 * run->tolerance};
        if (basis->is_tall && (status == ENGINE_OPTIMAL || status == ENGINE_UNBOUNDED))
            TRY(listed_add_violated(team, problem, trial, rows_per_round(problem), &basis->list));
        if (basis->list.count == listed) {
            basis->is_found = status == ENGINE_OPTIMAL;
            break;
        }
    }
    return true;
}

void optimal_basis_free(struct optimal_basis *basis) {
    engine_free(basis->engine);
    program_free(&basis->program);
    free(basis->list.rows);
    pool_free(&basis->pool);
}
