#include "model/expression/limit.h"

#include "core/memory.h"
#include "model/expression/derivatives.h"

#include <math.h>

struct limit {
    double value;
    bool moves;
};

/* A finite limit that is only approached may lie on a pole, or on the edge of a domain. */
static bool is_approached(struct limit limit) {
    return limit.moves && isfinite(limit.value);
}

/* IEEE arithmetic on infinities follows the rules for limits, but for the cases left out here. */
static struct limit apply(enum operation operation, struct limit left, struct limit right) {
    bool is_continuous = operation == ADD || operation == SUBTRACT || operation == MULTIPLY ||
                         operation == NEGATE || operation == EXP;
    bool is_doubtful = !is_continuous && (is_approached(left) || is_approached(right));
    if (operation == POWER && !(left.value > 0))
        is_doubtful |= right.moves || (left.moves && right.value != floor(right.value));
    is_doubtful |= isnan(left.value) || isnan(right.value);
    return (struct limit){is_doubtful ? NAN : operation_value(operation, left.value, right.value),
                          left.moves || right.moves};
}

success terms_limit_along(const struct expression *expression, const struct terms *terms,
                          const double *x, const double *ray, double *limit, struct error *error) {
    struct arena arena = {.error = error};
    struct limit *limits = arena_allocate(&arena, expression->count, sizeof *limits);
    TRY(limits);
    for (int64_t i = 0; i < expression->count; i++) {
        const struct node *node = &expression->nodes[i];
        if (node->operation == CONSTANT)
            limits[i] = (struct limit){node->constant, false};
        else if (node->operation == VARIABLE && ray[node->variable] == 0)
            limits[i] = (struct limit){x[node->variable], false};
        else if (node->operation == VARIABLE)
            limits[i] = (struct limit){ray[node->variable] * INFINITY, true};
        else
            limits[i] =
                apply(node->operation,
                      limits[is_binary(node->operation) ? left_operand(expression, i) : i - 1],
                      limits[i - 1]);
    }
    *limit = 0;
    for (int64_t k = 0; k < terms->count; k++)
        *limit += terms->items[k].weight * limits[terms->items[k].root].value;
    arena_free(&arena);
    return OK;
}
