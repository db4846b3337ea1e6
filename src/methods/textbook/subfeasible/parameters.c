#include "methods/textbook/subfeasible/parameters.h"

#include <math.h>

/* Weights this many times the goal's gradient show that the sides leave no interior. */
static const double pinching_weight = 1e5;

struct step_parameters parameters_start(struct sides *sides, double steepness) {
    sides->price = steepness;
    for (int64_t k = 0; k < sides->count; k++)
        sides->items[k].is_working = false;
    return (struct step_parameters){
        .radius = 1, .push = 0.1 * steepness, .heaviest = steepness, .damping = FIRST_DAMPING};
}

/* A step that had to be shortened was too long for the model, which is then damped, by about its
 * own curvature along the step. After full steps the damping fades faster than they shrink. */
void parameters_follow_search(struct step_parameters *parameters, const struct arc *arc,
                              double slope) {
    double length = system_length(arc->system, arc->direction), square = 0;
    for (int64_t j = 0; j < arc->nlp->n; j++)
        square += arc->system->matrix.weights[j] * arc->direction[j] * arc->direction[j];
    parameters->radius = fmin(1, fmax(3 * length, 0.1 * sqrt(length)));
    if (arc->step < 0.3 * arc->first && square > 0)
        parameters->damping = fmax(4 * parameters->damping,
                                   fmin(-slope / square, DAMPING_GROWTH * parameters->damping + 1));
    else if (arc->step == arc->first)
        parameters->damping = fmax(parameters->damping * fmin(0.25, sqrt(length)), LEAST_SHIFT);
}

/* The price must exceed what any equality's slack is worth to the objective, but far more than that
 * makes the steps creep. A step that was cut short says too little to raise it. */
static void revise_price(struct sides *sides, double least_price, bool may_rise) {
    double least = INFINITY, worth = 0;
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++)
        if (side->is_equality) {
            least = fmin(least, side->multiplier);
            worth = fmax(worth, fabs(side->multiplier - sides->price));
        }
    double rise = may_rise && least < sides->price / 4 ? sides->price : 0;
    if (worth < sides->price / 30)
        rise = fmax(sides->price / 4, least_price) - sides->price;
    sides->price += rise;
    for (struct side *side = sides->items; side < sides->items + sides->count; side++)
        if (side->is_equality)
            side->weight = fmax(side->weight + rise, side->weight / 10);
}

/* Each weight becomes its multiplier, but stays positive. Where the multiplier is negative the
 * weight shrinks, which lets the side go. */
static void revise_weights(struct sides *sides, double push) {
    for (struct side *side = sides->items; side < sides->items + sides->count; side++) {
        double least = 0.1 * fmin(side->weight, push / side->slack);
        side->weight =
            fmax(fmin(side->multiplier, WEIGHT_GROWTH * side->weight), fmax(least, LEAST_SHIFT));
    }
}

void parameters_revise_sides(const struct step_parameters *parameters, struct sides *sides,
                             double step) {
    revise_weights(sides, parameters->push);
    revise_price(sides, parameters->heaviest / 100, step > 0.1);
    sides_open_pinch(sides, pinching_weight * fmax(parameters->heaviest, sides->price));
}
