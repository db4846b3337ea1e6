#include "model/expression/polynomial.h"

#include "core/memory.h"

/* Entries are merged whenever they outgrow this, so that a long sum of squares needs room for its
 * distinct products only. */
enum { MERGE_SLACK = 1 << 16, WIDEST_MATRIX = 10000 };

/* The products of a sum. Once listing them has cost more than a full matrix, they go into one. */
struct quadratic_terms {
    struct arena arena;
    int64_t width; /* past the expression's last variable */
    double listed;
    double *matrix; /* the rest of the quadratic part is this plus its transpose */
};

static success make_room(struct quadratic_terms *products, double count) {
    double width = (double)products->width;
    products->listed += count;
    if (!products->matrix && products->listed > width * width && products->width <= WIDEST_MATRIX)
        products->matrix = arena_matrix(&products->arena, products->width, products->width);
    return arena_ok(&products->arena) &&
           (products->matrix || count < MERGE_SLACK ||
            memory_check_fits(2.0 * sizeof(struct entry) * count, "a product of two sums",
                              products->arena.error));
}

static success add_pair(struct entries *quadratic, int64_t i, int64_t j, double value,
                        struct error *error) {
    return entries_add(quadratic, i, j, value, error) && entries_add(quadratic, j, i, value, error);
}

static success list_matrix(const struct quadratic_terms *products, struct entries *quadratic) {
    int64_t width = products->matrix ? products->width : 0;
    for (int64_t k = 0; k < width * width; k++)
        TRY(products->matrix[k] == 0 ||
            add_pair(quadratic, k / width, k % width, products->matrix[k], products->arena.error));
    return OK;
}

static success add_product(struct polynomial *sum, const struct polynomial *left,
                           const struct polynomial *right, double weight,
                           struct quadratic_terms *products) {
    struct error *error = products->arena.error;
    TRY(make_room(products, (double)left->linear.count * (double)right->linear.count));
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
            if (products->matrix)
                products->matrix[a.column * products->width + b.column] += value;
            else
                TRY(add_pair(&sum->quadratic, a.column, b.column, value, error));
        }
    }
    return OK;
}

static success add_subtree(struct polynomial *sum, const struct expression *expression,
                           struct term whole, struct error *error);

/* A term of degree two is a product or a square of affine subtrees, so this recurses once. */
static success add_quadratic_term(struct polynomial *sum, const struct expression *expression,
                                  struct term term, struct quadratic_terms *products) {
    struct error *error = products->arena.error;
    int64_t left = left_operand(expression, term.root);
    int64_t right = expression->nodes[term.root].operation == POWER ? left : term.root - 1;
    struct polynomial first = {0}, second = {0};
    success ok = add_subtree(&first, expression, (struct term){left, 1}, error) &&
                 add_subtree(&second, expression, (struct term){right, 1}, error) &&
                 add_product(sum, &first, &second, term.weight, products);
    polynomial_free(&first);
    polynomial_free(&second);
    return ok;
}

static success add_term(struct polynomial *sum, const struct expression *expression,
                        struct term term, struct quadratic_terms *products) {
    struct error *error = products->arena.error;
    const struct node *node = &expression->nodes[term.root];
    if (node->operation == CONSTANT)
        sum->constant += term.weight * node->constant;
    if (node->operation == CONSTANT || term.weight == 0)
        return OK;
    if (node->operation == VARIABLE)
        return entries_add(&sum->linear, 0, node->variable, term.weight, error);
    if (node->degree == 2)
        return add_quadratic_term(sum, expression, term, products);
    return expression_terms(expression, term, &sum->rest, error);
}

static success add_subtree(struct polynomial *sum, const struct expression *expression,
                           struct term whole, struct error *error) {
    struct terms terms = {0};
    struct quadratic_terms products = {.arena = {.error = error}};
    for (int64_t i = expression->nodes[whole.root].first; i <= whole.root; i++)
        products.width = larger(products.width, expression->nodes[i].variable + 1);
    success ok = expression_terms(expression, whole, &terms, error);
    int64_t merged = sum->quadratic.count;
    for (int64_t i = 0; ok && i < terms.count; i++) {
        ok = add_term(sum, expression, terms.items[i], &products);
        if (sum->quadratic.count > 2 * merged + MERGE_SLACK) {
            entries_merge(&sum->quadratic);
            merged = sum->quadratic.count;
        }
    }
    ok = ok && list_matrix(&products, &sum->quadratic);
    arena_free(&products.arena);
    terms_free(&terms);
    entries_merge(&sum->linear);
    entries_merge(&sum->quadratic);
    return ok;
}

success polynomial_add(struct polynomial *polynomial, const struct expression *expression,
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
