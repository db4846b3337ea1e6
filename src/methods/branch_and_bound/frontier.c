#include "methods/branch_and_bound/frontier.h"

#include "core/vector.h"
#include "methods/integer/state.h"

success frontier_create(struct frontier *frontier, struct incumbent *incumbent) {
    const struct program *program = &incumbent->mip->program;
    struct error *error = incumbent->arena.error;
    int64_t n = program->columns;
    *frontier = (struct frontier){.arena = {.error = error},
                                  .incumbent = incumbent,
                                  .cuts = row_set_empty(n, error),
                                  .abandoned_bound = INFINITY};
    frontier->lower = arena_copy(&frontier->arena, program->lower, n, sizeof(double));
    frontier->upper = arena_copy(&frontier->arena, program->upper, n, sizeof(double));
    frontier->pseudocosts = arena_allocate(&frontier->arena, n + 1, sizeof(struct pseudocost));
    struct tree_node *root = arena_ok(&frontier->arena) ? node_create(0, error) : NULL;
    return root && tree_push(&frontier->tree, root, error);
}

void frontier_free(struct frontier *frontier) {
    tree_free(&frontier->tree);
    row_set_free(&frontier->cuts);
    arena_free(&frontier->arena);
}

/* The open nodes as arrays. A branch is a side, 2 * column + is_upper, and a value. */
struct flat_tree {
    int64_t nodes, branches;
    double *bounds, *values;
    int64_t *depths, *sides;
};

static void flatten(const struct tree *tree, struct flat_tree *flat) {
    for (int64_t k = 0, place = 0; k < tree->count; k++) {
        const struct tree_node *node = tree->nodes[k];
        flat->bounds[k] = node->bound;
        flat->depths[k] = node->depth;
        for (int64_t d = 0; d < node->depth; d++, place++) {
            flat->sides[place] = row_side(node->path[d].column, node->path[d].is_upper);
            flat->values[place] = node->path[d].value;
        }
    }
}

static bool is_sound(const struct flat_tree *flat, int64_t columns) {
    int64_t left = flat->branches;
    for (int64_t k = 0; k < flat->nodes; left -= flat->depths[k++])
        if (!(flat->depths[k] >= 0 && flat->depths[k] <= left && !isnan(flat->bounds[k])))
            return false;
    for (int64_t k = 0; k < flat->branches; k++)
        if (!(flat->sides[k] >= 0 && flat->sides[k] < 2 * columns && isfinite(flat->values[k]) &&
              flat->values[k] == rint(flat->values[k])))
            return false;
    return left == 0;
}

static success rebuild(struct tree *tree, const struct flat_tree *flat, struct error *error) {
    tree_free(tree);
    for (int64_t k = 0, place = 0; k < flat->nodes; k++) {
        struct tree_node *node = node_create(flat->depths[k], error);
        TRY(node);
        node->bound = flat->bounds[k];
        for (int64_t d = 0; d < node->depth; d++, place++)
            node->path[d] = (struct bound){(int32_t)(flat->sides[place] / 2),
                                           flat->sides[place] % 2 == 1, flat->values[place]};
        TRY(tree_push(tree, node, error));
    }
    return OK;
}

static success archive_tree(struct archive *archive, struct tree *tree, int64_t columns) {
    struct arena arena = {.error = archive->arena.error};
    struct flat_tree flat = {.nodes = tree->count};
    for (int64_t k = 0; k < tree->count; k++)
        flat.branches += tree->nodes[k]->depth;
    flat.nodes = listed_length(archive, "node_bounds", flat.nodes);
    flat.branches = listed_length(archive, "branch_sides", flat.branches);
    flat.bounds = arena_vector(&arena, flat.nodes);
    flat.depths = arena_allocate(&arena, flat.nodes, sizeof(int64_t));
    flat.values = arena_vector(&arena, flat.branches);
    flat.sides = arena_allocate(&arena, flat.branches, sizeof(int64_t));
    success ok = arena_ok(&arena);
    if (ok) {
        if (!archive->is_loading)
            flatten(tree, &flat);
        archive_numbers(archive, "node_bounds", flat.bounds, flat.nodes);
        archive_counts(archive, "node_depths", flat.depths, flat.nodes);
        archive_counts(archive, "branch_sides", flat.sides, flat.branches);
        archive_numbers(archive, "branch_values", flat.values, flat.branches);
        archive_require(archive, "branch_sides", is_sound(&flat, columns));
    }
    ok = ok && archive_ok(archive) && (!archive->is_loading || rebuild(tree, &flat, arena.error));
    arena_free(&arena);
    return ok;
}

success frontier_archive(struct archive *archive, void *state) {
    struct frontier *frontier = state;
    const struct program *program = &frontier->incumbent->mip->program;
    int64_t n = program->columns;
    double *pseudocosts = (double *)frontier->pseudocosts;
    archive_numbers(archive, "lower", frontier->lower, n);
    archive_numbers(archive, "upper", frontier->upper, n);
    archive_numbers(archive, "pseudocosts", pseudocosts, 4 * (n + 1));
    archive_number(archive, "abandoned_bound", &frontier->abandoned_bound);
    archive_flag(archive, "is_unbounded", &frontier->is_unbounded);
    for (int64_t j = 0; j < n; j++) {
        archive_require(archive, "lower", frontier->lower[j] < INFINITY);
        archive_require(archive, "upper", frontier->upper[j] > -INFINITY);
    }
    archive_require(archive, "pseudocosts", vector_is_finite(4 * (n + 1), pseudocosts));
    archive_require(archive, "abandoned_bound", !isnan(frontier->abandoned_bound));
    return archive_incumbent(archive, frontier->incumbent) &&
           archive_cuts(archive, &frontier->cuts) && archive_tree(archive, &frontier->tree, n);
}
