#include "engines/ipm/direction.h"

#include "core/vector.h"

success directions_create(struct directions *directions, const struct ipm_part *part) {
    directions->weights = arena_vector(part->arena, part->constraints);
    directions->proximal_weights = arena_vector(part->arena, part->constraints);
    return primal_dual_create(&directions->lift, part) &&
           equations_create(&directions->equations, part);
}

/* Moves each slack with its constraint's activity, and sets the dual's change to match. Leaves in
 * `moves` what that does to each constraint's multiplier. */
static void move_sides(const struct ipm_part *part, const struct primal_dual *point,
                       const double *changes, double *moves, struct primal_dual *direction) {
    for (int64_t p = 0; p < part->side_count; p++) {
        direction->slacks[p] += part->sides[p].sign * moves[part->sides[p].constraint];
        direction->duals[p] =
            (changes[p] - point->duals[p] * direction->slacks[p]) / point->slacks[p];
    }
    vector_fill(part->constraints, 0, moves);
    for (int64_t p = 0; p < part->side_count; p++)
        moves[part->sides[p].constraint] += part->sides[p].sign * direction->duals[p];
}

/* The direction with tau held. */
static void solve(struct directions *directions, const struct ipm_part *part,
                  const struct ipm_iterate *iterate, double reduction, const double *changes,
                  struct primal_dual *direction) {
    double *proximal_weights = directions->proximal_weights, *u = directions->equations.unknowns;
    int64_t n = part->columns, count = part->constraints;
    for (int64_t p = 0; p < part->side_count; p++)
        direction->slacks[p] = reduction * iterate->side_residuals[p];
    vector_fill(count, 0, proximal_weights);
    move_sides(part, &iterate->point, changes, proximal_weights, direction);
    for (int64_t k = 0; k < count; k++) {
        double proximal_weight = k < n || directions->weights[k] == 0
                                     ? proximal_weights[k]
                                     : proximal_weights[k] / directions->weights[k];
        u[k] = proximal_weight - reduction * iterate->residuals[k];
    }
    equations_solve(&directions->equations, part);
    for (int64_t k = 0; k < count; k++)
        direction->values[k] = k < n ? u[k] : -u[k];

    /* A row's activity follows from its multiplier, not from A x, whose error a large weight would
     * magnify. The second pass removes the rounding of the first. */
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t j = 0; j < n; j++)
            proximal_weights[j] = pass == 0 ? u[j] : 0;
        for (int64_t k = n; k < count; k++)
            proximal_weights[k] = directions->weights[k] > 0
                                      ? (proximal_weights[k] + u[k]) / directions->weights[k]
                                      : 0;
        move_sides(part, &iterate->point, changes, proximal_weights, direction);
    }
}

/* This part's share of what a direction adds to the duality gap by way of the residuals. */
static double residual_work(const struct ipm_part *part, const struct ipm_iterate *iterate,
                            const struct primal_dual *direction) {
    return vector_dot(part->constraints, direction->values, iterate->residuals) +
           vector_dot(part->side_count, direction->duals, iterate->side_residuals);
}

/* The embedding is homogeneous, so a change of tau is a scaling of the whole point, which costs
 * nothing, plus the `lift`, which undoes that scaling's effect on the residuals and the products.
 * Its right-hand side holds only quantities that vanish at the optimum. */
static void prepare_lift(struct directions *directions, const struct ipm_part *part,
                         const struct ipm_iterate *iterate, double *changes) {
    const struct primal_dual *point = &iterate->point;
    struct primal_dual *lift = &directions->lift;
    for (int64_t p = 0; p < part->side_count; p++)
        changes[p] = -2 * point->slacks[p] * point->duals[p];
    solve(directions, part, iterate, 1, changes, lift);
    directions->lift_rate = iterate->gap - part_sum(part, residual_work(part, iterate, lift));
    vector_step(part->constraints, lift->values, 1, point->values, lift->values);
    vector_step(part->side_count, lift->slacks, 1, point->slacks, lift->slacks);
    vector_step(part->side_count, lift->duals, 1, point->duals, lift->duals);
}

static void allow_errors(struct directions *directions, const struct ipm_part *part,
                         const struct ipm_iterate *iterate) {
    struct sizes sizes = iterate->sizes;
    double pace = fmin(SLOWEST_PACE, iterate->mu / (sizes.primal * sizes.dual));
    equations_allow(&directions->equations, part,
                    DIRECTION_ERROR * fmax(iterate->primal_residual, pace * sizes.primal) +
                        SUM_ROUNDING * sizes.primal,
                    DIRECTION_ERROR * fmax(iterate->dual_residual, pace * sizes.dual) +
                        SUM_ROUNDING * sizes.dual);
}

bool directions_prepare(struct directions *directions, const struct ipm_part *part,
                        const struct ipm_iterate *iterate, double *work) {
    const struct primal_dual *point = &iterate->point;
    double *weights = directions->weights;
    for (int64_t k = 0; k < part->constraints; k++)
        weights[k] = is_equality(part, k) ? INFINITY : 0;
    for (int64_t p = 0; p < part->side_count; p++)
        weights[part->sides[p].constraint] += point->duals[p] / point->slacks[p];
    for (int64_t k = 0; k < part->constraints; k++)
        directions->equations.diagonal[k] = k < part->columns ? weights[k] : 1 / weights[k];
    if (!equations_factor(&directions->equations, part, iterate->sizes))
        return false;
    allow_errors(directions, part, iterate);
    if (iterate->is_homogeneous)
        prepare_lift(directions, part, iterate, work);
    return true;
}

void directions_find(struct directions *directions, const struct ipm_part *part,
                     const struct ipm_iterate *iterate, double reduction, const double *changes,
                     struct primal_dual *direction) {
    solve(directions, part, iterate, reduction, changes, direction);
    direction->tau = 0;
    if (!iterate->is_homogeneous)
        return;
    int64_t sides = part->side_count;
    double imbalance = residual_work(part, iterate, direction);
    for (int64_t p = 0; p < iterate->pairs; p++)
        imbalance += changes[p];
    double tau = (part_sum(part, imbalance) + reduction * iterate->gap) / directions->lift_rate;
    vector_step(part->constraints, direction->values, tau, directions->lift.values,
                direction->values);
    vector_step(sides, direction->slacks, tau, directions->lift.slacks, direction->slacks);
    vector_step(sides, direction->duals, tau, directions->lift.duals, direction->duals);
    direction->tau = direction->slacks[sides] = tau;
    direction->duals[sides] = changes[sides] - iterate->point.duals[sides] * tau;
}
