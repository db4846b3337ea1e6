#include "model/expression/polynomial.h"

#include "core/memory.h"

/* Entries are merged whenever they outgrow this, so that a long sum of squares needs room for its
 * distinct products only. */
enum { MERGE_SLACK = 1 << 16 };

static bool add_product(struct polynomial *sum, const struct polynomial *left,
                        const struct polynomial *right, double weight, struct error *error) {
    sum->constant += weight * left->constant * right->constant;
    for (int64_t k = 0; k < right->linear.count; k++) {
        struct entry b = right->linear.items[k];
        TRY(entries_add(&sum->linear, 0, b.column, weight * left->constant * b.value, error));
    }
    for (int64_t i = 0; i < left->linear.count; i++) {
        struct entry a = left->linear.items[i];
        TRY(entries_add(&sum->linear, 0, a.column, weight * right->constant * a.value, error));
        for (int64_t k = 0; k < right->linear.count; k++) {
            struct entry b = right->linear.items[k];
            double value = weight * (a.value * b.value);
            TRY(entries_add(&sum->quadratic, a.column, b.column, value, error));
            TRY(entries_add(&sum->quadratic, b.column, a.column, value, error));
        }
    }
    return true;
}

static bool add_subtree(struct polynomial *sum, const struct expression *expression,
                        struct term whole, struct error *error);

/* A term of degree two is a product or a square of affine subtrees, so this recurses once. */
static bool add_quadratic_term(struct polynomial *sum, const struct expression *expression,
                               struct term term, struct error *error) {
    int64_t left = left_operand(expression, term.root);
    int64_t right = expression->nodes[term.root].operation == POWER ? left : term.root - 1;
    struct polynomial first = {0}, second = {0};
    bool ok = add_subtree(&first, expression, (struct term){left, 1}, error) &&
              add_subtree(&second, expression, (struct term){right, 1}, error) &&
              memory_check_fits(2.0 * sizeof(struct entry) * (double)first.linear.count *
                                    (double)second.linear.count,
                                "a product of two sums", error) &&
              add_product(sum, &first, &second, term.weight, error);
    polynomial_free(&first);
    polynomial_free(&second);
    return ok;
}

static bool add_term(struct polynomial *sum, const struct expression *expression, struct term term,
                     struct error *error) {
    const struct node *node = &expression->nodes[term.root];
    if (node->operation == CONSTANT)
        sum->constant += term.weight * node->constant;
    if (node->operation == CONSTANT || term.weight == 0)
        return true;
    if (node->operation == VARIABLE)
        return entries_add(&sum->linear, 0, node->variable, term.weight, error);
    if (node->degree == 2)
        return add_quadratic_term(sum, expression, term, error);
    return expression_terms(expression, term, &sum->rest, error);
}

static bool add_subtree(struct polynomial *sum, const struct expression *expression,
                        struct term whole, struct error *error) {
    struct terms terms = {0};
    bool ok = expression_terms(expression, whole, &terms, error);
    int64_t merged = sum->quadratic.count;
    for (int64_t i = 0; ok && i < terms.count; i++) {
        ok = add_term(sum, expression, terms.items[i], error);
        if (sum->quadratic.count > 2 * merged + MERGE_SLACK) {
            entries_merge(&sum->quadratic);
            merged = sum->quadratic.count;
        }
    }
    terms_free(&terms);
    entries_merge(&sum->linear);
    entries_merge(&sum->quadratic);
    return ok;
}

bool polynomial_add(struct polynomial *polynomial, const struct expression *expression,
                    double weight, struct error *error) {
    return expression->count == 0 ||
           add_subtree(polynomial, expression, (struct term){expression->count - 1, weight}, error);
}

void polynomial_free(struct polynomial *polynomial) {
    entries_free(&polynomial->linear);
    entries_free(&polynomial->quadratic);
    terms_free(&polynomial->rest);
    polynomial->constant = 0;
}
