#include "verify/kkt_sums.h"

#include "core/vector.h"
#include "distributed/validation.h"

enum { PRIMAL, STRICT_PRIMAL, RAY, PAIRS, REACH, BROKEN, WORST_COUNT };
enum { SHORTFALL, SCALE, SLACKNESS, EXCESS, EXCESS_TERMS, WEIGHT, SUM_COUNT };

static double row_terms(struct row row, const double *x, double limit) {
    return counted_terms(row_magnitude(row, x), limit, row_largest(row));
}

static void measure_batch(const struct batch *batch, const double *x, const double *ray,
                          double *worsts) {
    for (int64_t k = 0; k < batch->count; k++) {
        double product = batch->first[k], rate = batch->second[k];
        if (product < batch->upper[k] && product > batch->lower[k] && rate == 0)
            continue; /* strictly inside, as nearly all rows are */
        if (!isfinite(product + rate)) {
            worsts[BROKEN] = 1;
            continue;
        }
        struct row row = batch_row(batch, k);
        double above = product - row.upper, below = row.lower - product;
        double violation = above > below ? above : below;
        if (violation > worsts[PRIMAL]) {
            double terms = row_terms(row, x, above > below ? row.upper : row.lower);
            worsts[PRIMAL] = fmax(worsts[PRIMAL], violation / (1 + row_magnitude(row, x)));
            worsts[STRICT_PRIMAL] = fmax(worsts[STRICT_PRIMAL], violation / (1 + terms));
        }
        if (leaves_limits(rate, row.lower, row.upper))
            worsts[RAY] = fmax(worsts[RAY], fabs(rate) / (1 + row_magnitude(row, ray)));
    }
}

/* Row i of a complementarity problem is w_i, and pairs with x_i. */
static void measure_pairs(const struct batch *batch, const double *x, double *worsts) {
    for (int64_t k = 0; k < batch->count; k++) {
        struct row row = batch_row(batch, k);
        double partner = fabs(x[batch->base + batch->rows[k]]),
               w = fabs(batch->first[k] - row.lower);
        worsts[PAIRS] =
            worst(worsts[PAIRS], partner * w / (1 + partner * row_terms(row, x, row.lower)));
    }
}

static void measure_rows(const struct problem *problem, const struct operands *operands,
                         kernel_function *kernel, double *worsts) {
    struct batch batch;
    for (batch_begin(&batch, &problem->own, sample_subset(0)); batch_next(&batch);) {
        batch_multiply(&batch, kernel, operands);
        measure_batch(&batch, operands->first, operands->second, worsts);
        if (problem->is_complementarity)
            measure_pairs(&batch, operands->first, worsts);
    }
}

/* `sums` holds the SUM_COUNT sums, then A'y, then |A|'|y|. */
static void add_binding_row(const struct problem *problem, struct solution *solution, int64_t k,
                            double sign, double *sums, double *worsts) {
    struct row row;
    solution->activities[k] = 0;
    if (!store_find(&problem->own, solution->binding_rows[k], &row))
        return;
    double y = solution->multipliers[k], *combination = sums + SUM_COUNT;
    for (int64_t at = 0; at < row.count; at++) {
        int64_t j = row_column(row, at);
        solution->activities[k] += row.values[at] * solution->x[j];
        combination[j] += y * row.values[at];
        combination[problem->columns + j] += fabs(y * row.values[at]);
    }
    double limit = pressed_limit(sign * y, row.lower, row.upper);
    sums[SHORTFALL] += y * (limit - solution->activities[k]);
    sums[SCALE] += fabs(y) * (1 + row_magnitude(row, solution->x));
    sums[SLACKNESS] += fabs(y * (solution->activities[k] - limit));
    sums[EXCESS] += y * limit;
    sums[EXCESS_TERMS] += fabs(y * limit);
    double largest = row_largest(row);
    sums[WEIGHT] += fabs(y) * largest;
    worsts[REACH] = fmax(worsts[REACH], largest > 0 ? fabs(limit) / largest : 0);
}

success kkt_sums_gather(struct kkt_sums *kkt, const struct comm *comm,
                        const struct problem *problem, struct solution *solution, double sign,
                        kernel_function *kernel, struct arena *arena) {
    int64_t n = problem->columns;

    double *sums = arena_vector(arena, SUM_COUNT + 2 * n), *zeros = arena_vector(arena, n);
    double *unit_ray = arena_vector(arena, n), worsts[WORST_COUNT] = {0};
    TRY(comm_agree(comm, arena_ok(arena)));
    double length = vector_largest(n, solution->ray);
    for (int64_t j = 0; solution->has_ray && length != 0 && j < n; j++)
        unit_ray[j] = solution->ray[j] / length;

    measure_rows(problem,
                 &(struct operands){solution->x, solution->has_ray ? unit_ray : NULL, zeros},
                 kernel, worsts);
    for (int64_t k = 0; k < solution->binding_count; k++)
        add_binding_row(problem, solution, k, sign, sums, worsts);
    TRY(comm_max(comm, worsts, WORST_COUNT) && comm_sum(comm, sums, SUM_COUNT + 2 * n) &&
        comm_sum(comm, solution->activities, solution->binding_count));
    TRY(worsts[BROKEN] == 0 || validate_coefficients(comm, problem));
    *kkt = (struct kkt_sums){.primal = worsts[BROKEN] > 0 ? INFINITY : worsts[PRIMAL],
                             .strict_primal = worsts[STRICT_PRIMAL],
                             .ray = worsts[RAY],
                             .pairs = worsts[PAIRS],
                             .shortfall = sums[SHORTFALL],
                             .scale = sums[SCALE],
                             .slackness = sums[SLACKNESS],
                             .excess = sums[EXCESS],
                             .excess_terms = sums[EXCESS_TERMS],
                             .weight = sums[WEIGHT],
                             .reach = worsts[REACH],
                             .combination = sums + SUM_COUNT,
                             .combination_terms = sums + SUM_COUNT + n};
    return OK;
}

void kkt_sums_add_nonlinear(struct kkt_sums *kkt, const struct nonlinear_rows *rows,
                            struct solution *solution, double sign) {
    const struct problem *problem = rows->constraints.problem;
    const struct sparse *jacobian = &rows->constraints.jacobian;
    for (int64_t i = 0; i < problem->nonlinear_count; i++)
        kkt->primal = worst(kkt->primal, nonlinear_violation(rows, i));
    for (int64_t k = 0; k < solution->binding_count; k++) {
        int64_t i = solution->binding_rows[k] - problem->rows;
        if (i < 0 || i >= problem->nonlinear_count)
            continue;
        double y = solution->multipliers[k], largest = 0;
        for (int64_t at = jacobian->starts[i]; at < jacobian->starts[i + 1]; at++) {
            kkt->combination[jacobian->indices[at]] += y * jacobian->values[at];
            kkt->combination_terms[jacobian->indices[at]] += fabs(y * jacobian->values[at]);
            largest = fmax(largest, fabs(jacobian->values[at]));
        }
        double limit =
            pressed_limit(sign * y, problem->nonlinear[i].lower, problem->nonlinear[i].upper);
        solution->activities[k] = rows->values[i];
        kkt->shortfall += y * (limit - rows->values[i]);
        kkt->scale += fabs(y) * rows->scales[i];
        kkt->slackness += fabs(y * (limit - rows->values[i]));
        kkt->weight += fabs(y) * largest;
    }
}
