#include "model/expression/expression.h"

#include "core/memory.h"
#include "model/expression/derivatives.h"

#include <stdlib.h>

const char *function_name(int64_t index) {
    static const char *const names[] = {"sqrt", "exp",  "log",  "log10", "sin",  "cos", "tan",
                                        "asin", "acos", "atan", "sinh",  "cosh", "tanh"};
    return index < COUNT_OF(names) ? names[index] : NULL;
}

static success push(struct expression *expression, struct node node, struct error *error) {
    TRY(array_reserve(&expression->nodes, &expression->capacity, expression->count + 1, sizeof node,
                      error));
    expression->nodes[expression->count++] = node;
    return OK;
}

success expression_push_constant(struct expression *expression, double value, struct error *error) {
    return push(expression, (struct node){CONSTANT, 0, expression->count, 0, value}, error);
}

success expression_push_variable(struct expression *expression, int64_t variable,
                                 struct error *error) {
    return push(expression, (struct node){VARIABLE, 1, expression->count, variable, 0}, error);
}

static int degree_of(enum operation operation, const struct node *left, const struct node *right) {
    switch (operation) {
    case ADD:
    case SUBTRACT:
    case NEGATE:
        return (int)larger(left->degree, right->degree);
    case MULTIPLY:
        return (int)smaller(left->degree + right->degree, DEGREE_OTHER);
    case DIVIDE:
        return right->operation == CONSTANT ? left->degree : DEGREE_OTHER;
    case POWER:
        return left->degree == 1 && right->operation == CONSTANT && right->constant == 2
                   ? 2
                   : DEGREE_OTHER;
    default:
        return DEGREE_OTHER;
    }
}

success expression_apply(struct expression *expression, enum operation operation,
                         struct error *error) {
    int64_t node = expression->count;
    struct node right = expression->nodes[node - 1];
    struct node left =
        is_binary(operation) ? expression->nodes[left_operand(expression, node)] : right;
    bool constant_power = operation == POWER && right.operation == CONSTANT;
    if (constant_power && right.constant == 1) {
        expression->count--;
        return OK;
    }
    if ((left.operation == CONSTANT && right.operation == CONSTANT) ||
        (constant_power && right.constant == 0)) {
        expression->count = left.first;
        double value = operation_value(operation, left.constant, right.constant);
        return expression_push_constant(expression, value, error);
    }
    int degree = degree_of(operation, &left, &right);
    return push(expression, (struct node){operation, degree, left.first, 0, 0}, error);
}

static success terms_add(struct terms *terms, int64_t root, double weight, struct error *error) {
    TRY(array_reserve(&terms->items, &terms->capacity, terms->count + 1, sizeof *terms->items,
                      error));
    terms->items[terms->count++] = (struct term){root, weight};
    return OK;
}

/* Puts the parts of a term on `pending`, or the term itself on `terms` if it has none. */
static success split(const struct expression *expression, struct term term, struct terms *pending,
                     struct terms *terms, struct error *error) {
    const struct node *nodes = expression->nodes;
    enum operation operation = nodes[term.root].operation;
    int64_t right = term.root - 1;
    if (operation == NEGATE)
        return terms_add(pending, right, -term.weight, error);
    if (!is_binary(operation))
        return terms_add(terms, term.root, term.weight, error);
    int64_t left = left_operand(expression, term.root);
    if (operation == ADD || operation == SUBTRACT)
        return terms_add(pending, right, operation == ADD ? term.weight : -term.weight, error) &&
               terms_add(pending, left, term.weight, error);
    if (operation == MULTIPLY && nodes[left].operation == CONSTANT)
        return terms_add(pending, right, term.weight * nodes[left].constant, error);
    if (operation == MULTIPLY && nodes[right].operation == CONSTANT)
        return terms_add(pending, left, term.weight * nodes[right].constant, error);
    if (operation == DIVIDE && nodes[right].operation == CONSTANT)
        return terms_add(pending, left, term.weight / nodes[right].constant, error);
    return terms_add(terms, term.root, term.weight, error);
}

success expression_terms(const struct expression *expression, struct term whole,
                         struct terms *terms, struct error *error) {
    struct terms pending = {0};
    success ok = terms_add(&pending, whole.root, whole.weight, error);
    while (ok && pending.count > 0)
        ok = split(expression, pending.items[--pending.count], &pending, terms, error);
    terms_free(&pending);
    return ok;
}

void expression_free(struct expression *expression) {
    free(expression->nodes);
    *expression = (struct expression){0};
}

void terms_free(struct terms *terms) {
    free(terms->items);
    *terms = (struct terms){0};
}
