#include "methods/integer/cuts/knapsack.h"

#include "core/ranking.h"

success knapsack_create(struct knapsack *knapsack, const struct separation_context *context,
                        struct arena *arena) {
    int64_t size = context->columns + context->rows;
    *knapsack = (struct knapsack){.context = context,
                                  .integers = arena_allocate(arena, size, sizeof(struct item)),
                                  .reals = arena_allocate(arena, size, sizeof(struct item)),
                                  .order = arena_allocate(arena, size, sizeof(struct ranked)),
                                  .partial_sums = arena_vector(arena, size + 1)};
    return sum_create(&knapsack->weights, size, arena) && arena_ok(arena);
}

/* Measures a variable from its nearest bound. A tie goes to the side that gives a positive weight.
 */
static struct item measure(const struct separation_context *context, int32_t variable,
                           double weight, bool may_vary) {
    double x = context->values[variable];
    double simple[] = {x - context->lower[variable], context->upper[variable] - x}, nearest[2];
    bool varies[2];
    for (int side = 0; side < 2; side++) {
        double distance =
            may_vary ? separation_variable_distance(context, variable, side) : INFINITY;
        varies[side] = isfinite(distance) && distance <= simple[side] + TIE;
        nearest[side] = varies[side] ? distance : simple[side];
    }
    bool from_upper = fabs(nearest[1] - nearest[0]) < TIE ? weight < 0 : nearest[1] < nearest[0];
    return (struct item){.variable = variable,
                         .from_upper = from_upper,
                         .from_variable_bound = varies[from_upper],
                         .weight = from_upper ? -weight : weight,
                         .value = fmax(nearest[from_upper], 0),
                         .range = context->upper[variable] - context->lower[variable]};
}

/* The bound that an item is measured from. */
static struct variable_bound origin(const struct separation_context *context,
                                    const struct item *item) {
    if (item->from_variable_bound)
        return (item->from_upper ? context->above : context->below)[item->variable];
    if (item->is_free)
        return (struct variable_bound){.constant = floor(context->values[item->variable])};
    return (struct variable_bound){
        .constant = (item->from_upper ? context->upper : context->lower)[item->variable]};
}

/* Returns the size of the constant that moved to the capacity. */
static double add_real(struct knapsack *knapsack, int32_t variable, double weight, bool may_vary) {
    struct item item = measure(knapsack->context, variable, weight, may_vary);
    struct variable_bound bound = origin(knapsack->context, &item);
    knapsack->capacity -= weight * bound.constant;
    if (bound.exists)
        sum_add(&knapsack->weights, bound.column, weight * bound.slope);
    if (item.weight < 0 && item.range > 0) {
        knapsack->reals[knapsack->real_count++] = item;
        knapsack->real_load += item.weight * item.value;
    }
    return fabs(weight * bound.constant);
}

static double add_integer(struct knapsack *knapsack, int32_t variable, double weight) {
    struct item item = measure(knapsack->context, variable, weight, false);
    item.is_free = isinf(item.value);
    item.value = item.is_free ? knapsack->context->values[variable] -
                                    floor(knapsack->context->values[variable])
                              : item.value;
    double constant = weight * origin(knapsack->context, &item).constant;
    knapsack->capacity -= constant;
    if (item.range > 0) {
        struct item *last = &knapsack->integers[knapsack->integer_count++];
        struct item *place =
            item.value > INTEGRALITY ? &knapsack->integers[knapsack->active_count++] : last;
        *last = *place;
        *place = item;
    }
    return fabs(constant);
}

static bool is_noise(const struct separation_context *context, int32_t variable, double share) {
    double reach = fabs(context->values[variable]) + context->spans[variable];
    return share < UPDATE_ROUNDING && share * reach < CLEAR_OF_DOUBT * UPDATE_ROUNDING;
}

bool knapsack_fill(struct knapsack *knapsack, const struct sparse_sum *equation, double sign,
                   enum substitution substitution) {
    const struct separation_context *context = knapsack->context;
    struct sparse_sum *weights = &knapsack->weights;
    knapsack->integer_count = knapsack->real_count = knapsack->active_count = 0;
    knapsack->capacity = knapsack->real_load = 0;
    sum_clear(weights);
    double largest = equation->largest_term, terms = 0;
    for (int64_t k = 0; k < equation->count; k++) {
        int32_t v = equation->indices[k];
        double weight = sign * equation->values[v];
        if (weight == 0 || is_noise(context, v, fabs(weight) / fmin(largest, 1)))
            continue;
        if (context->integer[v] && (v < context->columns || substitution == SIMPLE_BOUNDS))
            sum_add(weights, v, weight);
        else
            terms += add_real(knapsack, v, weight, substitution == VARIABLE_BOUNDS);
    }
    for (int64_t k = 0; k < weights->count; k++) {
        int32_t v = weights->indices[k];
        terms += weights->values[v] != 0 ? add_integer(knapsack, v, weights->values[v]) : 0;
    }
    knapsack->terms = terms;
    return knapsack->active_count > 0 && isfinite(terms);
}

void knapsack_complement(struct knapsack *knapsack, struct item *item) {
    knapsack->capacity -= item->weight * item->range;
    knapsack->terms += fabs(item->weight * item->range);
    item->weight = -item->weight;
    item->value = item->range - item->value;
    item->from_upper = !item->from_upper;
}

/* Adds coefficient * y to the cut in terms of the columns, and returns its constant part. */
static double add_to_cut(const struct separation_context *context, const struct item *item,
                         double coefficient, struct sparse_sum *cut) {
    if (coefficient == 0)
        return 0;
    struct variable_bound bound = origin(context, item);
    coefficient = item->from_upper ? -coefficient : coefficient;
    if (item->variable < context->columns)
        sum_add(cut, item->variable, coefficient);
    else
        sum_add_row(cut, row_of(context->matrix, item->variable - context->columns, 0, 0),
                    coefficient);
    if (bound.exists)
        sum_add(cut, bound.column, -coefficient * bound.slope);
    return -coefficient * bound.constant;
}

success knapsack_emit(const struct knapsack *knapsack, double real_factor, double limit,
                      struct cut_pool *pool) {
    double terms = real_factor * knapsack->terms;
    for (int64_t k = 0; k < knapsack->integer_count + knapsack->real_count; k++) {
        bool is_integer = k < knapsack->integer_count;
        const struct item *item =
            is_integer ? &knapsack->integers[k] : &knapsack->reals[k - knapsack->integer_count];
        double constant =
            add_to_cut(knapsack->context, item,
                       is_integer ? item->coefficient : real_factor * item->weight, &pool->cut);
        limit -= constant;
        terms += fabs(constant);
    }
    return cut_pool_take(pool, limit + SUM_ROUNDING * terms);
}
