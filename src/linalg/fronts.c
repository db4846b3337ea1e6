#include "linalg/fronts.h"

/* A dense front of this order costs about as much as its bookkeeping. */
enum { SMALL_FRONT = 32, NONE = -1 };

/* A pivot, as a node of the elimination tree. Nodes are numbered in the order of elimination. */
struct etree_node {
    int32_t variable, parent;
    int32_t below;      /* the entries under it in the factor; after joining, at most its front's */
    int32_t last, size; /* the last node of its front; and for that one, the number of nodes */
    int32_t open_child; /* one whose front may still take a sibling's */
    int32_t first, next_place, visited, padded;
};

/* Line k of `earlier` lists the nodes up to k that share an entry with it. */
static success permute(const struct sparse *triangle, const int *places, struct sparse *earlier,
                       struct arena *arena) {
    int64_t n = triangle->lines;
    TRY(sparse_create(earlier, n + 1, n, sparse_count(triangle), arena));
    for (int64_t i = 0; i < n; i++)
        for (int64_t k = triangle->starts[i]; k < triangle->starts[i + 1]; k++)
            earlier->starts[larger(places[i], places[triangle->indices[k]]) + 1]++;
    for (int64_t i = 0; i <= n; i++)
        earlier->starts[i + 1] += earlier->starts[i];
    for (int64_t i = 0; i < n; i++)
        for (int64_t k = triangle->starts[i]; k < triangle->starts[i + 1]; k++) {
            int a = places[i], b = places[triangle->indices[k]];
            earlier->indices[earlier->starts[larger(a, b)]++] = (int32_t)smaller(a, b) - 1;
        }
    earlier->lines = n;
    return OK;
}

/* Row k of the factor holds the nodes on the paths up the tree from those in line k. */
static void grow_tree(const struct sparse *earlier, struct etree_node *nodes) {
    for (int32_t k = 0; k < earlier->lines; k++) {
        nodes[k].visited = k;
        for (int64_t at = earlier->starts[k]; at < earlier->starts[k + 1]; at++)
            for (int32_t j = earlier->indices[at]; nodes[j].visited != k; j = nodes[j].parent) {
                nodes[j].parent = nodes[j].parent == NONE ? k : nodes[j].parent;
                nodes[j].below++;
                nodes[j].visited = k;
            }
    }
}

/* A front joins its parent's, or else a sibling's. Neither causes fill anywhere else. */
static void join(int32_t count, struct etree_node *nodes) {
    for (int32_t j = 0; j < count; j++) {
        struct etree_node *node = &nodes[j];
        if (node->parent == NONE)
            continue;
        struct etree_node *parent = &nodes[node->parent];
        if (node->size + parent->size + parent->below <= SMALL_FRONT) {
            node->last = node->parent;
            parent->size += node->size;
            continue;
        }
        if (parent->open_child != NONE) {
            struct etree_node *sibling = &nodes[parent->open_child];
            int32_t below = (int32_t)smaller(node->below + sibling->below, parent->below + 1);
            if (node->size + sibling->size + below <= SMALL_FRONT) {
                sibling->last = j;
                node->size += sibling->size;
                node->below = below;
            }
        }
        parent->open_child = j;
    }
    for (int32_t j = count - 1; j >= 0; j--) {
        nodes[j].last = nodes[nodes[j].last].last;
        nodes[nodes[j].last].first = j;
    }
}

/* Gives the first column of each joined front every row that any of its columns has, and those of
 * the front's own nodes. */
static success pad(const struct sparse *earlier, struct etree_node *nodes, struct entries *zeros,
                   struct error *error) {
    for (int32_t k = 0; k < earlier->lines; k++) {
        struct etree_node *own = &nodes[nodes[k].last];
        nodes[k].visited = own->padded = k;
        TRY(own->first == k ||
            entries_add(zeros, nodes[k].variable, nodes[own->first].variable, 0, error));
        for (int64_t at = earlier->starts[k]; at < earlier->starts[k + 1]; at++)
            for (int32_t j = earlier->indices[at]; nodes[j].visited != k; j = nodes[j].parent) {
                struct etree_node *front = &nodes[nodes[j].last];
                TRY(front->size == 1 || front->padded == k ||
                    entries_add(zeros, nodes[k].variable, nodes[front->first].variable, 0, error));
                nodes[j].visited = front->padded = k;
            }
    }
    return OK;
}

static void reorder(int32_t count, struct etree_node *nodes, int *places) {
    for (int32_t j = 0, place = 1; j < count; j++) {
        nodes[j].next_place = place;
        place += nodes[j].last == j ? nodes[j].size : 0;
    }
    for (int32_t j = 0; j < count; j++)
        places[nodes[j].variable] = nodes[nodes[j].last].next_place++;
}

success join_small_fronts(const struct sparse *triangle, int *places, struct entries *zeros,
                          struct error *error) {
    struct arena arena = {.error = error};
    struct sparse earlier;
    int32_t count = (int32_t)triangle->lines;
    struct etree_node *nodes = arena_allocate(&arena, count, sizeof *nodes);
    success ok = nodes && permute(triangle, places, &earlier, &arena);
    if (ok) {
        for (int32_t i = 0; i < count; i++)
            nodes[places[i] - 1] = (struct etree_node){
                i, NONE, .last = places[i] - 1, .size = 1, .open_child = NONE, .padded = NONE};
        grow_tree(&earlier, nodes);
        join(count, nodes);
        ok = pad(&earlier, nodes, zeros, error);
        reorder(count, nodes, places);
    }
    arena_free(&arena);
    return ok;
}
