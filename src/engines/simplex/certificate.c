#include "engines/simplex/certificate.h"

#include "engines/simplex/refine.h"
#include "engines/simplex/tolerances.h"

success certificate_create(struct certificate *certificate, struct tableau *tableau,
                           struct arena *arena) {
    const struct scaled_lp *lp = tableau->lp;
    *certificate = (struct certificate){.tableau = tableau,
                                        .certificate = arena_vector(arena, lp->variables),
                                        .ray = arena_vector(arena, lp->variables),
                                        .prices = arena_vector(arena, lp->rows),
                                        .terms = arena_vector(arena, lp->variables)};
    return arena_ok(arena);
}

/* The unscaled limit that a multiplier presses on. */
static double limit_of_multiplier(const struct scaled_lp *lp, int32_t variable, double multiplier) {
    return (multiplier > 0 ? lp->lower[variable] : lp->upper[variable]) * lp->scale[variable];
}

/* Takes y from the prices, without those that press on no limit, and sets z = -A'y and the terms to
 * |A|'|y|. Returns the sum of each |y| times its row's largest entry. */
static double combine_rows(struct certificate *certificate) {
    const struct scaled_lp *lp = certificate->tableau->lp;
    const struct sparse *matrix = &lp->unscaled;
    double *z = certificate->certificate, *y = z + lp->columns, weight = 0;
    double noise = ENTRY_ROUNDING * vector_largest(lp->rows, certificate->prices);
    vector_fill(lp->variables, 0, z);
    vector_fill(lp->columns, 0, certificate->terms);
    for (int32_t i = 0; i < lp->rows; i++) {
        double price = certificate->prices[i], largest = 0;
        if (fabs(price) <= noise || isinf(limit_of_multiplier(lp, lp->columns + i, price)))
            continue;
        y[i] = price / lp->scale[lp->columns + i];
        for (int64_t k = matrix->starts[i]; k < matrix->starts[i + 1]; k++) {
            double term = y[i] * matrix->values[k];
            z[matrix->indices[k]] -= term;
            certificate->terms[matrix->indices[k]] += fabs(term);
            largest = worst(largest, fabs(term));
        }
        weight += largest;
    }
    return weight;
}

/* An entry of z that presses on no bound is dropped. The pressed limits must add up to more than
 * rounding explains, and to more than the dropped entries could make up for at the current point.
 */
static bool prices_prove_infeasibility(struct certificate *certificate, bool is_last_resort) {
    const struct scaled_lp *lp = certificate->tableau->lp;
    double weight = combine_rows(certificate), tolerance = allowed_residual(certificate->tableau);
    double *entries = certificate->certificate, excess = 0, terms = 0, remainder = 0, doubt = 0;
    for (int32_t j = 0; j < lp->variables; j++) {
        if (entries[j] == 0)
            continue;
        double limit = limit_of_multiplier(lp, j, entries[j]), size = fabs(entries[j]);
        if (isfinite(limit)) {
            excess += entries[j] * limit;
            terms += fabs(limit) * (j < lp->columns ? size + 0.01 * certificate->terms[j] : size);
            continue;
        }
        if (size > tolerance * certificate->terms[j] + 0.5 * SOLVE_ROUNDING * weight)
            return false;
        remainder = worst(remainder, size);
        doubt += size * fabs(certificate->tableau->value[j]) * lp->scale[j];
        entries[j] = 0;
    }
    /* Whoever checks A'y + z adds it up in another order, so a proof with room for that is better.
     */
    if (certificate->tableau->asked_tolerance > 0 && !is_last_resort)
        remainder += CERTIFICATE_ROUNDING * vector_largest(lp->columns, certificate->terms);
    return excess > 10 * (SOLVE_ROUNDING * terms + doubt) && remainder <= tolerance * excess;
}

/* The prices solve B'prices = the basic entries of `cost`. */
static void refine_prices(struct certificate *certificate, const double *cost) {
    for (int pass = 0; pass < 3; pass++)
        refine_prices_once(certificate->tableau, cost, certificate->prices);
}

bool certificate_from_row(struct certificate *certificate, int32_t place, double violation) {
    const struct tableau *tableau = certificate->tableau;
    double sign = violation > 0 ? 1 : -1;
    for (int32_t i = 0; i < tableau->lp->rows; i++)
        certificate->prices[i] = sign * tableau->inverse_row.values[i];
    if (prices_prove_infeasibility(certificate, false))
        return true;
    vector_fill(tableau->lp->variables, 0, certificate->terms);
    certificate->terms[tableau->basic[place]] = sign;
    refine_prices(certificate, certificate->terms);
    return prices_prove_infeasibility(certificate, false);
}

bool certificate_from_violations(struct certificate *certificate) {
    vector_fill(certificate->tableau->lp->rows, 0, certificate->prices);
    refine_prices(certificate, certificate->tableau->cost);
    return !all_violations_are_slight(certificate->tableau) &&
           prices_prove_infeasibility(certificate, true);
}

bool certificate_from_column(struct certificate *certificate, int32_t entering, double direction) {
    const struct tableau *tableau = certificate->tableau;
    const struct scaled_lp *lp = tableau->lp;
    double *ray = certificate->ray, slope = 0, terms = 0;
    vector_fill(lp->variables, 0, ray);
    ray[entering] = direction;
    for (int32_t i = 0; i < lp->rows; i++)
        ray[tableau->basic[i]] = -direction * tableau->column.values[i] + 0.0;
    for (int32_t j = 0; j < lp->variables; j++) {
        if (isfinite(ray[j] > 0 ? lp->upper[j] : lp->lower[j]))
            ray[j] = 0; /* too small to have blocked */
        slope += lp->cost[j] * ray[j];
        terms += fabs(lp->cost[j] * ray[j]);
        ray[j] *= lp->scale[j];
    }
    return slope < -RATE_ROUNDING * terms;
}
