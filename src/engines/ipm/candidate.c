#include "engines/ipm/candidate.h"

#include "core/vector.h"

success candidate_create(struct ipm_candidate *candidate, const struct ipm_part *part) {
    *candidate = (struct ipm_candidate){.values = arena_vector(part->arena, part->constraints),
                                        .z = arena_vector(part->arena, part->columns),
                                        .objective = NAN,
                                        .violation = INFINITY,
                                        .error = INFINITY};
    return arena_ok(part->arena);
}

success products_create(struct products *products, const struct ipm_part *part) {
    *products = (struct products){arena_vector(part->arena, part->constraints),
                                  arena_vector(part->arena, part->constraints),
                                  arena_vector(part->arena, part->constraints)};
    return arena_ok(part->arena);
}

/* DRIFT is what the errors of stationarity add to the duality gap. The verifier does not ask for
 * it, but with a large x it decides how many digits of the objective are right. */
enum { OBJECTIVE, SLACKNESS, DRIFT, SUM_COUNT };

/* Returns the largest error of stationarity. */
static double measure_variables(struct ipm_candidate *candidate, const struct ipm_part *part,
                                const double *pressed, const struct products *products,
                                double *sums) {
    const double *x = candidate->values;
    double largest = 0, *gradients = products->work;
    for (int64_t j = 0; j < part->columns; j++)
        gradients[j] = part->cost[j] + sparse_dot(part->quadratic, j, x);
    double most_terms = GREATEST_FORCE * (1 + vector_largest(part->columns, gradients));
    for (int64_t j = 0; j < part->columns; j++) {
        double gradient = gradients[j], terms = products->terms[j];
        double reduced = gradient - products->values[j], limit = limit_under(part, j, reduced);
        double size = 1 + fabs(gradient) + fmax(fmin(terms, most_terms), CANCELLED_SHARE * terms);
        bool is_held = pressed ? pressed[j] * reduced > 0 || is_equality(part, j)
                               : fabs(x[j] - limit) <= 1 + 2 * fabs(x[j]);
        candidate->z[j] = is_held ? reduced : 0;
        sums[OBJECTIVE] += x[j] * (part->cost[j] + gradient) / 2;
        sums[SLACKNESS] += is_held ? fabs(reduced * (x[j] - limit)) : 0;
        sums[DRIFT] += is_held ? 0 : reduced * x[j];
        largest = worst(largest, is_held ? 0 : fabs(reduced) / size);
    }
    return largest;
}

/* Returns the largest violation. */
static double measure_rows(const struct ipm_candidate *candidate, const struct ipm_part *part,
                           const struct products *products, double *sums) {
    double largest = 0;
    for (int64_t k = part->columns; k < part->constraints; k++) {
        double row = products->values[k], y = candidate->values[k];
        sums[SLACKNESS] += fabs(y * (row - limit_under(part, k, y)));
        largest =
            worst(largest, fabs(row - within_limits(part, k, row)) / (1 + products->terms[k]));
    }
    return largest;
}

void candidate_measure(struct ipm_candidate *candidate, const struct ipm_part *part,
                       const double *pressed, struct products *products) {
    double *values = candidate->values, sums[SUM_COUNT] = {[OBJECTIVE] = part->offset};
    for (int64_t j = 0; j < part->columns; j++)
        values[j] = within_limits(part, j, values[j]);
    for (int64_t k = part->columns; k < part->constraints; k++)
        values[k] = isinf(limit_under(part, k, values[k])) ? 0 : values[k];
    part_multiply_with_terms(part, values, products->values, products->terms, products->work);
    double dual = part_largest(part, measure_variables(candidate, part, pressed, products, sums));
    candidate->violation = part_largest(part, measure_rows(candidate, part, products, sums));
    part_sums(part, sums, SUM_COUNT);
    candidate->objective = sums[OBJECTIVE];
    double gap = worst(sums[SLACKNESS], fabs(sums[DRIFT])) / (1 + fabs(sums[OBJECTIVE]));
    candidate->error =
        isfinite(gap + sums[OBJECTIVE]) ? fmax(gap, fmax(dual, candidate->violation)) : INFINITY;
}
