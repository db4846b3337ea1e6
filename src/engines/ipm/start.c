#include "engines/ipm/start.h"

#include "core/vector.h"

/* Against the sizes of the data. */
static const double least_shift = 0.1;

/* In units of mu. A remote limit would otherwise make up the whole gap. */
static const double most_product = 100;

/* The weight with which a constraint is drawn toward its limits. */
static double attraction(const struct ipm_part *part, struct sizes sizes, int64_t k) {
    if (is_equality(part, k))
        return INFINITY;
    if (isfinite(part->lower[k]) || isfinite(part->upper[k]))
        return typical_weight(part, sizes, k);
    return k < part->columns ? FREE_ATTRACTION * typical_weight(part, sizes, k) : 0;
}

/* Of the sizes of the entries that are not zero. */
struct running_mean {
    double sum, count;
};

static void mean_add(struct running_mean *mean, double entry) {
    mean->sum += fabs(entry);
    mean->count += entry != 0;
}

/* Over all parts; `otherwise` if there are no entries. */
static double mean_of(const struct ipm_part *part, struct running_mean mean, double otherwise) {
    double sum = part_sum(part, mean.sum), count = part_sum(part, mean.count);
    return count > 0 ? sum / count : otherwise;
}

/* The sizes that the data suggests: of how far the origin is from the limits, and of the gradient
 * at that distance. */
static struct sizes sizes_of_data(const struct ipm_part *part) {
    struct running_mean distance = {0}, nearness = {0}, slope = {0};
    for (int64_t k = 0; k < part->constraints; k++)
        mean_add(&distance, within_limits(part, k, 0) / part->unit[k]);
    double primal = mean_of(part, distance, 0);
    for (int64_t p = 0; p < part->side_count; p++)
        if (part->sides[p].limit != 0)
            mean_add(&nearness, part->unit[part->sides[p].constraint] / part->sides[p].limit);
    double nearest = 1 / mean_of(part, nearness, 1);
    primal = primal > 0 ? primal : nearest;
    for (int64_t j = 0; j < part->columns; j++)
        if (!is_equality(part, j))
            mean_add(&slope, part->unit[j] * (fabs(driving_cost(part, j)) +
                                              primal * part_quadratic_terms(part, j, part->unit)));
    return (struct sizes){primal, mean_of(part, slope, 1)};
}

/* Moves x so that every activity is nearest to the point within its limits that is now closest. */
static void estimate_point(struct ipm_iterate *iterate, const struct ipm_part *part,
                           struct equations *equations) {
    double *x = iterate->point.values, *u = equations->unknowns;
    part_multiply(part, READ_VALUE, x, iterate->product);
    for (int64_t k = 0; k < part->constraints; k++)
        u[k] = k < part->columns
                   ? 0
                   : within_limits(part, k, iterate->product[k]) - iterate->product[k];
    equations_solve(equations, part);
    vector_step(part->columns, x, 1, u, x);
    part_multiply(part, READ_VALUE, x, iterate->product);
}

/* Leaves in the iterate's `residuals` the least multipliers that balance the gradient. */
static void estimate_multipliers(struct ipm_iterate *iterate, const struct ipm_part *part,
                                 struct equations *equations) {
    double *values = iterate->point.values, *u = equations->unknowns;
    for (int64_t k = 0; k < part->constraints; k++)
        u[k] =
            k < part->columns ? driving_cost(part, k) + sparse_dot(part->quadratic, k, values) : 0;
    equations_solve(equations, part);
    for (int64_t j = 0; j < part->columns; j++)
        iterate->residuals[j] = is_equality(part, j) ? 0 : equations->diagonal[j] * u[j];
    for (int64_t k = part->columns; k < part->constraints; k++)
        iterate->residuals[k] = values[k] = u[k];
}

