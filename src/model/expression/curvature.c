#include "model/expression/curvature.h"

#include "core/memory.h"

#include <math.h>

/* What is proved of a subtree. An affine one is both convex and concave. */
struct shape {
    bool convex, concave, nonnegative, nonpositive;
    bool is_squares;    /* a sum of squares of affine or nonnegative convex parts: a squared norm */
    bool is_log_convex; /* a sum of exponentials of convex parts */
};

static bool is_affine(struct shape shape) {
    return shape.convex && shape.concave;
}

static struct shape scaled(struct shape u, double factor) {
    return factor >= 0 ? u
                       : (struct shape){.convex = u.concave,
                                        .concave = u.convex,
                                        .nonnegative = u.nonpositive,
                                        .nonpositive = u.nonnegative};
}

static struct shape sum(struct shape u, struct shape v) {
    return (struct shape){u.convex && v.convex,           u.concave && v.concave,
                          u.nonnegative && v.nonnegative, u.nonpositive && v.nonpositive,
                          u.is_squares && v.is_squares,   u.is_log_convex && v.is_log_convex};
}

static struct shape power(struct shape u, double exponent) {
    bool whole = exponent == floor(exponent), even = fmod(exponent, 2) == 0;
    /* A fractional power is defined on nonnegative bases only. */
    bool right_half = u.nonnegative || !whole;
    struct shape result = {.nonnegative = even || right_half};
    if (u.is_squares && exponent >= 0.5)
        result.convex = true;
    else if (exponent < 0)
        result.convex = right_half && u.concave;
    else if (exponent < 1)
        result.concave = u.concave;
    else
        result.convex = (u.convex && u.nonnegative) || (is_affine(u) && (even || right_half));
    result.is_squares = exponent == 2 && result.convex;
    return result;
}

static bool same_subtree(const struct node *nodes, int64_t a, int64_t b) {
    int64_t length = a - nodes[a].first;
    if (b - nodes[b].first != length)
        return false;
    for (int64_t k = 0; k <= length; k++) {
        const struct node *p = &nodes[a - k], *q = &nodes[b - k];
        if (p->operation != q->operation || p->variable != q->variable ||
            p->constant != q->constant)
            return false;
    }
    return true;
}

/* The shape of (k u) log(u) for an affine u and a constant k; nothing is proved of another. */
static struct shape entropy(const struct expression *expression, int64_t factor,
                            int64_t logarithm) {
    const struct node *nodes = expression->nodes;
    const struct shape convex = {.convex = true}, unknown = {0};
    if (nodes[factor].degree != 1 ||
        (nodes[logarithm].operation != LOG && nodes[logarithm].operation != LOG10))
        return unknown;
    if (same_subtree(nodes, factor, logarithm - 1))
        return convex;
    if (nodes[factor].operation == VARIABLE || !same_subtree(nodes, factor - 1, logarithm - 1))
        return unknown;
    if (nodes[factor].operation == NEGATE)
        return scaled(convex, -1);
    const struct node *left = &nodes[left_operand(expression, factor)];
    return nodes[factor].operation == MULTIPLY ? scaled(convex, left->constant) : unknown;
}

static struct shape product(const struct expression *expression, const struct shape *shapes,
                            int64_t left, int64_t right) {
    const struct node *nodes = expression->nodes;
    if (nodes[left].operation == CONSTANT)
        return scaled(shapes[right], nodes[left].constant);
    if (nodes[right].operation == CONSTANT)
        return scaled(shapes[left], nodes[right].constant);
    if (same_subtree(nodes, left, right))
        return power(shapes[left], 2);
    return nodes[left].degree == 1 ? entropy(expression, left, right)
                                   : entropy(expression, right, left);
}

static struct shape binary_shape(const struct expression *expression, const struct shape *shapes,
                                 int64_t node) {
    int64_t left = left_operand(expression, node), right = node - 1;
    const struct node *a = &expression->nodes[left], *b = &expression->nodes[right];
    struct shape u = shapes[left], v = shapes[right];
    switch (expression->nodes[node].operation) {
    case ADD:
        return sum(u, v);
    case SUBTRACT:
        return sum(u, scaled(v, -1));
    case MULTIPLY:
        return product(expression, shapes, left, right);
    case DIVIDE:
        if (b->operation == CONSTANT)
            return scaled(u, b->constant);
        if (a->operation == CONSTANT)
            return scaled(power(v, -1), a->constant);
        return (struct shape){.convex = u.is_squares && v.concave && v.nonnegative};
    default:
        if (b->operation == CONSTANT)
            return power(u, b->constant);
        return (struct shape){.convex =
                                  a->operation == CONSTANT && a->constant > 0 && is_affine(v)};
    }
}

static struct shape unary_shape(enum operation operation, struct shape u) {
    switch (operation) {
    case NEGATE:
        return scaled(u, -1);
    case SQRT:
        return power(u, 0.5);
    case EXP:
        return (struct shape){.convex = u.convex, .nonnegative = true, .is_log_convex = u.convex};
    case LOG:
    case LOG10:
        return (struct shape){.convex = u.is_log_convex, .concave = u.concave};
    case COSH:
        return (struct shape){.convex = is_affine(u), .nonnegative = true};
    default:
        return (struct shape){0};
    }
}

success terms_prove_convex(const struct expression *expression, const struct terms *terms,
                           const double *lower, const double *upper, bool *convex,
                           struct error *error) {
    struct arena arena = {.error = error};
    struct shape *shapes = arena_allocate(&arena, expression->count, sizeof *shapes);
    TRY(shapes);
    for (int64_t i = 0; i < expression->count; i++) {
        const struct node *node = &expression->nodes[i];
        if (node->operation == CONSTANT)
            shapes[i] = (struct shape){true,
                                       true,
                                       node->constant >= 0,
                                       node->constant <= 0,
                                       node->constant >= 0,
                                       node->constant >= 0};
        else if (node->operation == VARIABLE)
            shapes[i] = (struct shape){.convex = true,
                                       .concave = true,
                                       .nonnegative = lower[node->variable] >= 0,
                                       .nonpositive = upper[node->variable] <= 0};
        else if (is_binary(node->operation))
            shapes[i] = binary_shape(expression, shapes, i);
        else
            shapes[i] = unary_shape(node->operation, shapes[i - 1]);
    }
    *convex = true;
    for (int64_t k = 0; k < terms->count; k++)
        *convex &= scaled(shapes[terms->items[k].root], terms->items[k].weight).convex;
    arena_free(&arena);
    return OK;
}
