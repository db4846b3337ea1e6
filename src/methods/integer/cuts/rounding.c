#include "methods/integer/cuts/knapsack.h"
#include "methods/integer/lattice.h"

enum { MOST_DIVISORS = 8, MOST_COMPLEMENTS = 20 };

/* The capacity's fraction must stay this far from a whole number, and far above its own rounding.
 */
static const double least_fraction = 0.005, largest_terms = 1e7;

static bool is_safe(const struct knapsack *knapsack, double divisor) {
    return distance_to_whole(knapsack->capacity / divisor) >= least_fraction &&
           knapsack->terms <= largest_terms * divisor;
}

static double rounded(double ratio, double fraction) {
    double whole = floor(ratio + RATE_ROUNDING), excess = ratio - whole - fraction;
    return excess > 0 ? whole + excess / (1 - fraction) : whole;
}

/* The depth of the cut among the items that are not 0. */
static double estimate_depth(const struct knapsack *knapsack, double divisor, double real_square) {
    if (!is_safe(knapsack, divisor))
        return 0;
    double limit = floor(knapsack->capacity / divisor),
           fraction = knapsack->capacity / divisor - limit;
    double factor = 1 / (divisor * (1 - fraction));
    double excess = factor * knapsack->real_load - limit, square = factor * factor * real_square;
    for (int64_t k = 0; k < knapsack->active_count; k++) {
        double coefficient = rounded(knapsack->integers[k].weight / divisor, fraction);
        excess += coefficient * knapsack->integers[k].value;
        square += coefficient * coefficient;
    }
    return square > 0 ? excess / sqrt(square) : 0;
}

/* A fraction of 1 floors every weight. False if a free item's weight is not whole. */
static bool round_weights(struct knapsack *knapsack, double divisor, double fraction) {
    for (int64_t k = 0; k < knapsack->integer_count; k++) {
        struct item *item = &knapsack->integers[k];
        double ratio = item->weight / divisor;
        if (!(!item->is_free || distance_to_whole(ratio) <= RATE_ROUNDING))
            return false;
        item->coefficient = rounded(ratio, fraction);
    }
    return true;
}

/* What the divided row gains where `rounded` takes a weight for the whole number just above it. A
 * range such as 1e8 makes that far more than rounding. */
static double gain_from_raising(const struct knapsack *knapsack, double divisor) {
    double gain = 0;
    for (int64_t k = 0; k < knapsack->integer_count; k++) {
        const struct item *item = &knapsack->integers[k];
        double ratio = item->weight / divisor;
        double reach = fmin(item->range, item->value + knapsack->context->spans[item->variable]);
        gain += fmax(floor(ratio + RATE_ROUNDING) - ratio, 0) * reach;
    }
    return gain;
}

success cut_by_rounding(struct knapsack *knapsack, double divisor, struct cut_pool *pool) {
    double limit = floor(knapsack->capacity / divisor),
           fraction = knapsack->capacity / divisor - limit;
    if (!is_safe(knapsack, divisor) || !round_weights(knapsack, divisor, fraction))
        return OK;
    limit += gain_from_raising(knapsack, divisor) / (1 - fraction);
    return knapsack_emit(knapsack, 1 / (divisor * (1 - fraction)), limit, pool);
}

success cut_by_flooring(struct knapsack *knapsack, struct cut_pool *pool) {
    if (knapsack->real_count > 0 || knapsack->terms > largest_terms ||
        !round_weights(knapsack, 1, 1))
        return OK;
    double limit = round_down(knapsack->capacity + gain_from_raising(knapsack, 1));
    return knapsack_emit(knapsack, 0, limit, pool);
}

struct divisor_choice {
    double divisor, depth;
    double real_square; /* of the weights of the reals that are not 0 */
};

static bool improves(const struct knapsack *knapsack, double divisor, struct divisor_choice *best) {
    double depth = estimate_depth(knapsack, divisor, best->real_square);
    if (!(depth > best->depth + CUT_VIOLATION))
        return false;
    best->divisor = divisor;
    best->depth = depth;
    return true;
}

static void try_weights_as_divisors(const struct knapsack *knapsack, struct divisor_choice *best) {
    double tried[MOST_DIVISORS], largest = 0;
    int count = 0;
    for (int64_t k = 0; k < knapsack->active_count; k++) {
        double divisor = fabs(knapsack->integers[k].weight);
        bool is_new = divisor > CUT_VIOLATION && count < MOST_DIVISORS;
        for (int t = 0; is_new && t < count; t++)
            is_new = fabs(tried[t] - divisor) > TIE * divisor;
        if (is_new)
            improves(knapsack, tried[count++] = divisor, best);
        largest = fmax(largest, divisor);
    }
    improves(knapsack, largest + 1, best);
    improves(knapsack, 1, best);
}

success cut_by_best_rounding(struct knapsack *knapsack, struct cut_pool *pool) {
    struct divisor_choice best = {0};
    for (int64_t k = 0; k < knapsack->real_count; k++)
        if (knapsack->reals[k].value > INTEGRALITY)
            best.real_square += knapsack->reals[k].weight * knapsack->reals[k].weight;
    try_weights_as_divisors(knapsack, &best);
    if (best.divisor == 0)
        return OK;
    double first = best.divisor;
    for (int halvings = 1; halvings <= 3; halvings++)
        improves(knapsack, ldexp(first, -halvings), &best);
    for (int64_t k = 0; k < smaller(knapsack->active_count, MOST_COMPLEMENTS); k++) {
        struct item *item = &knapsack->integers[k];
        if (!(item->range < LARGEST_COMPLEMENT))
            continue;
        knapsack_complement(knapsack, item);
        if (!improves(knapsack, best.divisor, &best))
            knapsack_complement(knapsack, item);
    }
    return cut_by_rounding(knapsack, best.divisor, pool);
}