/* How far the slacks and the duals must move for all to be positive, with room to spare. */
static struct sizes choose_shifts(const struct ipm_iterate *iterate, const struct ipm_part *part,
                                  struct sizes data) {
    struct sizes violation = {0};
    struct running_mean room = {0}, pressure = {0};
    for (int64_t p = 0; p < part->side_count; p++) {
        int64_t k = part->sides[p].constraint;
        violation.primal = fmax(violation.primal, -iterate->point.slacks[p] / part->unit[k]);
        if (isinf(limit_under(part, k, iterate->residuals[k])))
            violation.dual = fmax(violation.dual, fabs(iterate->residuals[k]) * part->unit[k]);
        mean_add(&room, activity(iterate, part, k) / part->unit[k]);
        mean_add(&pressure, iterate->residuals[k] * part->unit[k]);
    }
    double primal = 1.5 * part_largest(part, violation.primal) + mean_of(part, room, 0);
    double dual = 1.5 * part_largest(part, violation.dual) + mean_of(part, pressure, 0);
    return (struct sizes){fmax(primal, least_shift * data.primal),
                          fmax(dual, least_shift * data.dual)};
}

static void set_embedding_pair(struct ipm_iterate *iterate, const struct ipm_part *part,
                               double mu) {
    iterate->point.slacks[part->side_count] = 1;
    iterate->point.duals[part->side_count] = mu;
}

static void enter_sides(struct ipm_iterate *iterate, const struct ipm_part *part,
                        struct sizes data) {
    struct primal_dual *point = &iterate->point;
    for (int64_t p = 0; p < part->side_count; p++)
        point->slacks[p] = side_room(iterate, part, p);
    struct sizes shifts = choose_shifts(iterate, part, data);
    double mu = shifts.primal * shifts.dual;
    for (int64_t p = 0; p < part->side_count; p++) {
        struct ipm_side side = part->sides[p];
        double unit = part->unit[side.constraint];
        double dual = fmax(0, side.sign * iterate->residuals[side.constraint]) + shifts.dual / unit;
        point->slacks[p] = fmax(0, point->slacks[p]) + shifts.primal * unit;
        point->duals[p] = fmin(dual, most_product * mu / point->slacks[p]);
    }
    set_embedding_pair(iterate, part, mu);
    primal_dual_join_duals(point, part);
}

bool start_cold(struct ipm_iterate *iterate, const struct ipm_part *part,
                struct equations *equations, const double *guess) {
    struct sizes data = sizes_of_data(part);
    vector_fill(part->constraints, 0, iterate->point.values);
    for (int64_t j = 0; j < part->columns; j++)
        iterate->point.values[j] = within_limits(part, j, guess ? guess[j] : 0);
    for (int64_t k = 0; k < part->constraints; k++) {
        double weight = attraction(part, data, k);
        equations->diagonal[k] =
            k < part->columns ? weight : 1 / weight + YIELDING / typical_weight(part, data, k);
    }
    if (!equations_factor(equations, part, data))
        return false;
    equations_allow(equations, part, START_ACCURACY * data.primal, START_ACCURACY * data.dual);
    estimate_point(iterate, part, equations);
    estimate_multipliers(iterate, part, equations);
    enter_sides(iterate, part, data);
    iterate->least_sizes = (struct sizes){START_ACCURACY * data.primal, START_ACCURACY * data.dual};
    ipm_iterate_measure(iterate, part);
    return true;
}

void start_again(struct ipm_iterate *iterate, const struct ipm_part *part, const double *x,
                 double mu) {
    struct primal_dual *point = &iterate->point;
    vector_copy(part->columns, x, point->values);
    ipm_iterate_measure(iterate, part);
    for (int64_t p = 0; p < part->side_count; p++) {
        double unit = part->unit[part->sides[p].constraint];
        double least = mu * unit / (most_product * iterate->sizes.dual);
        point->slacks[p] = fmax(fabs(side_room(iterate, part, p)), least);
        point->duals[p] = mu / point->slacks[p];
    }
    set_embedding_pair(iterate, part, mu);
    primal_dual_join_duals(point, part);
    ipm_iterate_measure(iterate, part);
}
