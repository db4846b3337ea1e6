#include "tall/master/tableau.h"

#include "core/vector.h"
#include "linalg/dense.h"

enum { MOST_ROWS = 128 };

/* Each pivot moves the point, and rows off the slate soon matter more than those on it. So a row is
 * brought in only while it is violated by this fraction of the worst that the slate began with. */
static const double worthwhile_fraction = 0.35;

/* Each relative to the largest of its kind. */
static const double least_pivot = 1e-8, least_multiplier = 1e-13;

bool slate_create(struct slate *slate, struct vertex *vertex, struct pool *pool) {
    int64_t n = vertex->n, capacity = smaller(8 + n, MOST_ROWS);
    *slate = (struct slate){.vertex = vertex,
                            .capacity = capacity,
                            .items = pool_allocate(pool, capacity, sizeof(int64_t)),
                            .rows = pool_matrix(pool, capacity, n),
                            .violations = pool_vector(pool, capacity),
                            .former_positions = pool_allocate(pool, capacity, sizeof(int64_t)),
                            .has_changed = pool_allocate(pool, n, sizeof(bool)),
                            .work = pool_matrix(pool, capacity, n),
                            .pivot_row = pool_vector(pool, n),
                            .pivot_column = pool_vector(pool, capacity)};
    return pool_ok(pool);
}

bool slate_fill(struct slate *slate, struct violators *violators) {
    const struct vertex *vertex = slate->vertex;
    int64_t n = vertex->n;
    slate->count = violators_select(violators, slate->capacity);
    TRY(slate->count > 0);
    for (int64_t i = 0; i < slate->count; i++) {
        slate->items[i] = violators->candidates[i].id;
        slate->violations[i] = -violators->candidates[i].key;
        slate->former_positions[i] = -1;
        vector_copy(n, list_normal(vertex->list, slate->items[i]), slate->work + i * n);
    }
    dense_product_with_transpose(slate->count, n, n, slate->work, vertex->edges, slate->rows);
    memset(slate->has_changed, 0, (size_t)n * sizeof(bool));
    slate->least_violation = worthwhile_fraction * slate->violations[0];
    return true;
}

/* A former member stays out, since its row is what updates the edges. */
int64_t slate_choose(const struct slate *slate) {
    int64_t n = slate->vertex->n, chosen = -1;
    double steepest = 0;
    for (int64_t i = 0; i < slate->count; i++) {
        double violation = slate->violations[i];
        if (!(violation > slate->least_violation) || slate->former_positions[i] >= 0)
            continue;
        const double *row = slate->rows + i * n;
        double steepness = violation / sqrt(1 + dense_dot(n, row, row));
        if (steepness > steepest) {
            steepest = steepness;
            chosen = i;
        }
    }
    return chosen;
}

/* The position whose multiplier reaches zero first as the entering one grows; -1 if that is not
 * clear. */
static int64_t choose_leaving(const struct vertex *vertex, const double *ratios) {
    struct block leaving = {-1, INFINITY};
    double largest_ratio = 0, largest_multiplier = 0;
    for (int64_t k = 0; k < vertex->n; k++) {
        double ratio = ratios[k], multiplier = vertex->multipliers[k];
        largest_ratio = fabs(ratio) > largest_ratio ? fabs(ratio) : largest_ratio;
        largest_multiplier = multiplier > largest_multiplier ? multiplier : largest_multiplier;
        if (multiplier < leaving.step * ratio && ratio > 0 &&
            !vertex->list->items[vertex->members[k]].is_equality)
            leaving = (struct block){k, multiplier / ratio};
    }
    bool is_clear = leaving.item >= 0 && ratios[leaving.item] > least_pivot * largest_ratio &&
                    vertex->multipliers[leaving.item] > least_multiplier * largest_multiplier;
    return is_clear ? leaving.item : -1;
}

/* The leaving member takes the entering item's place on the slate. */
static void swap_members(struct slate *slate, int64_t row, int64_t position) {
    struct vertex *vertex = slate->vertex;
    int64_t entering = slate->items[row], leaving = vertex->members[position];
    vertex->members[position] = entering;
    vertex->list->items[entering].is_pressed = true;
    vertex->list->items[leaving].is_pressed = false;
    slate->items[row] = leaving;
    slate->former_positions[row] = slate->has_changed[position] ? -1 : position;
    slate->has_changed[position] = true;
    slate->violations[row] = 0;
    vector_fill(vertex->n, 0, slate->rows + row * vertex->n);
    slate->rows[row * vertex->n + position] = 1;
}

bool slate_pivot(struct slate *slate, int64_t row) {
    struct vertex *vertex = slate->vertex;
    int64_t n = vertex->n, position = choose_leaving(vertex, slate->rows + row * n);
    TRY(position >= 0);
    double *ratios = slate->pivot_row, *column = slate->pivot_column;
    vector_copy(n, slate->rows + row * n, ratios);
    double violation = slate->violations[row];
    double rise = vertex->multipliers[position] / ratios[position];
    vector_step(n, vertex->multipliers, -rise, ratios, vertex->multipliers);
    vertex->multipliers[position] = rise;

    swap_members(slate, row, position);
    for (int64_t i = 0; i < slate->count; i++)
        column[i] = slate->rows[i * n + position] / ratios[position];
    dense_add_outer(slate->count, n, -1, column, ratios, slate->rows);
    for (int64_t i = 0; i < slate->count; i++)
        slate->rows[i * n + position] = column[i];
    vector_step(slate->count, slate->violations, -violation, column, slate->violations);
    return true;
}

/* The point has left each former member by its slack, along that member's old edge. */
void slate_find_step(const struct slate *slate, double *step) {
    const struct vertex *vertex = slate->vertex;
    vector_copy(vertex->n, vertex->step, step);
    for (int64_t i = 0; i < slate->count; i++)
        if (slate->former_positions[i] >= 0)
            vector_step(vertex->n, step, -slate->violations[i],
                        vertex->edges + slate->former_positions[i] * vertex->n, step);
}

/* A new edge leaves the former members at the rates in their rows, which give it in terms of the
 * old edges. */
void slate_update_edges(struct slate *slate) {
    int64_t n = slate->vertex->n, count = 0;
    for (int64_t i = 0; i < slate->count; i++) {
        if (slate->former_positions[i] < 0)
            continue;
        double *edge = slate->vertex->edges + slate->former_positions[i] * n;
        vector_copy(n, edge, slate->work + count * n);
        vector_fill(n, 0, edge);
        vector_copy(n, slate->rows + i * n, slate->rows + count * n);
        count++;
    }
    dense_add_outers(count, n, slate->rows, slate->work, slate->vertex->edges);
    slate->count = 0;
}
