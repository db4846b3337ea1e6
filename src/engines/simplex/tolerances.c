#include "engines/simplex/tolerances.h"

/* The share of the tolerance that one variable may use. */
static const double margin = 0.01;

double allowed_residual(const struct tableau *tableau) {
    return 0.5 * (tableau->asked_tolerance > 0 ? tableau->asked_tolerance : QUICK_TOLERANCE);
}

bool violation_is_slight(const struct tableau *tableau, int32_t variable) {
    double violation = fabs(tableau_violation(tableau, variable));
    double size = fabs(tableau->value[variable]), unit = 1 / tableau->lp->scale[variable];
    return violation <= SIMPLEX_TOLERANCE + RATE_ROUNDING * size &&
           violation <= allowed_residual(tableau) * (unit + size);
}

bool all_violations_are_slight(const struct tableau *tableau) {
    for (int32_t i = 0; i < tableau->lp->rows; i++)
        if (!violation_is_slight(tableau, tableau->basic[i]))
            return false;
    return true;
}

void tolerate_violation(struct tableau *tableau, int32_t variable) {
    double violation = fabs(tableau_violation(tableau, variable));
    tableau->primal_tolerance[variable] = fmax(tableau->primal_tolerance[variable], 2 * violation);
    tableau->tolerances_are_moved = true;
}

/* The scaled size against which a variable's violation is measured: |x|, or |a|'|x| for a row. */
static double magnitude(const struct tableau *tableau, int32_t variable) {
    const struct sparse *matrix = &tableau->lp->by_row;
    int32_t row = variable - tableau->lp->columns;
    if (row < 0)
        return fabs(tableau->value[variable]);
    double sum = 0;
    for (int64_t k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
        sum += fabs(matrix->values[k] * tableau->value[matrix->indices[k]]);
    return sum;
}

bool tolerate_rounding(struct tableau *tableau) {
    const struct scaled_lp *lp = tableau->lp;
    double noise =
        SIMPLEX_TOLERANCE + SOLVE_ROUNDING * vector_largest(lp->variables, tableau->value);
    for (int32_t i = 0; i < lp->rows; i++) {
        int32_t j = tableau->basic[i];
        if (!(fabs(tableau_violation(tableau, j)) <= noise + RATE_ROUNDING * magnitude(tableau, j)))
            return false;
    }
    for (int32_t i = 0; i < lp->rows; i++)
        tolerate_violation(tableau, tableau->basic[i]);
    return true;
}

bool sharpen_or_tolerate(struct tableau *tableau) {
    const struct scaled_lp *lp = tableau->lp;
    bool is_sharpened = false;
    tableau->tolerances_are_moved = true;
    for (int32_t j = 0; !is_sharpened && j < lp->variables; j++)
        is_sharpened = tableau->dual_tolerance[j] > SOLVE_ROUNDING;
    if (is_sharpened && !all_violations_are_slight(tableau)) {
        for (int32_t j = 0; j < lp->variables; j++)
            tableau->dual_tolerance[j] =
                fmax(DUAL_TIGHTENING * tableau->dual_tolerance[j], SOLVE_ROUNDING);
        return true;
    }
    if (!tolerate_rounding(tableau))
        return false;
    vector_fill(lp->variables, STRICT_DUAL_TOLERANCE,
                tableau->dual_tolerance); /* for the second phase */
    return true;
}

void snap_to_bounds(struct tableau *tableau) {
    for (int32_t j = 0; j < tableau->lp->columns; j++) {
        double value = tableau->value[j];
        double inside = fmin(fmax(value, tableau->lower[j]), tableau->upper[j]);
        double violation = fabs(value - inside), size = fabs(value) + 1 / tableau->lp->scale[j];
        if (violation < SOLVE_ROUNDING || violation > allowed_residual(tableau) * size)
            tableau->value[j] = inside;
    }
}

static void tighten(double *tolerance, double allowed) {
    *tolerance = fmin(*tolerance, fmax(allowed, SOLVE_ROUNDING));
}

/* A multiplier of the wrong sign is reported as zero, which leaves a residual in its own column, or
 * for a row in every column that the row touches. */
void tighten_tolerances(struct tableau *tableau) {
    const struct scaled_lp *lp = tableau->lp;
    const struct sparse *matrix = &lp->by_column;
    double share = margin * tableau->asked_tolerance, *prices = tableau->reduced + lp->columns;
    for (int32_t j = 0; j < lp->variables; j++) {
        double size = magnitude(tableau, j);
        tighten(&tableau->primal_tolerance[j], share * (fmin(1, 1 / lp->scale[j]) + size));
    }
    for (int32_t j = 0; j < lp->columns; j++) {
        double size = fmin(1, scaled_lp_dual_scale(lp, j)) + fabs(lp->cost[j]);
        for (int64_t k = matrix->starts[j]; k < matrix->starts[j + 1]; k++)
            size += fabs(matrix->values[k] * prices[matrix->indices[k]]);
        tighten(&tableau->dual_tolerance[j], share * size);
        for (int64_t k = matrix->starts[j]; k < matrix->starts[j + 1]; k++)
            tighten(&tableau->dual_tolerance[lp->columns + matrix->indices[k]],
                    share * size / fabs(matrix->values[k]));
    }
    tableau->tolerances_are_moved = true;
}
