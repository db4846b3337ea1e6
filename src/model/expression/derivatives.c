#include "model/expression/derivatives.h"

#include <math.h>

/* A node's value and its partial derivatives by its own operands. */
struct partials {
    double value, right, right_right, left, left_left, left_right;
};

struct tape_cell {
    struct partials partials;
    double adjoint, tangent, adjoint_tangent;
};

success tape_create(struct tape *tape, const struct expression *expression, int64_t columns,
                    struct arena *arena) {
    *tape = (struct tape){expression, arena_allocate(arena, expression->count, sizeof *tape->cells),
                          arena_allocate(arena, columns, sizeof(bool)), columns};
    return arena_ok(arena);
}

static struct partials unary(double value, double first, double second) {
    return (struct partials){.value = value, .right = first, .right_right = second};
}

static struct partials unary_partials(enum operation operation, double u) {
    double v = 0;
    switch (operation) {
    case SQRT:
        v = sqrt(u);
        return unary(v, 0.5 / v, -0.25 / (u * v));
    case EXP:
        v = exp(u);
        return unary(v, v, v);
    case LOG:
        return unary(log(u), 1 / u, -1 / (u * u));
    case LOG10:
        return unary(log10(u), M_LOG10E / u, -M_LOG10E / (u * u));
    case SIN:
        return unary(sin(u), cos(u), -sin(u));
    case COS:
        return unary(cos(u), -sin(u), -cos(u));
    case TAN:
        v = tan(u);
        return unary(v, 1 + v * v, 2 * v * (1 + v * v));
    case ASIN:
        v = 1 / sqrt(1 - u * u);
        return unary(asin(u), v, u * v * v * v);
    case ACOS:
        v = 1 / sqrt(1 - u * u);
        return unary(acos(u), -v, -u * v * v * v);
    case ATAN:
        v = 1 / (1 + u * u);
        return unary(atan(u), v, -2 * u * v * v);
    case SINH:
        return unary(sinh(u), cosh(u), sinh(u));
    case COSH:
        return unary(cosh(u), sinh(u), cosh(u));
    case TANH:
        v = tanh(u);
        return unary(v, 1 - v * v, -2 * v * (1 - v * v));
    default:
        return unary(-u, -1, 0);
    }
}

/* A constant exponent needs no logarithm, so the base may be negative. */
static struct partials power_partials(double base, double exponent, bool constant_exponent) {
    if (constant_exponent && exponent == 2)
        return (struct partials){.value = base * base, .left = 2 * base, .left_left = 2};
    struct partials result = {.value = pow(base, exponent),
                              .left = exponent * pow(base, exponent - 1),
                              .left_left = exponent * (exponent - 1) * pow(base, exponent - 2)};
    if (!constant_exponent) {
        result.right = result.value * log(base);
        result.right_right = result.right * log(base);
        result.left_right = pow(base, exponent - 1) * (1 + exponent * log(base));
    }
    return result;
}

static struct partials partials_of(enum operation operation, double u, double v,
                                   bool constant_right) {
    switch (operation) {
    case ADD:
        return (struct partials){.value = u + v, .left = 1, .right = 1};
    case SUBTRACT:
        return (struct partials){.value = u - v, .left = 1, .right = -1};
    case MULTIPLY:
        return (struct partials){.value = u * v, .left = v, .right = u, .left_right = 1};
    case DIVIDE:
        return (struct partials){.value = u / v,
                                 .left = 1 / v,
                                 .right = -u / v / v,
                                 .left_right = -1 / v / v,
                                 .right_right = 2 * u / v / v / v};
    case POWER:
        return power_partials(u, v, constant_right);
    default:
        return unary_partials(operation, v);
    }
}

double operation_value(enum operation operation, double left, double right) {
    return partials_of(operation, left, right, true).value;
}

/* A node with one operand has no partials by the left one, so any cell can stand for it. */
static struct tape_cell *left_cell(const struct tape *tape, int64_t node) {
    bool binary = is_binary(tape->expression->nodes[node].operation);
    return &tape->cells[binary ? left_operand(tape->expression, node) : node - 1];
}

