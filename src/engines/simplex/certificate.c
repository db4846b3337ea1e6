#include "engines/simplex/certificate.h"

#include "engines/simplex/refine.h"
#include "engines/simplex/tolerances.h"

bool proof_create(struct proof *proof, struct tableau *tableau, struct pool *pool) {
    const struct form *form = tableau->form;
    *proof = (struct proof){.tableau = tableau,
                            .certificate = pool_vector(pool, form->variables),
                            .ray = pool_vector(pool, form->variables),
                            .prices = pool_vector(pool, form->rows),
                            .terms = pool_vector(pool, form->variables)};
    return pool_ok(pool);
}

/* The unscaled limit that a multiplier presses on. */
static double pressed_limit(const struct form *form, int32_t variable, double multiplier) {
    return (multiplier > 0 ? form->lower[variable] : form->upper[variable]) * form->scale[variable];
}

/* Takes y from the prices, without those that press on no limit, and sets z = -A'y and the terms to
 * |A|'|y|. Returns the sum of each |y| times its row's largest entry. */
static double combine_rows(struct proof *proof) {
    const struct form *form = proof->tableau->form;
    const struct sparse *matrix = &form->unscaled;
    double *z = proof->certificate, *y = z + form->columns, weight = 0;
    double noise = 1e-15 * vector_largest(form->rows, proof->prices);
    vector_fill(form->variables, 0, z);
    vector_fill(form->columns, 0, proof->terms);
    for (int32_t i = 0; i < form->rows; i++) {
        double price = proof->prices[i], largest = 0;
        if (fabs(price) <= noise || isinf(pressed_limit(form, form->columns + i, price)))
            continue;
        y[i] = price / form->scale[form->columns + i];
        for (int64_t k = matrix->starts[i]; k < matrix->starts[i + 1]; k++) {
            double term = y[i] * matrix->values[k];
            z[matrix->indices[k]] -= term;
            proof->terms[matrix->indices[k]] += fabs(term);
            largest = worst(largest, fabs(term));
        }
        weight += largest;
    }
    return weight;
}

/* An entry of z that presses on no bound is dropped. The pressed limits must add up to more than
 * rounding explains, and to more than the dropped entries could make up for at the current point.
 */
static bool prices_prove_infeasibility(struct proof *proof, bool is_last_resort) {
    const struct form *form = proof->tableau->form;
    double weight = combine_rows(proof), tolerance = allowed_residual(proof->tableau);
    double *entries = proof->certificate, excess = 0, terms = 0, remainder = 0, doubt = 0;
    for (int32_t j = 0; j < form->variables; j++) {
        if (entries[j] == 0)
            continue;
        double limit = pressed_limit(form, j, entries[j]), size = fabs(entries[j]);
        if (isfinite(limit)) {
            excess += entries[j] * limit;
            terms += fabs(limit) * (j < form->columns ? size + 0.01 * proof->terms[j] : size);
            continue;
        }
        if (size > tolerance * proof->terms[j] + 0.5 * rounding_share * weight)
            return false;
        remainder = worst(remainder, size);
        doubt += size * fabs(proof->tableau->value[j]) * form->scale[j];
        entries[j] = 0;
    }
    /* Whoever checks A'y + z adds it up in another order, so a proof with room for that is better.
     */
    if (proof->tableau->asked_tolerance > 0 && !is_last_resort)
        remainder += 2e-16 * vector_largest(form->columns, proof->terms);
    return excess > 10 * (rounding_share * terms + doubt) && remainder <= tolerance * excess;
}

/* The prices solve B'prices = the basic entries of `cost`. */
static void refine_prices(struct proof *proof, const double *cost) {
    for (int pass = 0; pass < 3; pass++)
        refine_prices_once(proof->tableau, cost, proof->prices);
}

bool proof_from_row(struct proof *proof, int32_t place, double violation) {
    const struct tableau *tableau = proof->tableau;
    double sign = violation > 0 ? 1 : -1;
    for (int32_t i = 0; i < tableau->form->rows; i++)
        proof->prices[i] = sign * tableau->inverse_row.values[i];
    if (prices_prove_infeasibility(proof, false))
        return true;
    vector_fill(tableau->form->variables, 0, proof->terms);
    proof->terms[tableau->basic[place]] = sign;
    refine_prices(proof, proof->terms);
    return prices_prove_infeasibility(proof, false);
}

bool proof_from_violations(struct proof *proof) {
    vector_fill(proof->tableau->form->rows, 0, proof->prices);
    refine_prices(proof, proof->tableau->cost);
    return !all_violations_are_slight(proof->tableau) && prices_prove_infeasibility(proof, true);
}

bool proof_from_column(struct proof *proof, int32_t entering, double direction) {
    const struct tableau *tableau = proof->tableau;
    const struct form *form = tableau->form;
    double *ray = proof->ray, slope = 0, terms = 0;
    vector_fill(form->variables, 0, ray);
    ray[entering] = direction;
    for (int32_t i = 0; i < form->rows; i++)
        ray[tableau->basic[i]] = -direction * tableau->column.values[i] + 0.0;
    for (int32_t j = 0; j < form->variables; j++) {
        if (isfinite(ray[j] > 0 ? form->upper[j] : form->lower[j]))
            ray[j] = 0; /* too small to have blocked */
        slope += form->cost[j] * ray[j];
        terms += fabs(form->cost[j] * ray[j]);
        ray[j] *= form->scale[j];
    }
    return slope < -1e-11 * terms;
}
