#include "methods/integer/relaxation.h"

#include "core/vector.h"

#include <stdlib.h>

enum { MOST_ROUNDS = 1000 };

/* How hard each scrutiny looks for hidden rows. */
static const struct {
    int tangent_rounds;
    double shortfall; /* of the objective, as a share of it */
    double violation; /* of a row, in units of the run's tolerance */
} efforts[] = {[LISTED_ROWS] = {3, GUIDING_TANGENTS, 10},
               [EVERY_ROW] = {40, BOUNDING_TANGENTS, 10},
               [VERIFIABLY] = {200, FINAL_TANGENTS, 0.05}};

success relaxation_create(struct relaxation *relaxation, struct mip *mip,
                          const struct presolve *presolve) {
    struct error *error = mip->run->error;
    const struct program *program = presolve ? &presolve->program : &mip->program;
    *relaxation = (struct relaxation){.arena = {.error = error},
                                      .mip = mip,
                                      .presolve = presolve,
                                      .program = program,
                                      .engine = simplex_create(program, error),
                                      .found = row_set_empty(program->columns, error)};
    relaxation->point = arena_vector(&relaxation->arena, mip->program.columns);
    return relaxation->engine && relaxation->point;
}

void relaxation_free(struct relaxation *relaxation) {
    simplex_free(relaxation->engine);
    free(relaxation->ages);
    row_set_free(&relaxation->found);
    arena_free(&relaxation->arena);
    *relaxation = (struct relaxation){0};
}

const double *relaxation_expand(struct relaxation *relaxation, const double *x) {
    if (relaxation->presolve)
        presolve_expand_point(relaxation->presolve, x, relaxation->point);
    else
        vector_copy(relaxation->program->columns, x, relaxation->point);
    return relaxation->point;
}

static bool may_step(void *user) {
    const struct relaxation *relaxation = user;
    return run_may_step(relaxation->mip->run);
}

