#include "methods/branch_and_bound/stage.h"

#include "core/vector.h"

#include <stdlib.h>

enum { FEWEST_FIXED = 5 };

static const double restart_share = 0.2;

static success restore_cuts(struct stage *stage) {
    const struct row_set *cuts = &stage->frontier->cuts;
    struct row_set reduced = row_set_empty(stage->program->columns, stage->run->error);
    success ok = OK;
    for (int64_t i = 0; ok && i < row_set_count(cuts); i++) {
        ok = presolve_reduce_row(&stage->presolve, row_set_at(cuts, i), &reduced);
        if (ok && row_set_at(&reduced, row_set_count(&reduced) - 1).count <= 1)
            reduced.matrix.lines--;
    }
    ok = ok && relaxation_add_rows(&stage->relaxation, &reduced);
    row_set_free(&reduced);
    return ok;
}

success stage_create(struct stage *stage, struct frontier *frontier) {
    struct mip *mip = frontier->incumbent->mip;
    struct error *error = mip->run->error;
    *stage = (struct stage){.arena = {.error = error},
                            .frontier = frontier,
                            .incumbent = frontier->incumbent,
                            .run = mip->run,
                            .program = &stage->presolve.program,
                            .root_objective = -INFINITY};
    TRY(presolve_create(&stage->presolve, &mip->program, frontier->lower, frontier->upper,
                        mip_hides_rows(mip), error));
    if (stage->presolve.is_empty)
        return OK;
    int64_t n = stage->program->columns;
    stage->integers = arena_allocate(&stage->arena, n, sizeof(int32_t));
    stage->x = arena_vector(&stage->arena, n);
    stage->root_x = arena_vector(&stage->arena, n);
    stage->root_costs = arena_vector(&stage->arena, n);
    TRY(arena_ok(&stage->arena) && domain_create(&stage->domain, stage->program, error) &&
        relaxation_create(&stage->relaxation, mip, &stage->presolve));
    for (int32_t j = 0; j < n; j++)
        if (stage->program->integer[j])
            stage->integers[stage->integer_count++] = j;
    stage->lattice = objective_lattice(stage->program);
    return restore_cuts(stage);
}

void stage_free(struct stage *stage) {
    free(stage->turns);
    relaxation_free(&stage->relaxation);
    domain_free(&stage->domain);
    presolve_free(&stage->presolve);
    arena_free(&stage->arena);
}

success stage_solve(struct stage *stage, enum scrutiny scrutiny, int64_t step_limit) {
    struct relaxation *relaxation = &stage->relaxation;
    if (stage->domain.is_empty) {
        relaxation->outcome =
            (struct simplex_outcome){.status = SIMPLEX_INFEASIBLE, .bound = INFINITY};
        return arena_ok(&stage->domain.arena);
    }
    relaxation_follow(relaxation, &stage->domain);
    TRY(relaxation_solve(relaxation, (struct demand){scrutiny, stage_cutoff(stage), step_limit}));
    if (!relaxation_is_solved(relaxation) || scrutiny == HELD_ROWS)
        return OK;
    vector_copy(stage->program->columns, simplex_values(relaxation->engine), stage->x);
    for (int64_t k = 0; k < stage->integer_count; k++) {
        int32_t j = stage->integers[k];
        if (stage->x[j] < stage->domain.lower[j] || stage->x[j] > stage->domain.upper[j])
            stage->x[j] = fmin(fmax(stage->x[j], stage->domain.lower[j]), stage->domain.upper[j]);
    }
    return OK;
}

double stage_bound(const struct stage *stage) {
    const struct simplex_outcome *outcome = &stage->relaxation.outcome;
    if (relaxation_is_closed(&stage->relaxation))
        return INFINITY;
    return outcome->status == SIMPLEX_OPTIMAL || outcome->status == SIMPLEX_STEP_LIMIT
               ? lattice_raise(stage->lattice, outcome->bound)
               : -INFINITY;
}

bool stage_is_integral(const struct stage *stage) {
    for (int64_t k = 0; k < stage->integer_count; k++)
        if (is_fractional(stage->x[stage->integers[k]]))
            return false;
    return true;
}

success stage_offer(struct stage *stage, const double *x, bool *is_settled) {
    return incumbent_offer(stage->incumbent, relaxation_expand(&stage->relaxation, x), is_settled);
}

static void take_branch(struct stage *stage, struct bound branch) {
    const struct presolve *presolve = &stage->presolve;
    double fixed = presolve->lower[branch.column];
    stage->turns[stage->depth++] = (struct turn){branch, stage->domain.length};
    branch.column = presolve->column_of[branch.column];
    if (branch.column >= 0)
        domain_impose(&stage->domain, branch);
    else if (branch.is_upper ? fixed > branch.value : fixed < branch.value)
        stage->domain.is_empty = true;
}

