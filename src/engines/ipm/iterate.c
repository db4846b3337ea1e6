#include "engines/ipm/iterate.h"

#include "core/vector.h"

success primal_dual_create(struct primal_dual *point, const struct ipm_part *part) {
    *point = (struct primal_dual){.values = arena_vector(part->arena, part->constraints),
                                  .slacks = arena_vector(part->arena, part->side_count + 1),
                                  .duals = arena_vector(part->arena, part->side_count + 1)};
    return arena_ok(part->arena);
}

success ipm_iterate_create(struct ipm_iterate *iterate, const struct ipm_part *part) {
    *iterate = (struct ipm_iterate){.product = arena_vector(part->arena, part->constraints),
                                    .residuals = arena_vector(part->arena, part->constraints),
                                    .side_residuals = arena_vector(part->arena, part->side_count)};
    return primal_dual_create(&iterate->point, part);
}

void ipm_iterate_set_embedding(struct ipm_iterate *iterate, const struct ipm_part *part,
                               bool is_homogeneous) {
    iterate->is_homogeneous = is_homogeneous;
    iterate->pairs = part->side_count + (is_homogeneous && part_leads(part));
}

void primal_dual_join_duals(struct primal_dual *point, const struct ipm_part *part) {
    for (int64_t k = part->columns; k < part->constraints; k++)
        if (!is_equality(part, k))
            point->values[k] = 0;
    for (int64_t p = 0; p < part->side_count; p++)
        if (part->sides[p].constraint >= part->columns)
            point->values[part->sides[p].constraint] += part->sides[p].sign * point->duals[p];
}

static void set_residuals(struct ipm_iterate *iterate, const struct ipm_part *part) {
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
        struct ipm_side side = part->sides[p];
        iterate->side_residuals[p] = side_room(iterate, part, p) - point->slacks[p];
        if (side.constraint < part->columns)
            residuals[side.constraint] -= side.sign * point->duals[p];
    }
}

static void measure_residuals(struct ipm_iterate *iterate, const struct ipm_part *part) {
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

static void measure_sizes(struct ipm_iterate *iterate, const struct ipm_part *part) {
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

void ipm_iterate_measure(struct ipm_iterate *iterate, const struct ipm_part *part) {
    set_residuals(iterate, part);
    measure_residuals(iterate, part);
    measure_sizes(iterate, part);
}