static void count_step(void *user, const struct pivot *pivot) {
    struct relaxation *relaxation = user;
    struct run *run = relaxation->mip->run;
    relaxation->steps++;
    run_count_step(run, pivot->kind, NO_CONSTRAINT,
                   run->trace ? relaxation_expand(relaxation, simplex_values(relaxation->engine))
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

static success find_hidden_rows(struct relaxation *relaxation, struct demand demand, int round) {
    enum scrutiny scrutiny = demand.scrutiny;
    struct mip *mip = relaxation->mip;
    bool is_ray = relaxation->outcome.status == SIMPLEX_UNBOUNDED;
    struct query query = {.x = relaxation_expand(relaxation, simplex_values(relaxation->engine)),
                          .ray = is_ray ? simplex_certificate(relaxation->engine) : NULL,
                          .tolerance =
                              (is_ray ? 0.05 : efforts[scrutiny].violation) * mip->run->tolerance,
                          .may_sweep = is_ray || scrutiny >= EVERY_ROW};
    if (mip->seeks_any_point) {
        /* there is no objective to follow */
    } else if (is_ray) {
        TRY(outer_cut_ray(&mip->outer, relaxation->program, query.ray, &relaxation->found));
    } else if (round < efforts[scrutiny].tangent_rounds) {
        TRY(outer_cut_point(&mip->outer, query.x, allowed_shortfall(relaxation, demand),
                            &relaxation->found));
    }
    query.may_sweep &= row_set_count(&relaxation->found) == 0;
    return !mip->is_tall || lazy_rows_separate(&mip->pool, query, &relaxation->found);
}

static success run_engine(struct relaxation *relaxation, struct demand demand) {
    struct simplex_outcome *outcome = &relaxation->outcome;
    struct simplex_request request = {
        .step_limit = demand.step_limit,
        .has_cutoff = isfinite(demand.cutoff),
        .cutoff = demand.cutoff,
        .tolerance = demand.scrutiny == VERIFIABLY ? relaxation->mip->run->tolerance : 0,
        .may_step = may_step,
        .stepped = count_step,
        .user = relaxation};
    TRY(simplex_solve(relaxation->engine, &request, outcome));
    if (outcome->status == SIMPLEX_OPTIMAL && outcome->objective >= demand.cutoff)
        outcome->status = SIMPLEX_CUT_OFF;
    return OK;
}

success relaxation_solve(struct relaxation *relaxation, struct demand demand) {
    struct simplex_outcome *outcome = &relaxation->outcome;
    TRY(run_engine(relaxation, demand));
    if (demand.scrutiny == HELD_ROWS || !mip_hides_rows(relaxation->mip))
        return OK;
    for (int round = 0, idle = 0;
         idle < 2 && (outcome->status == SIMPLEX_OPTIMAL || outcome->status == SIMPLEX_UNBOUNDED);
         round++) {
        row_set_clear(&relaxation->found);
        TRY(find_hidden_rows(relaxation, demand, round));
        if (relaxation->mip->run->is_over)
            outcome->status = SIMPLEX_INTERRUPTED;
        else if (row_set_count(&relaxation->found) == 0)
            return OK;
        else if (round == MOST_ROUNDS)
            outcome->status = SIMPLEX_FAILED;
        else
            TRY(relaxation_add_rows(relaxation, &relaxation->found) &&
                run_engine(relaxation, demand));
        idle = outcome->steps == 0 ? idle + 1 : 0;
    }
    if (outcome->status == SIMPLEX_UNBOUNDED) /* along a ray that a hidden row blocks */
        outcome->status = SIMPLEX_FAILED;
    return OK;
}

void relaxation_follow(struct relaxation *relaxation, const struct domain *domain) {
    struct simplex *engine = relaxation->engine;
    for (int64_t j = 0; j < relaxation->program->columns; j++)
        if (relaxation->program->integer[j] && (simplex_lower(engine, j) != domain->lower[j] ||
                                                simplex_upper(engine, j) != domain->upper[j]))
            simplex_set_bounds(engine, j, domain->lower[j], domain->upper[j]);
}

void relaxation_reset_costs(struct relaxation *relaxation) {
    for (int64_t j = 0; j < relaxation->program->columns; j++)
        simplex_set_cost(relaxation->engine, j, relaxation->program->cost[j]);
}

static int64_t added_rows(const struct relaxation *relaxation) {
    return simplex_rows(relaxation->engine) - relaxation->program->rows;
}

success relaxation_add_rows(struct relaxation *relaxation, const struct row_set *rows) {
    int64_t before = added_rows(relaxation), count = row_set_count(rows);
    TRY(array_reserve(&relaxation->ages, &relaxation->age_capacity, before + count, sizeof(int64_t),
                      relaxation->arena.error));
    for (int64_t i = 0; i < count; i++)
        relaxation->ages[before + i] = 0;
    struct sparse matrix = rows->matrix;
    matrix.width = relaxation->program->columns;
    return count == 0 || simplex_append_rows(relaxation->engine, &matrix, rows->lower, rows->upper);
}

success relaxation_list_added_rows(const struct relaxation *relaxation, struct row_set *rows) {
    const struct simplex *engine = relaxation->engine;
    int64_t n = relaxation->program->columns;
    row_set_clear(rows);
    for (int64_t i = relaxation->program->rows; i < simplex_rows(engine); i++) {
        struct row row = row_of(simplex_matrix(engine), i, simplex_lower(engine, n + i),
                                simplex_upper(engine, n + i));
        TRY(relaxation->presolve ? presolve_expand_row(relaxation->presolve, row, rows)
                                 : row_set_add(rows, row));
    }
    return OK;
}

void relaxation_age_rows(struct relaxation *relaxation) {
    const uint8_t *statuses = simplex_basis(relaxation->engine) + relaxation->program->columns +
                              relaxation->program->rows;
    for (int64_t i = 0; i < added_rows(relaxation); i++)
        relaxation->ages[i] = statuses[i] == BASIC ? relaxation->ages[i] + 1 : 0;
}

void relaxation_retire_long_rows(struct relaxation *relaxation, int64_t longest) {
    const struct sparse *matrix = simplex_matrix(relaxation->engine);
    for (int64_t i = 0; i < added_rows(relaxation); i++)
        if (row_of(matrix, relaxation->program->rows + i, 0, 0).count > longest)
            relaxation->ages[i] = INT32_MAX;
}

success relaxation_drop_rows(struct relaxation *relaxation, int64_t age, int64_t fewest) {
    int64_t added = added_rows(relaxation), old = 0, kept = 0;
    for (int64_t i = 0; i < added; i++)
        old += relaxation->ages[i] >= age;
    if (old < larger(fewest, 1))
        return OK;
    struct arena arena = {.error = relaxation->arena.error};
    bool *removed = arena_allocate(&arena, simplex_rows(relaxation->engine), sizeof *removed);
    for (int64_t i = 0; removed && i < added; i++) {
        removed[relaxation->program->rows + i] = relaxation->ages[i] >= age;
        if (relaxation->ages[i] < age)
            relaxation->ages[kept++] = relaxation->ages[i];
    }
    relaxation->epoch++;
    success ok = removed && simplex_remove_rows(relaxation->engine, removed);
    arena_free(&arena);
    return ok;
}
