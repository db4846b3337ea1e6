#include "methods/branch_and_bound/branching.h"
#include "methods/branch_and_bound/heuristics.h"

#include <stdlib.h>

static double rounded(const struct stage *stage, int32_t column) {
    double x = stage->x[column];
    if (is_fractional(x) && !stage->incumbent->mip->is_tall) {
        bool may_fall = count_locks(stage->program, column, false) == 0;
        if (may_fall != (count_locks(stage->program, column, true) == 0))
            return may_fall ? floor(x) : ceil(x);
    }
    return rint(x);
}

static bool fix(struct domain *domain, int32_t column, double value) {
    int64_t length = domain->length;
    value = fmin(fmax(value, domain->lower[column]), domain->upper[column]);
    if (domain_fix(domain, column, value))
        return true;
    domain_undo(domain, length);
    return false;
}

success round_and_propagate(struct stage *stage) {
    struct domain *domain = &stage->domain;
    int64_t length = domain->length;
    bool is_possible = !domain->is_empty;
    if (!is_possible)
        return OK;
    for (int pass = 0; pass < 2; pass++) /* those that are whole go first */
        for (int64_t k = 0; is_possible && k < stage->integer_count; k++) {
            int32_t j = stage->integers[k];
            if (is_fractional(stage->x[j]) != pass)
                continue;
            double value = rounded(stage, j);
            is_possible =
                fix(domain, j, value) || fix(domain, j, value + (value > stage->x[j] ? -1 : 1));
        }
    success ok = !is_possible || stage_offer(stage, domain->lower, NULL);
    domain_undo(domain, length);
    return ok;
}

/* The way to round a variable, and its rank: the least goes first. The rules are those of
 * Achterberg's thesis (2007). */
static double judge(const struct stage *stage, enum dive_rule rule, int32_t j, bool *is_up) {
    const struct program *program = stage->program;
    double x = stage->x[j], fraction = x - floor(x);
    if (rule == DIVE_BY_LOCKS) {
        int64_t down = count_locks(program, j, false), up = count_locks(program, j, true);
        bool is_easy =
            down == 0 || up == 0; /* it can be rounded later, so try the other way last */
        *is_up = down == up ? fraction > 0.5 : (up < down) != is_easy;
        return FIRST_CRITERION * is_easy + (double)(*is_up ? up : down) +
               (*is_up ? 1 - fraction : fraction);
    }
    if (rule == DIVE_BY_LENGTH) {
        double length = (double)(program->by_column.starts[j + 1] - program->by_column.starts[j]);
        *is_up = program->cost[j] >= 0;
        return (fabs(program->cost[j]) + LEAST_SCORE) * (*is_up ? 1 - fraction : fraction) /
               (length + 1);
    }
    if (rule == DIVE_BY_PSEUDOCOST) {
        double down = pseudocost(stage, j, false) * fraction,
               up = pseudocost(stage, j, true) * (1 - fraction);
        *is_up = distance_to_whole(x) < 0.3 ? fraction > 0.5 : up <= down;
        return *is_up ? -sqrt(fraction) * (1 + down) / (1 + up)
                      : -sqrt(1 - fraction) * (1 + up) / (1 + down);
    }
    *is_up = incumbent_exists(stage->incumbent)
                 ? stage->incumbent->x[stage->presolve.source_of[j]] > x
                 : fraction > 0.5;
    return *is_up ? 1 - fraction : fraction;
}

static struct bound choose_rounding(const struct stage *stage, enum dive_rule rule) {
    struct bound best = {-1, false, 0};
    double least = INFINITY;
    for (int64_t k = 0; k < stage->integer_count; k++) {
        int32_t j = stage->integers[k];
        bool is_up = false;
        double rank = is_fractional(stage->x[j]) ? judge(stage, rule, j, &is_up) : INFINITY;
        if (rank < least) {
            least = rank;
            best = is_up ? at_least(j, ceil(stage->x[j])) : at_most(j, floor(stage->x[j]));
        }
    }
    return best;
}

static success descend(struct stage *stage, enum dive_rule rule, int64_t last_step) {
    struct relaxation *relaxation = &stage->relaxation;
    for (int64_t left = 2 * stage->integer_count + 10;
         left > 0 && relaxation_is_solved(relaxation) && relaxation->steps < last_step; left--) {
        struct bound rounding = choose_rounding(stage, rule);
        if (rounding.column < 0)
            return stage_offer(stage, stage->x, NULL);
        int64_t length = stage->domain.length, steps = last_step - relaxation->steps;
        domain_impose(&stage->domain, rounding);
        TRY(stage_solve(stage, LISTED_ROWS, steps));
        if (relaxation_is_closed(relaxation)) {
            domain_undo(&stage->domain, length);
            domain_impose(&stage->domain, bound_opposite(rounding));
            TRY(stage_solve(stage, LISTED_ROWS, steps));
        }
    }
    return OK;
}

success dive(struct stage *stage, enum dive_rule rule, int64_t steps) {
    if (stage->domain.is_empty || !relaxation_is_solved(&stage->relaxation))
        return OK;
    int64_t length = stage->domain.length, size = 0;
    uint8_t *basis = stage_copy_basis(stage, &size);
    success ok = descend(stage, rule, stage->relaxation.steps + steps);
    domain_undo(&stage->domain, length);
    if (ok)
        stage_restore_basis(stage, basis, size);
    free(basis);
    return ok && stage_solve(stage, LISTED_ROWS, 0);
}
