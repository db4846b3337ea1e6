#include "tall/master/pricing.h"

#include "core/vector.h"
#include "linalg/dense.h"

/* In the user's units, the noise never excuses more than this. */
static const double loose = 1e-9;

/* Pricing the whole list costs more than an exchange, so between two such pricings only the rows
 * that were violated most are priced, until the worst of them has fallen this far. */
static const double repricing_fraction = 0.25;

bool violators_create(struct violators *violators, const struct list *list, const double *origin,
                      const double *step, struct pool *pool) {
    *violators =
        (struct violators){.list = list,
                           .step = step,
                           .slacks = pool_vector(pool, list->count),
                           .is_ignored = pool_allocate(pool, list->count, sizeof(bool)),
                           .products = pool_vector(pool, list->count),
                           .candidates = pool_allocate(pool, list->count, sizeof(struct ranked))};
    TRY(pool_ok(pool));
    violators_move_origin(violators, origin);
    return true;
}

void violators_move_origin(struct violators *violators, const double *origin) {
    violators->origin = origin;
    violators->origin_length = vector_norm(violators->list->width, origin);
    list_slacks(violators->list, origin, violators->slacks);
}

void violators_measure_step(struct violators *violators) {
    violators->length = violators->origin_length +
                        sqrt(dense_dot(violators->list->width, violators->step, violators->step));
}

double violators_amount(const struct violators *violators, int64_t item) {
    const struct list *list = violators->list;
    return -violators->slacks[item] -
           dense_dot(list->width, list_normal(list, item), violators->step);
}

static bool exceeds_rounding(const struct violators *violators, int64_t item, double amount) {
    const struct list *list = violators->list;
    const struct listed *listed = &list->items[item];
    TRY(amount > fmin(VIOLATION_NOISE * violators->length, loose / listed->norm));
    double terms = vector_dot_magnitude(list->width, list_normal(list, item), violators->origin) +
                   vector_dot_magnitude(list->width, list_normal(list, item), violators->step);
    return amount > VIOLATION_TOLERANCE * fmin(terms, 1 / listed->norm + fabs(listed->limit)) +
                        2 * VIOLATION_NOISE * terms;
}

static inline bool may_enter(const struct violators *violators, int64_t item, double amount) {
    const struct listed *listed = &violators->list->items[item];
    return amount > 0 && !listed->is_pressed && !listed->is_equality &&
           !violators->is_ignored[item] &&
           (amount > 2 * VIOLATION_TOLERANCE * violators->length ||
            exceeds_rounding(violators, item, amount));
}

static int64_t price_candidates(struct violators *violators) {
    int64_t chosen = -1, kept = 0;
    double largest = violators->repricing_level;
    for (int64_t k = 0; k < violators->candidate_count; k++) {
        int64_t item = violators->candidates[k].id;
        double amount = violators_amount(violators, item);
        if (!may_enter(violators, item, amount))
            continue;
        violators->candidates[kept++].id = item;
        if (amount > largest) {
            largest = amount;
            chosen = item;
        }
    }
    violators->candidate_count = kept;
    return chosen;
}

int64_t violators_select(struct violators *violators, int64_t most) {
    const struct list *list = violators->list;
    dense_multiply(list->count, list->width, list->normals, violators->step, violators->products);
    int64_t count = 0;
    for (int64_t i = 0; i < list->count; i++) {
        double amount = -violators->slacks[i] - violators->products[i];
        if (may_enter(violators, i, amount))
            violators->candidates[count++] = (struct ranked){-amount, 0, i};
    }
    violators->candidate_count = smaller(count, most);
    if (count == 0)
        return 0;
    ranking_select(violators->candidates, count, violators->candidate_count - 1);
    ranking_select(violators->candidates, violators->candidate_count, 0);
    violators->repricing_level = repricing_fraction * -violators->candidates[0].key;
    return violators->candidate_count;
}

int64_t violators_worst(struct violators *violators) {
    int64_t item = price_candidates(violators);
    if (item < 0 && violators_select(violators, 8 + violators->list->width / 2) > 0)
        return violators->candidates[0].id;
    return item;
}
