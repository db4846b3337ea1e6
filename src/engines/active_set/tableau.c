#include "engines/active_set/tableau.h"

#include "core/vector.h"
#include "linalg/dense.h"

enum { MOST_ROWS = 128 };

/* Each pivot moves the point, and rows off the tableau soon matter more than those on it. So a row
 * is brought in only while it is violated by this fraction of the worst that the tableau began
 * with. */
static const double worthwhile_fraction = 0.35;

success dense_tableau_create(struct dense_tableau *tableau, struct vertex *vertex,
                             struct arena *arena) {
    int64_t n = vertex->n, capacity = smaller(8 + n, MOST_ROWS);
    *tableau =
        (struct dense_tableau){.vertex = vertex,
                               .capacity = capacity,
                               .items = arena_allocate(arena, capacity, sizeof(int64_t)),
                               .rows = arena_matrix(arena, capacity, n),
                               .violations = arena_vector(arena, capacity),
                               .former_positions = arena_allocate(arena, capacity, sizeof(int64_t)),
                               .has_changed = arena_allocate(arena, n, sizeof(bool)),
                               .work = arena_matrix(arena, capacity, n),
                               .pivot_row = arena_vector(arena, n),
                               .pivot_column = arena_vector(arena, capacity)};
    return arena_ok(arena);
}

bool dense_tableau_fill(struct dense_tableau *tableau) {
    const struct vertex *vertex = tableau->vertex;
    int64_t n = vertex->n;
    tableau->count = pricing_select(vertex->qp, tableau->capacity);
    if (!(tableau->count > 0))
        return false;
    for (int64_t i = 0; i < tableau->count; i++) {
        tableau->items[i] = vertex->qp->candidates[i].id;
        tableau->violations[i] = -vertex->qp->candidates[i].key;
        tableau->former_positions[i] = -1;
        vector_copy(n, vertex->qp->normals + tableau->items[i] * n, tableau->work + i * n);
    }
    dense_product_with_transpose(tableau->count, n, n, tableau->work, vertex->edges, tableau->rows);
    memset(tableau->has_changed, 0, (size_t)n * sizeof(bool));
    tableau->least_violation = worthwhile_fraction * tableau->violations[0];
    return true;
}

/* A former member stays out, since its row is what updates the edges. */
int64_t dense_tableau_choose(const struct dense_tableau *tableau) {
    int64_t n = tableau->vertex->n, chosen = -1;
    double steepest = 0;
    for (int64_t i = 0; i < tableau->count; i++) {
        double violation = tableau->violations[i];
        if (!(violation > tableau->least_violation) || tableau->former_positions[i] >= 0)
            continue;
        const double *row = tableau->rows + i * n;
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
    int64_t leaving = -1;
    double least_rise = INFINITY, largest_ratio = 0, largest_multiplier = 0;
    for (int64_t k = 0; k < vertex->n; k++) {
        double ratio = ratios[k], multiplier = vertex->multipliers[k];
        largest_ratio = fabs(ratio) > largest_ratio ? fabs(ratio) : largest_ratio;
        largest_multiplier = multiplier > largest_multiplier ? multiplier : largest_multiplier;
        if (multiplier < least_rise * ratio && ratio > 0 &&
            !qp_is_equality(vertex->qp, vertex->members[k])) {
            leaving = k;
            least_rise = multiplier / ratio;
        }
    }
    bool is_clear = leaving >= 0 && ratios[leaving] > CLEAR_PIVOT * largest_ratio &&
                    vertex->multipliers[leaving] > SOLVE_ROUNDING * largest_multiplier;
    return is_clear ? leaving : -1;
}

/* The leaving member takes the entering item's place on the tableau. */
static void swap_members(struct dense_tableau *tableau, int64_t row, int64_t position) {
    struct vertex *vertex = tableau->vertex;
    int64_t entering = tableau->items[row], leaving = vertex->members[position];
    vertex->members[position] = entering;
    vertex->qp->holds[entering] = HOLD_LOWER;
    vertex->qp->holds[leaving] = HOLD_NONE;
    tableau->items[row] = leaving;
    tableau->former_positions[row] = tableau->has_changed[position] ? -1 : position;
    tableau->has_changed[position] = true;
    tableau->violations[row] = 0;
    vector_fill(vertex->n, 0, tableau->rows + row * vertex->n);
    tableau->rows[row * vertex->n + position] = 1;
}

bool dense_tableau_pivot(struct dense_tableau *tableau, int64_t row) {
    struct vertex *vertex = tableau->vertex;
    int64_t n = vertex->n, position = choose_leaving(vertex, tableau->rows + row * n);
    if (!(position >= 0))
        return false;
    double *ratios = tableau->pivot_row, *column = tableau->pivot_column;
    vector_copy(n, tableau->rows + row * n, ratios);
    double violation = tableau->violations[row];
    double rise = vertex->multipliers[position] / ratios[position];
    vector_step(n, vertex->multipliers, -rise, ratios, vertex->multipliers);
    vertex->multipliers[position] = rise;

    swap_members(tableau, row, position);
    for (int64_t i = 0; i < tableau->count; i++)
        column[i] = tableau->rows[i * n + position] / ratios[position];
    dense_add_outer(tableau->count, n, -1, column, ratios, tableau->rows);
    for (int64_t i = 0; i < tableau->count; i++)
        tableau->rows[i * n + position] = column[i];
    vector_step(tableau->count, tableau->violations, -violation, column, tableau->violations);
    return true;
}

/* The point has left each former member by its slack, along that member's old edge. */
void dense_tableau_find_step(const struct dense_tableau *tableau, double *step) {
    const struct vertex *vertex = tableau->vertex;
    vector_copy(vertex->n, vertex->qp->step, step);
    for (int64_t i = 0; i < tableau->count; i++)
        if (tableau->former_positions[i] >= 0)
            vector_step(vertex->n, step, -tableau->violations[i],
                        vertex->edges + tableau->former_positions[i] * vertex->n, step);
}

/* A new edge leaves the former members at the rates in their rows, which give it in terms of the
 * old edges. */
void dense_tableau_update_edges(struct dense_tableau *tableau) {
    int64_t n = tableau->vertex->n, count = 0;
    for (int64_t i = 0; i < tableau->count; i++) {
        if (tableau->former_positions[i] < 0)
            continue;
        double *edge = tableau->vertex->edges + tableau->former_positions[i] * n;
        vector_copy(n, edge, tableau->work + count * n);
        vector_fill(n, 0, edge);
        vector_copy(n, tableau->rows + i * n, tableau->rows + count * n);
        count++;
    }
    dense_add_outers(count, n, tableau->rows, tableau->work, tableau->vertex->edges);
    tableau->count = 0;
}