static bool is_leaf(const struct node *node) {
    return node->operation == CONSTANT || node->operation == VARIABLE;
}

/* Computes every value of the term, then every adjoint. */
static void differentiate(struct tape *tape, struct term term, const double *x) {
    const struct node *nodes = tape->expression->nodes;
    struct tape_cell *cells = tape->cells;
    for (int64_t i = nodes[term.root].first; i <= term.root; i++) {
        cells[i].adjoint = 0;
        if (is_leaf(&nodes[i]))
            cells[i].partials.value =
                nodes[i].operation == CONSTANT ? nodes[i].constant : x[nodes[i].variable];
        else
            cells[i].partials =
                partials_of(nodes[i].operation, left_cell(tape, i)->partials.value,
                            cells[i - 1].partials.value, nodes[i - 1].operation == CONSTANT);
    }
    cells[term.root].adjoint = term.weight;
    for (int64_t i = term.root; i >= nodes[term.root].first; i--) {
        if (is_leaf(&nodes[i]))
            continue;
        left_cell(tape, i)->adjoint += cells[i].adjoint * cells[i].partials.left;
        cells[i - 1].adjoint += cells[i].adjoint * cells[i].partials.right;
    }
}

double term_evaluate(struct tape *tape, struct term term, const double *x, double *gradient) {
    const struct node *nodes = tape->expression->nodes;
    differentiate(tape, term, x);
    for (int64_t i = nodes[term.root].first; i <= term.root; i++)
        if (nodes[i].operation == VARIABLE)
            gradient[nodes[i].variable] += tape->cells[i].adjoint;
    return term.weight * tape->cells[term.root].partials.value;
}

/* What does not move contributes nothing, even through an infinite partial. */
static double times(double partial, double tangent) {
    return tangent == 0 ? 0 : partial * tangent;
}

static void propagate_tangents(struct tape *tape, int64_t root, int64_t variable) {
    const struct node *nodes = tape->expression->nodes;
    struct tape_cell *cells = tape->cells;
    for (int64_t i = nodes[root].first; i <= root; i++) {
        cells[i].adjoint_tangent = 0;
        if (is_leaf(&nodes[i]))
            cells[i].tangent = nodes[i].operation == VARIABLE && nodes[i].variable == variable;
        else
            cells[i].tangent = times(cells[i].partials.left, left_cell(tape, i)->tangent) +
                               times(cells[i].partials.right, cells[i - 1].tangent);
    }
}

static void add_hessian_row(struct tape *tape, int64_t root, double *row) {
    const struct node *nodes = tape->expression->nodes;
    for (int64_t i = root; i >= nodes[root].first; i--) {
        const struct tape_cell *cell = &tape->cells[i];
        if (nodes[i].operation == VARIABLE)
            row[nodes[i].variable] += cell->adjoint_tangent;
        if (is_leaf(&nodes[i]))
            continue;
        const struct partials *partials = &cell->partials;
        struct tape_cell *left = left_cell(tape, i), *right = &tape->cells[i - 1];
        left->adjoint_tangent += times(partials->left, cell->adjoint_tangent) +
                                 cell->adjoint * (times(partials->left_left, left->tangent) +
                                                  times(partials->left_right, right->tangent));
        right->adjoint_tangent += times(partials->right, cell->adjoint_tangent) +
                                  cell->adjoint * (times(partials->left_right, left->tangent) +
                                                   times(partials->right_right, right->tangent));
    }
}

void term_add_hessian(struct tape *tape, struct term term, const double *x, double *hessian) {
    const struct node *nodes = tape->expression->nodes;
    differentiate(tape, term, x);
    for (int64_t i = nodes[term.root].first; i <= term.root; i++) {
        if (nodes[i].operation != VARIABLE || tape->seen[nodes[i].variable])
            continue;
        tape->seen[nodes[i].variable] = true;
        propagate_tangents(tape, term.root, nodes[i].variable);
        add_hessian_row(tape, term.root, hessian + nodes[i].variable * tape->columns);
    }
    for (int64_t i = nodes[term.root].first; i <= term.root; i++)
        tape->seen[nodes[i].variable] = false;
}
