#include "engines/ipm/step.h"

#include "core/vector.h"

/* Products within this factor of their target count as centred. */
static const double centred = 10;

/* A step goes between these shares of the way to the boundary, and counts as shrinking the gap to
 * no less than `least_shrinkage`, since a QP's second-order term can hold it there. */
static const double safest_fraction = 0.99, boldest_fraction = 0.9995, least_shrinkage = 0.1;

struct lengths {
    double primal, dual;
};

success stepper_create(struct stepper *stepper, const struct ipm_part *part) {
    stepper->changes = arena_vector(part->arena, part->side_count + 1);
    return primal_dual_create(&stepper->direction, part) &&
           primal_dual_create(&stepper->trial, part) &&
           directions_create(&stepper->directions, part);
}

static double length_to_boundary(const struct ipm_part *part, int64_t count, const double *values,
                                 const double *direction) {
    double fastest = 0;
    for (int64_t p = 0; p < count; p++)
        fastest = worst(fastest, -direction[p] / values[p]);
    return 1 / part_largest(part, fastest);
}

/* The share `fraction` of the way to the boundary, up to a full step. Only in a plain LP are the
 * primal and the dual residuals independent, so that their steps may differ. */
static struct lengths step_lengths(const struct ipm_part *part, const struct ipm_iterate *iterate,
                                   const struct primal_dual *direction, double fraction) {
    const struct primal_dual *point = &iterate->point;
    double primal = length_to_boundary(part, iterate->pairs, point->slacks, direction->slacks);
    double dual = length_to_boundary(part, iterate->pairs, point->duals, direction->duals);
    if (part->is_quadratic || iterate->is_homogeneous)
        primal = dual = fmin(primal, dual);
    return (struct lengths){fmin(1, fraction * primal), fmin(1, fraction * dual)};
}

static double product_after(const struct primal_dual *point, const struct primal_dual *direction,
                            struct lengths lengths, int64_t p) {
    return (point->slacks[p] + lengths.primal * direction->slacks[p]) *
           (point->duals[p] + lengths.dual * direction->duals[p]);
}

/* Returns the share of the gap that the step should keep. `reach` is the predictor's length. */
static double predict(struct stepper *stepper, const struct ipm_part *part,
                      const struct ipm_iterate *iterate, double *reach) {
    const struct primal_dual *point = &iterate->point;
    for (int64_t p = 0; p < iterate->pairs; p++)
        stepper->changes[p] = -point->slacks[p] * point->duals[p];
    directions_find(&stepper->directions, part, iterate, 1, stepper->changes, &stepper->direction);
    struct lengths lengths = step_lengths(part, iterate, &stepper->direction, 1);
    *reach = fmin(lengths.primal, lengths.dual);
    double gap = 0;
    for (int64_t p = 0; p < iterate->pairs; p++)
        gap += product_after(point, &stepper->direction, lengths, p);
    gap = part_sum(part, gap);
    return iterate->gap > 0 ? fmin(1, pow(fmax(gap, 0) / iterate->gap, 3)) : 0;
}

/* Looks past the step that the direction allows, and asks the products there to come back near
 * their target. False, with the direction as it was, if the step does not grow. */
static bool correct_centrality(struct stepper *stepper, const struct ipm_part *part,
                               const struct ipm_iterate *iterate, double reduction, double target) {
    struct lengths now = step_lengths(part, iterate, &stepper->direction, 1);
    if (!(fmin(now.primal, now.dual) < 0.9))
        return false;
    struct lengths hoped = {fmin(1, 1.5 * now.primal + 0.2), fmin(1, 1.5 * now.dual + 0.2)};
    for (int64_t p = 0; p < iterate->pairs; p++) {
        double product = product_after(&iterate->point, &stepper->direction, hoped, p);
        double wanted = fmin(fmax(product, target / centred), target * centred);
        stepper->changes[p] += fmax(wanted - product, -target * centred);
    }
    directions_find(&stepper->directions, part, iterate, reduction, stepper->changes,
                    &stepper->trial);
    struct lengths then = step_lengths(part, iterate, &stepper->trial, 1);
    if (!(then.primal * then.dual > 1.02 * now.primal * now.dual))
        return false;
    struct primal_dual former = stepper->direction;
    stepper->direction = stepper->trial;
    stepper->trial = former;
    return true;
}

static void move(const struct ipm_part *part, struct ipm_iterate *iterate,
                 const struct primal_dual *direction, struct lengths lengths) {
    struct primal_dual *point = &iterate->point;
    double tau = 1 + lengths.primal * direction->tau;
    for (int64_t k = 0; k < part->constraints; k++) {
        double length = k < part->columns ? lengths.primal : lengths.dual;
        if (k >= part->columns || !is_equality(part, k))
            point->values[k] = (point->values[k] + length * direction->values[k]) / tau;
    }
    for (int64_t p = 0; p < iterate->pairs; p++) {
        point->slacks[p] = (point->slacks[p] + lengths.primal * direction->slacks[p]) / tau;
        point->duals[p] = (point->duals[p] + lengths.dual * direction->duals[p]) / tau;
    }
    primal_dual_join_duals(point, part);
}

bool stepper_step(struct stepper *stepper, const struct ipm_part *part,
                  struct ipm_iterate *iterate) {
    struct primal_dual *direction = &stepper->direction;
    if (!directions_prepare(&stepper->directions, part, iterate, stepper->changes))
        return false;
    double reach;
    double kept = predict(stepper, part, iterate, &reach), target = kept * iterate->mu;
    double reduction = iterate->is_homogeneous ? 1 - kept : 1;
    double trust = fmin(1, 10 * reach); /* a very short predictor says little of the second order */
    for (int64_t p = 0; p < iterate->pairs; p++)
        stepper->changes[p] += target - trust * direction->slacks[p] * direction->duals[p];
    directions_find(&stepper->directions, part, iterate, reduction, stepper->changes, direction);
    int correctors = part->system.is_costly ? 3 : 1;
    while (correctors > 0 && correct_centrality(stepper, part, iterate, reduction, target))
        correctors--;
    double fraction = fmin(boldest_fraction, fmax(safest_fraction, 1 - kept));
    struct lengths lengths = step_lengths(part, iterate, direction, fraction);
    if (!(lengths.primal > 0 && lengths.dual > 0))
        return false;
    if (!isfinite(part_largest(part, vector_largest(part->constraints, direction->values))))
        return false;
    stepper->shrinkage = 1 - fmin(lengths.primal, lengths.dual) * (1 - fmax(kept, least_shrinkage));
    move(part, iterate, direction, lengths);
    ipm_iterate_measure(iterate, part);
    return true;
}
