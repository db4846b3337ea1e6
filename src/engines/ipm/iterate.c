#include "engines/ipm/iterate.h"

#include "core/vector.h"

bool primal_dual_create(struct primal_dual *point, const struct part *part) {
    *point = (struct primal_dual){.values = pool_vector(part->pool, part->constraints),
                                  .slacks = pool_vector(part->pool, part->side_count + 1),
                                  .duals = pool_vector(part->pool, part->side_count + 1)};
    return pool_ok(part->pool);
}

bool iterate_create(struct iterate *iterate, const struct part *part) {
    *iterate = (struct iterate){.product = pool_vector(part->pool, part->constraints),
                                .residuals = pool_vector(part->pool, part->constraints),
                                .side_residuals = pool_vector(part->pool, part->side_count)};
    return primal_dual_create(&iterate->point, part);
}

void iterate_set_embedding(struct iterate *iterate, const struct part *part, bool is_homogeneous) {
    iterate->is_homogeneous = is_homogeneous;
    iterate->pairs = part->side_count + (is_homogeneous && part_leads(part));
}

void primal_dual_join_duals(struct primal_dual *point, const struct part *part) {
    for (int64_t k = part->columns; k < part->constraints; k++)
        if (!is_equality(part, k))
            point->values[k] = 0;
    for (int64_t p = 0; p < part->side_count; p++)
        if (part->sides[p].constraint >= part->columns)
            point->values[part->sides[p].constraint] += part->sides[p].sign * point->duals[p];
}

static void set_residuals(struct iterate *iterate, const struct part *part) {
    const struct primal_dual *point = &iterate->point;
    double *residuals = iterate->residuals;
    part_multiply(part, READ_VALUE, point->values, iterate->product);
    for (int64_t j = 0; j < part->columns; j++) {
        double bend = sparse_dot(part->quadratic, j, point->values);
        residuals[j] =
            is_equality(part, j) ? 0 : driving_cost(part, j) + bend - iterate->product[j];
    }
    for (int64_t k = part->columns; k < part->constraints; k++)
        residuals[k] = is_equality(part, k) ? iterate->product[k] - part->lower[k] : 0;
    for (int64_t p = 0; p < part->side_count; p++) {
        struct side side = part->sides[p];
        iterate->side_residuals[p] = side_room(iterate, part, p) - point->slacks[p];
        if (side.constraint < part->columns)
            residuals[side.constraint] -= side.sign * point->duals[p];
    }
}

static void measure_residuals(struct iterate *iterate, const struct part *part) {
    double primal = 0, dual = 0;
    for (int64_t j = 0; j < part->columns; j++)
        dual = worst(dual, fabs(iterate->residuals[j]) * part->unit[j]);
    for (int64_t k = part->columns; k < part->constraints; k++)
        primal = worst(primal, fabs(iterate->residuals[k]) / part->unit[k]);
    for (int64_t p = 0; p < part->side_count; p++)
        primal =
            worst(primal, fabs(iterate->side_residuals[p]) / part->unit[part->sides[p].constraint]);
    iterate->primal_residual = part_largest(part, primal);
    iterate->dual_residual = part_largest(part, dual);
}

static void measure_sizes(struct iterate *iterate, const struct part *part) {
    enum { PRIMAL, COLUMNS, DUAL, ROWS, GAP, PAIRS, SUM_COUNT };
    const struct primal_dual *point = &iterate->point;
    double sums[SUM_COUNT] = {[GAP] = vector_dot(iterate->pairs, point->slacks, point->duals),
                              [PAIRS] = (double)iterate->pairs};
    for (int64_t k = 0; k < part->constraints; k++) {
        if (k >= part->columns) {
            sums[DUAL] += fabs(point->values[k]) * part->unit[k];
            sums[ROWS]++;
        } else if (!is_equality(part, k)) {
            sums[PRIMAL] += fabs(point->values[k]) / part->unit[k];
            sums[COLUMNS]++;
        }
    }
    part_sums(part, sums, SUM_COUNT);
    double basic = fmax(1, fmin(sums[COLUMNS], sums[ROWS]));
    iterate->sizes.primal = fmax(iterate->least_sizes.primal, sums[PRIMAL] / basic);
    iterate->sizes.dual = fmax(iterate->least_sizes.dual, sums[DUAL] / basic);
    iterate->gap = sums[GAP];
    iterate->mu = sums[GAP] / fmax(1, sums[PAIRS]);
}

void iterate_measure(struct iterate *iterate, const struct part *part) {
    set_residuals(iterate, part);
    measure_residuals(iterate, part);
    measure_sizes(iterate, part);
}
