#include "methods/integer/relaxation.h"

#include "core/vector.h"

#include <stdlib.h>

enum { MOST_ROUNDS = 1000 };

/* How hard each scrutiny looks for hidden rows. */
static const struct {
    int tangent_rounds;
    double shortfall; /* of the objective, as a share of it */
    double violation; /* of a row, in units of the run's tolerance */
} efforts[] = {
    [LISTED_ROWS] = {3, 1e-5, 10}, [EVERY_ROW] = {40, 1e-6, 10}, [VERIFIABLY] = {200, 1e-10, 0.05}};

bool relaxation_create(struct relaxation *relaxation, struct task *task,
                       const struct reduction *reduction) {
    struct error *error = task->run->error;
    const struct program *program = reduction ? &reduction->program : &task->program;
    *relaxation = (struct relaxation){.pool = {.error = error},
                                      .task = task,
                                      .reduction = reduction,
                                      .program = program,
                                      .engine = engine_create(program, error),
                                      .found = row_set_empty(program->columns, error)};
    relaxation->point = pool_vector(&relaxation->pool, task->program.columns);
    return relaxation->engine && relaxation->point;
}

void relaxation_free(struct relaxation *relaxation) {
    engine_free(relaxation->engine);
    free(relaxation->ages);
    row_set_free(&relaxation->found);
    pool_free(&relaxation->pool);
    *relaxation = (struct relaxation){0};
}

const double *relaxation_expand(struct relaxation *relaxation, const double *x) {
    if (relaxation->reduction)
        reduction_expand_point(relaxation->reduction, x, relaxation->point);
    else
        vector_copy(relaxation->program->columns, x, relaxation->point);
    return relaxation->point;
}

static bool may_step(void *user) {
    const struct relaxation *relaxation = user;
    return run_may_step(relaxation->task->run);
}

static void count_step(void *user, const struct pivot *pivot) {
    struct relaxation *relaxation = user;
    struct run *run = relaxation->task->run;
    relaxation->steps++;
    run_count_step(run, pivot->kind, NO_CONSTRAINT,
                   run->trace ? relaxation_expand(relaxation, engine_values(relaxation->engine))
                              : NULL);
}

/* Tangents raise the bound by at most the shortfall. They are not worth their steps where that is
 * only this share of the way to the cutoff. */
static const double idle_share = 0.3;

static double allowed_shortfall(const struct relaxation *relaxation, struct demand demand) {
    double objective = relaxation->outcome.objective;
    double least = efforts[demand.scrutiny].shortfall * fmax(1, fabs(objective));
    return demand.scrutiny == LISTED_ROWS && isfinite(demand.cutoff)
               ? fmax(least, idle_share * (demand.cutoff - objective))
               : least;
}

static bool find_hidden_rows(struct relaxation *relaxation, struct demand demand, int round) {
    enum scrutiny scrutiny = demand.scrutiny;
    struct task *task = relaxation->task;
    bool is_ray = relaxation->outcome.status == ENGINE_UNBOUNDED;
    struct query query = {.x = relaxation_expand(relaxation, engine_values(relaxation->engine)),
                          .ray = is_ray ? engine_certificate(relaxation->engine) : NULL,
                          .tolerance =
                              (is_ray ? 0.05 : efforts[scrutiny].violation) * task->run->tolerance,
                          .may_sweep = is_ray || scrutiny >= EVERY_ROW};
    if (task->seeks_any_point) {
        /* there is no objective to follow */
    } else if (is_ray) {
        TRY(squares_cut_ray(&task->squares, relaxation->program, query.ray, &relaxation->found));
    } else if (round < efforts[scrutiny].tangent_rounds) {
        TRY(squares_cut_point(&task->squares, query.x, allowed_shortfall(relaxation, demand),
                              &relaxation->found));
    }
    query.may_sweep &= row_set_count(&relaxation->found) == 0;
    return !task->is_tall || tall_find_blockers(&task->tall, query, &relaxation->found);
}

static bool run_engine(struct relaxation *relaxation, struct demand demand) {
    struct engine_outcome *outcome = &relaxation->outcome;
    struct engine_request request = {
        .step_limit = demand.step_limit,
        .has_cutoff = isfinite(demand.cutoff),
        .cutoff = demand.cutoff,
        .tolerance = demand.scrutiny == VERIFIABLY ? relaxation->task->run->tolerance : 0,
        .may_step = may_step,
        .stepped = count_step,
        .user = relaxation};
    TRY(engine_solve(relaxation->engine, &request, outcome));
    if (outcome->status == ENGINE_OPTIMAL && outcome->objective >= demand.cutoff)
        outcome->status = ENGINE_CUT_OFF;
    return true;
}

