/* The open nodes of a search, least bound first. */
#pragma once

#include "methods/integer/domain.h"

struct tree_node {
    double bound;
    int64_t order; /* among equal bounds, the least goes first */
    /* Its parent's objective, and how far the last branch moved its variable; 0 if not known. */
    double parent_objective, move;
    uint8_t *basis; /* its parent's, or NULL */
    int64_t basis_size, epoch;
    int64_t depth;
    struct bound path[]; /* the branches from the root, in the columns of the MIP */
};

struct tree {
    struct tree_node **nodes; /* a heap */
    int64_t count, capacity;
    int64_t bytes, made;
};

/* A node with room for its path. NULL on failure. */
struct tree_node *node_create(int64_t depth, struct error *error);
void node_free(struct tree_node *node); /* takes NULL */

/* Takes over the node, also on failure. */
success tree_push(struct tree *tree, struct tree_node *node, struct error *error);
struct tree_node *tree_pop(struct tree *tree);

static inline double tree_bound(const struct tree *tree) {
    return tree->count > 0 ? tree->nodes[0]->bound : INFINITY;
}

/* Frees the nodes whose bound reaches the cutoff. */
void tree_prune(struct tree *tree, double cutoff);
void tree_raise(struct tree *tree, double least_bound);
void tree_forget_bases(struct tree *tree);
void tree_free(struct tree *tree);
