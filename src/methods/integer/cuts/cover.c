#include "core/ranking.h"
#include "methods/integer/cuts/knapsack.h"

/* Items that together pass the capacity. They lead the knapsack's `order`, by falling weight. */
struct cover {
    int64_t size;
    double excess;
    double doubt; /* weights that differ by less may be equal */
};

static double weight_at(const struct knapsack *knapsack, int64_t place) {
    return knapsack->integers[knapsack->order[place].id].weight;
}

static bool make_weights_positive(struct knapsack *knapsack) {
    for (int64_t k = 0; k < knapsack->integer_count; k++)
        if (knapsack->integers[k].range != 1)
            return false;
    for (int64_t k = 0; k < knapsack->integer_count; k++)
        if (knapsack->integers[k].weight < 0)
            knapsack_complement(knapsack, &knapsack->integers[k]);
    return true;
}

/* Takes the items that are nearest to 1, and then lets go of fractional ones that are not needed.
 */
static bool find_cover(struct knapsack *knapsack, struct cover *cover) {
    struct ranked *order = knapsack->order;
    int64_t count = 0, taken = 0;
    for (int64_t k = 0; k < knapsack->integer_count; k++) {
        const struct item *item = &knapsack->integers[k];
        if (item->value > INTEGRALITY)
            order[count++] = (struct ranked){-fmin(item->value, 1 - INTEGRALITY), item->weight, k};
    }
    ranking_sort(order, count);
    *cover = (struct cover){0, -knapsack->capacity, FIXED_TERMS_NOISE * (1 + knapsack->terms)};
    double needed = fmax(CUT_DEPTH, CLEAR_OF_DOUBT * cover->doubt);
    while (taken < count && cover->excess < needed)
        cover->excess += weight_at(knapsack, taken++);
    if (!(cover->excess >= needed && knapsack->capacity > needed))
        return false;
    for (int64_t k = taken - 1; k >= 0; k--) {
        double weight = weight_at(knapsack, k);
        bool is_spare = order[k].key > -(1 - INTEGRALITY) && cover->excess - weight >= needed;
        cover->excess -= is_spare ? weight : 0;
        cover->size += !is_spare;
        order[k].key = is_spare ? INFINITY : -weight;
    }
    ranking_sort(order, taken);
    return true;
}

/* How many of the rising sums lie below the value. */
static int64_t count_below(const double *sums, int64_t count, double value) {
    int64_t low = 0;
    while (low < count) {
        int64_t middle = (low + count) / 2;
        if (sums[middle] < value)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static success lift_pure(struct knapsack *knapsack, struct cover cover, struct cut_pool *pool) {
    /* The cover's weights are capped at the level where they add up to the capacity. */
    double *sums = knapsack->partial_sums, heavy = 0, level = 0;
    for (int64_t k = 0; k < cover.size; k++) {
        heavy += weight_at(knapsack, k);
        level = (heavy - cover.excess) / (double)(k + 1);
        if (k + 1 == cover.size || level >= weight_at(knapsack, k + 1))
            break;
    }
    for (int64_t k = 0; k < cover.size; k++)
        sums[k] = (k > 0 ? sums[k - 1] : 0) + fmin(weight_at(knapsack, k), level);
    for (int64_t k = 0; k < knapsack->integer_count; k++) {
        struct item *item = &knapsack->integers[k];
        item->coefficient = (double)count_below(sums, cover.size, item->weight - cover.doubt);
    }
    for (int64_t k = 0; k < cover.size; k++) {
        struct item *item = &knapsack->integers[knapsack->order[k].id];
        item->coefficient = fmax(item->coefficient, 1);
    }
    return knapsack_emit(knapsack, 0, (double)cover.size - 1, pool);
}

static success lift_mixed(struct knapsack *knapsack, struct cover cover, struct cut_pool *pool) {
    double *sums = knapsack->partial_sums, excess = cover.excess, limit = -excess;
    int64_t heavy = 0;
    for (; heavy < cover.size && weight_at(knapsack, heavy) > excess; heavy++)
        sums[heavy] = (heavy > 0 ? sums[heavy - 1] : 0) + weight_at(knapsack, heavy);
    if (heavy == 0)
        return OK;
    for (int64_t k = 0; k < knapsack->integer_count; k++) {
        struct item *item = &knapsack->integers[k];
        int64_t passed = count_below(sums, heavy - 1, item->weight);
        item->coefficient = (double)passed * excess + fmax(0, item->weight - sums[passed] + excess);
    }
    for (int64_t k = 0; k < cover.size; k++) {
        struct item *item = &knapsack->integers[knapsack->order[k].id];
        item->coefficient = fmin(item->weight, excess);
        limit += item->coefficient;
    }
    return knapsack_emit(knapsack, 1, limit, pool);
}

success cut_by_cover(struct knapsack *knapsack, struct cut_pool *pool) {
    struct cover cover;
    if (!make_weights_positive(knapsack) || !find_cover(knapsack, &cover))
        return OK;
    return knapsack->real_count == 0 ? lift_pure(knapsack, cover, pool)
                                     : lift_mixed(knapsack, cover, pool);
}
