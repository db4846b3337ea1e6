#include "engines/ipm/certificate.h"

#include "core/vector.h"

/* Entries below each of these shares of the largest are dropped in turn. */
static const double noise_levels[] = {CERTIFICATE_NOISES};

/* A proof that misses by more than this factor is too far off for any dropping of noise to help. */
static const double hopeless = 1e7;

/* Keeps the entries from `first` to `end` that are not noise, and scales the largest to 1. */
static bool keep_signal(const struct ipm_part *part, int64_t first, int64_t end, double noise,
                        double *values) {
    double largest = 0, largest_scaled = 0;
    for (int64_t k = first; k < end; k++) {
        double scale = k < part->columns ? 1 / part->unit[k] : part->unit[k];
        largest_scaled = worst(largest_scaled, fabs(values[k]) * scale);
    }
    largest_scaled = part_largest(part, largest_scaled);
    for (int64_t k = 0; k < part->constraints; k++) {
        double scale = k < part->columns ? 1 / part->unit[k] : part->unit[k];
        if (k < first || k >= end || fabs(values[k]) * scale < noise * largest_scaled)
            values[k] = 0;
        largest = worst(largest, fabs(values[k]));
    }
    largest = part_largest(part, largest);
    if (!isnormal(largest))
        return false;
    for (int64_t k = first; k < end; k++)
        values[k] /= largest;
    return true;
}

/* Chooses z, and returns the largest entry of A'y + z over the excess of the limits; infinite if
 * there is no excess. `uncancelled` is the largest over its own terms. */
static double measure_certificate(const struct ipm_part *part, struct products *products,
                                  struct ipm_candidate *proof, double *uncancelled) {
    enum { EXCESS, TERMS, SUM_COUNT };
    double sums[SUM_COUNT] = {0}, remainder = 0, share = 0;
    part_multiply_with_terms(part, proof->values, products->values, products->terms,
                             products->work);
    for (int64_t k = 0; k < part->constraints; k++) {
        double multiplier = k < part->columns ? -products->values[k] : proof->values[k];
        if (k < part->columns) {
            bool is_noise = fabs(multiplier) <= SUM_ROUNDING * products->terms[k];
            if (multiplier != 0 && (is_noise || isinf(limit_under(part, k, multiplier)))) {
                remainder = worst(remainder, fabs(multiplier));
                share = worst(share, fabs(multiplier) / products->terms[k]);
                multiplier = 0;
            }
            proof->z[k] = multiplier;
        }
        sums[EXCESS] += multiplier * limit_under(part, k, multiplier);
        sums[TERMS] += fabs(multiplier * limit_under(part, k, multiplier));
    }
    part_sums(part, sums, SUM_COUNT);
    *uncancelled = part_largest(part, share);
    remainder = part_largest(part, remainder);
    return sums[EXCESS] > 100 * SUM_ROUNDING * sums[TERMS] ? remainder / sums[EXCESS] : INFINITY;
}

bool proves_infeasible(const struct ipm_part *part, const double *values, double tolerance,
                       struct products *products, struct ipm_candidate *proof) {
    for (int64_t k = part->columns; k < part->constraints; k++)
        proof->values[k] = isinf(limit_under(part, k, values[k])) ? 0 : values[k];
    for (int64_t level = 0; level < COUNT_OF(noise_levels); level++) {
        double uncancelled = 0;
        if (!keep_signal(part, part->columns, part->constraints, noise_levels[level],
                         proof->values))
            return false;
        double error = measure_certificate(part, products, proof, &uncancelled);
        if (error <= tolerance / 2 && uncancelled <= tolerance / 100)
            return true;
        if (!(error < hopeless * tolerance))
            return false;
    }
    return false;
}

static bool leaves_constraint(const struct ipm_part *part, int64_t k, double rate) {
    return rate != 0 && isfinite(limit_under(part, k, -rate));
}

/* The largest share by which the ray leaves a row or bends the objective; infinite if the objective
 * does not fall. `coarse` is the same in the part's units, where noise is small. */
static double measure_ray(const struct ipm_part *part, struct products *products, const double *ray,
                          double tolerance, double *coarse) {
    enum { SLOPE, SLOPE_TERMS, CURVATURE, CURVATURE_TERMS, LENGTH, SUM_COUNT };
    double sums[SUM_COUNT] = {0}, error = 0, escape = 0;
    for (int64_t j = 0; j < part->columns; j++) {
        double bend = sparse_dot(part->quadratic, j, ray);
        double terms = part_quadratic_terms(part, j, ray);
        sums[SLOPE] += part->cost[j] * ray[j];
        sums[SLOPE_TERMS] += fabs(part->cost[j] * ray[j]);
        sums[CURVATURE] += ray[j] * bend;
        sums[CURVATURE_TERMS] += fabs(ray[j]) * terms;
        sums[LENGTH] += fabs(ray[j]) / part->unit[j];
        error = worst(error, bend == 0 ? 0 : fabs(bend) / fmin(terms, 10));
    }
    part_sums(part, sums, SUM_COUNT);
    *coarse = INFINITY;
    if (!(sums[SLOPE] < -2 * tolerance * sums[SLOPE_TERMS]))
        return INFINITY;
    part_multiply_with_terms(part, ray, products->values, products->terms, products->work);
    for (int64_t k = part->columns; k < part->constraints; k++)
        if (leaves_constraint(part, k, products->values[k])) {
            error = worst(error, fabs(products->values[k]) / products->terms[k]);
            escape = worst(escape, fabs(products->values[k]) / part->unit[k]);
        }
    *coarse = part_largest(part, escape) / sums[LENGTH];
    error = part_largest(part, error);
    return fabs(sums[CURVATURE]) <= SUM_ROUNDING * sums[CURVATURE_TERMS] ? error : INFINITY;
}

bool gives_ray(const struct ipm_part *part, const double *values, double tolerance,
               struct products *products, double *ray) {
    for (int64_t j = 0; j < part->columns; j++)
        ray[j] = leaves_constraint(part, j, values[j]) ? 0 : values[j];
    for (int64_t level = 0; level < COUNT_OF(noise_levels); level++) {
        double coarse = 0;
        if (!keep_signal(part, 0, part->columns, noise_levels[level], ray))
            return false;
        if (measure_ray(part, products, ray, tolerance, &coarse) <= tolerance / 100)
            return true;
        if (!(coarse < noise_levels[COUNT_OF(noise_levels) - 1]))
            return false;
    }
    return false;
}
