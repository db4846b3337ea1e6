#include "tall/master/pricing.h"

#include "core/vector.h"
#include "linalg/dense.h"

/* In the user's units, the noise never excuses more than this. */
static const double loose = 1e-9;

/* Pricing the whole list costs more than an exchange, so between two such pricings only the rows
 * that were violated most are priced, until the worst of them has fallen this far. */
static const double repricing_fraction = 0.25;

bool pricing_create(struct pricing *pricing, const struct shortlist *list, const double *origin,
                    const double *step, struct arena *arena) {
    *pricing =
        (struct pricing){.list = list,
                         .step = step,
                         .slacks = arena_vector(arena, list->count),
                         .is_ignored = arena_allocate(arena, list->count, sizeof(bool)),
                         .products = arena_vector(arena, list->count),
                         .candidates = arena_allocate(arena, list->count, sizeof(struct ranked))};
    TRY(arena_ok(arena));
    pricing_move_origin(pricing, origin);
    return true;
}

void pricing_move_origin(struct pricing *pricing, const double *origin) {
    pricing->origin = origin;
    pricing->origin_length = vector_norm(pricing->list->width, origin);
    shortlist_slacks(pricing->list, origin, pricing->slacks);
}

void pricing_measure_step(struct pricing *pricing) {
    pricing->length = pricing->origin_length +
                      sqrt(dense_dot(pricing->list->width, pricing->step, pricing->step));
}

double pricing_amount(const struct pricing *pricing, int64_t item) {
    const struct shortlist *list = pricing->list;
    return -pricing->slacks[item] -
           dense_dot(list->width, shortlist_normal(list, item), pricing->step);
}

static bool exceeds_rounding(const struct pricing *pricing, int64_t item, double amount) {
    const struct shortlist *list = pricing->list;
    const struct shortlist_item *listed = &list->items[item];
    TRY(amount > fmin(VIOLATION_NOISE * pricing->length, loose / listed->norm));
    double terms =
        vector_dot_magnitude(list->width, shortlist_normal(list, item), pricing->origin) +
        vector_dot_magnitude(list->width, shortlist_normal(list, item), pricing->step);
    return amount > VIOLATION_TOLERANCE * fmin(terms, 1 / listed->norm + fabs(listed->limit)) +
                        2 * VIOLATION_NOISE * terms;
}

static inline bool may_enter(const struct pricing *pricing, int64_t item, double amount) {
    const struct shortlist_item *listed = &pricing->list->items[item];
    return amount > 0 && !listed->is_active && !listed->is_equality && !pricing->is_ignored[item] &&
           (amount > 2 * VIOLATION_TOLERANCE * pricing->length ||
            exceeds_rounding(pricing, item, amount));
}

static int64_t price_candidates(struct pricing *pricing) {
    int64_t chosen = -1, kept = 0;
    double largest = pricing->repricing_level;
    for (int64_t k = 0; k < pricing->candidate_count; k++) {
        int64_t item = pricing->candidates[k].id;
        double amount = pricing_amount(pricing, item);
        if (!may_enter(pricing, item, amount))
            continue;
        pricing->candidates[kept++].id = item;
        if (amount > largest) {
            largest = amount;
            chosen = item;
        }
    }
    pricing->candidate_count = kept;
    return chosen;
}

int64_t pricing_select(struct pricing *pricing, int64_t most) {
    const struct shortlist *list = pricing->list;
    dense_multiply(list->count, list->width, list->normals, pricing->step, pricing->products);
    int64_t count = 0;
    for (int64_t i = 0; i < list->count; i++) {
        double amount = -pricing->slacks[i] - pricing->products[i];
        if (may_enter(pricing, i, amount))
            pricing->candidates[count++] = (struct ranked){-amount, 0, i};
    }
    pricing->candidate_count = smaller(count, most);
    if (count == 0)
        return 0;
    ranking_select(pricing->candidates, count, pricing->candidate_count - 1);
    ranking_select(pricing->candidates, pricing->candidate_count, 0);
    pricing->repricing_level = repricing_fraction * -pricing->candidates[0].key;
    return pricing->candidate_count;
}

int64_t pricing_worst(struct pricing *pricing) {
    int64_t item = price_candidates(pricing);
    if (item < 0 && pricing_select(pricing, 8 + pricing->list->width / 2) > 0)
        return pricing->candidates[0].id;
    return item;
}
