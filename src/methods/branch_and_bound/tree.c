#include "methods/branch_and_bound/tree.h"

#include <stdlib.h>

static int64_t node_bytes(int64_t depth) {
    return (int64_t)sizeof(struct tree_node) + depth * (int64_t)sizeof(struct bound);
}

struct tree_node *node_create(int64_t depth, struct error *error) {
    struct tree_node *node = calloc(1, (size_t)node_bytes(depth));
    if (node) {
        node->bound = -INFINITY;
        node->depth = depth;
    } else {
        error_set(error, WEDGE_ERROR_MEMORY, "out of memory for a node of the tree");
    }
    return node;
}

void node_free(struct tree_node *node) {
    if (node)
        free(node->basis);
    free(node);
}

static bool goes_before(const struct tree_node *a, const struct tree_node *b) {
    return a->bound != b->bound ? a->bound < b->bound : a->order < b->order;
}

static void insert(struct tree *tree, struct tree_node *node) {
    int64_t place = tree->count++;
    for (; place > 0 && goes_before(node, tree->nodes[(place - 1) / 2]); place = (place - 1) / 2)
        tree->nodes[place] = tree->nodes[(place - 1) / 2];
    tree->nodes[place] = node;
    tree->bytes += node_bytes(node->depth) + node->basis_size;
}

success tree_push(struct tree *tree, struct tree_node *node, struct error *error) {
    if (!array_reserve(&tree->nodes, &tree->capacity, tree->count + 1, sizeof(struct tree_node *),
                       error)) {
        node_free(node);
        return FAILED;
    }
    insert(tree, node);
    return OK;
}

struct tree_node *tree_pop(struct tree *tree) {
    struct tree_node **nodes = tree->nodes, *first = nodes[0], *last = nodes[--tree->count];
    int64_t place = 0;
    for (int64_t child = 1; child < tree->count; child = 2 * place + 1) {
        child += child + 1 < tree->count && goes_before(nodes[child + 1], nodes[child]);
        if (!goes_before(nodes[child], last))
            break;
        nodes[place] = nodes[child];
        place = child;
    }
    nodes[place] = last;
    tree->bytes -= node_bytes(first->depth) + first->basis_size;
    return first;
}

void tree_prune(struct tree *tree, double cutoff) {
    int64_t count = tree->count;
    tree->count = tree->bytes = 0;
    for (int64_t k = 0; k < count; k++) {
        if (tree->nodes[k]->bound < cutoff)
            insert(tree, tree->nodes[k]);
        else
            node_free(tree->nodes[k]);
    }
}

void tree_raise(struct tree *tree, double least_bound) {
    for (int64_t k = 0; k < tree->count; k++)
        tree->nodes[k]->bound = fmax(tree->nodes[k]->bound, least_bound);
}

void tree_forget_bases(struct tree *tree) {
    for (int64_t k = 0; k < tree->count; k++) {
        struct tree_node *node = tree->nodes[k];
        free(node->basis);
        tree->bytes -= node->basis_size;
        node->basis = NULL;
        node->basis_size = 0;
    }
}

void tree_free(struct tree *tree) {
    tree_prune(tree, -INFINITY);
    free(tree->nodes);
    *tree = (struct tree){0};
}