bool relaxation_solve(struct relaxation *relaxation, struct demand demand) {
    struct engine_outcome *outcome = &relaxation->outcome;
    TRY(run_engine(relaxation, demand));
    if (demand.scrutiny == HELD_ROWS || !task_hides_rows(relaxation->task))
        return true;
    for (int round = 0, idle = 0;
         idle < 2 && (outcome->status == ENGINE_OPTIMAL || outcome->status == ENGINE_UNBOUNDED);
         round++) {
        row_set_clear(&relaxation->found);
        TRY(find_hidden_rows(relaxation, demand, round));
        if (relaxation->task->run->is_over)
            outcome->status = ENGINE_INTERRUPTED;
        else if (row_set_count(&relaxation->found) == 0)
            return true;
        else if (round == MOST_ROUNDS)
            outcome->status = ENGINE_FAILED;
        else
            TRY(relaxation_add_rows(relaxation, &relaxation->found) &&
                run_engine(relaxation, demand));
        idle = outcome->steps == 0 ? idle + 1 : 0;
    }
    if (outcome->status == ENGINE_UNBOUNDED) /* along a ray that a hidden row blocks */
        outcome->status = ENGINE_FAILED;
    return true;
}

void relaxation_follow(struct relaxation *relaxation, const struct domain *domain) {
    struct engine *engine = relaxation->engine;
    for (int64_t j = 0; j < relaxation->program->columns; j++)
        if (relaxation->program->integer[j] && (engine_lower(engine, j) != domain->lower[j] ||
                                                engine_upper(engine, j) != domain->upper[j]))
            engine_set_bounds(engine, j, domain->lower[j], domain->upper[j]);
}

void relaxation_reset_costs(struct relaxation *relaxation) {
    for (int64_t j = 0; j < relaxation->program->columns; j++)
        engine_set_cost(relaxation->engine, j, relaxation->program->cost[j]);
}

static int64_t added_rows(const struct relaxation *relaxation) {
    return engine_rows(relaxation->engine) - relaxation->program->rows;
}

bool relaxation_add_rows(struct relaxation *relaxation, const struct row_set *rows) {
    int64_t before = added_rows(relaxation), count = row_set_count(rows);
    TRY(array_reserve(&relaxation->ages, &relaxation->age_capacity, before + count, sizeof(int64_t),
                      relaxation->pool.error));
    for (int64_t i = 0; i < count; i++)
        relaxation->ages[before + i] = 0;
    struct sparse matrix = rows->matrix;
    matrix.width = relaxation->program->columns;
    return count == 0 || engine_append_rows(relaxation->engine, &matrix, rows->lower, rows->upper);
}

bool relaxation_list_added_rows(const struct relaxation *relaxation, struct row_set *rows) {
    const struct engine *engine = relaxation->engine;
    int64_t n = relaxation->program->columns;
    row_set_clear(rows);
    for (int64_t i = relaxation->program->rows; i < engine_rows(engine); i++) {
        struct row row = row_of(engine_matrix(engine), i, engine_lower(engine, n + i),
                                engine_upper(engine, n + i));
        TRY(relaxation->reduction ? reduction_expand_row(relaxation->reduction, row, rows)
                                  : row_set_add(rows, row));
    }
    return true;
}

void relaxation_age_rows(struct relaxation *relaxation) {
    const uint8_t *standings =
        engine_basis(relaxation->engine) + relaxation->program->columns + relaxation->program->rows;
    for (int64_t i = 0; i < added_rows(relaxation); i++)
        relaxation->ages[i] = standings[i] == STANDS_BASIC ? relaxation->ages[i] + 1 : 0;
}

void relaxation_retire_long_rows(struct relaxation *relaxation, int64_t longest) {
    const struct sparse *matrix = engine_matrix(relaxation->engine);
    for (int64_t i = 0; i < added_rows(relaxation); i++)
        if (row_of(matrix, relaxation->program->rows + i, 0, 0).count > longest)
            relaxation->ages[i] = INT32_MAX;
}

bool relaxation_drop_rows(struct relaxation *relaxation, int64_t age, int64_t fewest) {
    int64_t added = added_rows(relaxation), old = 0, kept = 0;
    for (int64_t i = 0; i < added; i++)
        old += relaxation->ages[i] >= age;
    if (old < larger(fewest, 1))
        return true;
    struct pool pool = {.error = relaxation->pool.error};
    bool *removed = pool_allocate(&pool, engine_rows(relaxation->engine), sizeof *removed);
    for (int64_t i = 0; removed && i < added; i++) {
        removed[relaxation->program->rows + i] = relaxation->ages[i] >= age;
        if (relaxation->ages[i] < age)
            relaxation->ages[kept++] = relaxation->ages[i];
    }
    relaxation->epoch++;
    bool ok = removed && engine_remove_rows(relaxation->engine, removed);
    pool_free(&pool);
    return ok;
}
