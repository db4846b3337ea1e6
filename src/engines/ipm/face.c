#include "engines/ipm/face.h"

/* Tapia's indicator, which no scaling affects: near the optimum the slack of a pressed side falls
 * by a larger share than its dual. Where that is unclear, their sizes decide. */
void face_guess(const struct ipm_iterate *iterate, const struct primal_dual *direction,
                const struct ipm_part *part, double *pressed) {
    const struct primal_dual *point = &iterate->point;
    for (int64_t k = 0; k < part->constraints; k++)
        pressed[k] = is_equality(part, k);
    for (int64_t p = 0; p < part->side_count; p++) {
        int64_t k = part->sides[p].constraint;
        double slack_rate = direction->slacks[p] / point->slacks[p];
        double dual_rate = direction->duals[p] / point->duals[p];
        bool is_nearer = point->slacks[p] <= (part->upper[k] - part->lower[k]) / 2;
        bool is_small =
            point->duals[p] > point->slacks[p] * typical_weight(part, iterate->sizes, k);
        bool is_clear = fabs(slack_rate - dual_rate) > 1;
        if (is_nearer && (is_clear ? slack_rate < dual_rate : is_small))
            pressed[k] = part->sides[p].sign;
    }
}

void face_purify(const struct ipm_iterate *iterate, const struct ipm_part *part,
                 const double *pressed, struct ipm_candidate *candidate) {
    for (int64_t k = 0; k < part->constraints; k++)
        candidate->values[k] = k < part->columns || pressed[k] != 0 ? iterate->point.values[k] : 0;
}

bool face_polish(struct ipm_candidate *candidate, const struct ipm_part *part,
                 const double *pressed, struct equations *equations, struct sizes sizes) {
    double *values = candidate->values, *u = equations->unknowns;
    int64_t n = part->columns;
    for (int64_t k = 0; k < part->constraints; k++) {
        equations->diagonal[k] = (pressed[k] != 0) == (k < n) ? INFINITY : 0;
        if (k < n && pressed[k] != 0)
            values[k] = limit_under(part, k, pressed[k]);
    }
    if (!equations_factor(equations, part, sizes))
        return false;
    equations_allow(equations, part, SUM_ROUNDING * sizes.primal, SUM_ROUNDING * sizes.dual);
    part_multiply(part, READ_VALUE, values, u);
    for (int64_t k = 0; k < part->constraints; k++)
        u[k] = k < n ? u[k] - part->cost[k] - sparse_dot(part->quadratic, k, values)
                     : limit_under(part, k, pressed[k]) - u[k];
    equations_solve(equations, part);
    equations->was_inaccurate = false; /* a wrong guess has no solution, whatever the factor */
    for (int64_t k = 0; k < part->constraints; k++)
        values[k] += k < n ? u[k] : -u[k];
    return true;
}