static bool is_same(struct bound a, struct bound b) {
    return a.column == b.column && a.is_upper == b.is_upper && a.value == b.value;
}

/* What was derived under the branches that the two nodes share stays in force. */
success stage_enter(struct stage *stage, const struct tree_node *node) {
    int64_t depth = node ? node->depth : 0, shared = 0;
    while (shared < smaller(depth, stage->depth) &&
           is_same(stage->turns[shared].branch, node->path[shared]))
        shared++;
    if (shared < stage->depth)
        domain_undo(&stage->domain, stage->turns[shared].length);
    stage->depth = shared;
    TRY(array_reserve(&stage->turns, &stage->turn_capacity, depth, sizeof(struct turn),
                      stage->run->error));
    while (node && stage->depth < depth && !stage->domain.is_empty)
        take_branch(stage, node->path[stage->depth]);
    return arena_ok(&stage->domain.arena);
}

static void fix_by_costs(struct stage *stage, double objective, const double *x,
                         const double *costs) {
    double room = stage_cutoff(stage) - objective + LIMIT_DOUBT * fmax(1, fabs(objective));
    for (int64_t k = 0; isfinite(room) && k < stage->integer_count; k++) {
        int32_t j = stage->integers[k];
        double cost = fabs(costs[j]) - SIMPLEX_TOLERANCE;
        if (cost <= 0 || cost * (stage->domain.upper[j] - stage->domain.lower[j]) <= room ||
            room > LARGEST_FIXING * cost)
            continue;
        domain_tighten(&stage->domain, costs[j] > 0 ? at_most(j, round_down(x[j] + room / cost))
                                                    : at_least(j, round_up(x[j] - room / cost)));
    }
    domain_propagate(&stage->domain);
}

void stage_fix_by_reduced_costs(struct stage *stage) {
    if (incumbent_exists(stage->incumbent))
        fix_by_costs(stage, stage->relaxation.outcome.objective, stage->x,
                     simplex_multipliers(stage->relaxation.engine));
}

void stage_remember_root(struct stage *stage) {
    int64_t n = stage->program->columns;
    stage->root_objective = stage->relaxation.outcome.objective;
    vector_copy(n, stage->x, stage->root_x);
    vector_copy(n, simplex_multipliers(stage->relaxation.engine), stage->root_costs);
}

void stage_settle_root(struct stage *stage) {
    const struct presolve *presolve = &stage->presolve;
    const struct domain *domain = &stage->domain;
    struct frontier *frontier = stage->frontier;
    fix_by_costs(stage, stage->root_objective, stage->root_x, stage->root_costs);
    vector_copy(presolve->source_columns, presolve->lower, frontier->lower);
    vector_copy(presolve->source_columns, presolve->upper, frontier->upper);
    stage->fixed_count = 0;
    for (int64_t k = 0; k < stage->integer_count; k++) {
        int32_t j = stage->integers[k];
        frontier->lower[presolve->source_of[j]] = domain->lower[j];
        frontier->upper[presolve->source_of[j]] = domain->upper[j];
        stage->fixed_count += domain_is_fixed(domain, j);
    }
    tree_prune(&frontier->tree, domain->is_empty ? -INFINITY : stage_cutoff(stage));
}

bool stage_is_outgrown(const struct stage *stage) {
    return !mip_hides_rows(stage->incumbent->mip) && stage->fixed_count >= FEWEST_FIXED &&
           (double)stage->fixed_count >= restart_share * (double)stage->integer_count;
}

success stage_record_cuts(struct stage *stage) {
    return relaxation_list_added_rows(&stage->relaxation, &stage->frontier->cuts);
}

uint8_t *stage_copy_basis(const struct stage *stage, int64_t *size) {
    const struct simplex *engine = stage->relaxation.engine;
    int64_t count = simplex_columns(engine) + simplex_rows(engine);
    uint8_t *basis = malloc((size_t)count + 1);
    *size = basis ? count : 0;
    return basis ? memcpy(basis, simplex_basis(engine), (size_t)count) : NULL;
}

void stage_restore_basis(struct stage *stage, const uint8_t *basis, int64_t size) {
    struct simplex *engine = stage->relaxation.engine;
    int64_t count = simplex_columns(engine) + simplex_rows(engine);
    uint8_t *longer = basis && size <= count ? malloc((size_t)count + 1) : NULL;
    if (!longer)
        return;
    memset(longer, BASIC, (size_t)count);
    simplex_set_basis(engine, memcpy(longer, basis, (size_t)size));
    free(longer);
}

void stage_forget_basis(struct stage *stage) {
    int64_t size = 0;
    uint8_t *basis = stage_copy_basis(stage, &size);
    if (basis)
        memset(basis, NONBASIC_LOWER, (size_t)size);
    stage_restore_basis(stage, basis, stage->program->columns);
    free(basis);
}
