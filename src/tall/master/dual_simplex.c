#include "tall/master/dual_simplex.h"

#include "core/vector.h"
#include "linalg/dense.h"
#include "tall/master/tableau.h"

enum { PIVOTS_PER_INVERSION = 8, MOST_INVERSIONS = 20 }; /* the first for each variable */

/* What is not clear, each relative to its like: an edge this long, an edge along which the goal
 * rises this gently, a violation this slight. */
static const double longest_edge = 1e8, least_slope = 1e-10, least_violation = 1e-11;

struct pivoting {
    struct walker *walker;
    struct vertex vertex;
    struct violators violators;
    struct slate slate;
    double *errors, *correction;
};

static bool is_held(const struct listed *item) {
    return item->is_pressed || item->is_equality;
}

bool vertex_is_held(const struct list *list) {
    int64_t count = 0;
    for (int64_t i = 0; i < list->count; i++)
        count += is_held(&list->items[i]);
    return count == list->width;
}

static bool pivoting_create(struct pivoting *pivoting, struct walker *walker, struct pool *pool) {
    int64_t n = walker->n;
    *pivoting = (struct pivoting){.walker = walker,
                                  .vertex = {.list = walker->list,
                                             .n = n,
                                             .members = pool_allocate(pool, n, sizeof(int64_t)),
                                             .edges = pool_matrix(pool, n, n),
                                             .step = pool_vector(pool, n),
                                             .multipliers = pool_vector(pool, n)},
                                  .errors = pool_vector(pool, n),
                                  .correction = pool_vector(pool, n)};
    struct vertex *vertex = &pivoting->vertex;
    TRY(slate_create(&pivoting->slate, vertex, pool) &&
        violators_create(&pivoting->violators, walker->list, walker->u, vertex->step, pool));
    for (int64_t i = 0, k = 0; i < walker->list->count; i++)
        if (is_held(&walker->list->items[i]))
            vertex->members[k++] = i;
    return true;
}

/* What the multipliers do not make up of the gradient. */
static void find_remainder(const struct vertex *vertex, const double *gradient, double *remainder) {
    vector_copy(vertex->n, gradient, remainder);
    for (int64_t k = 0; k < vertex->n; k++)
        vector_step(vertex->n, remainder, -vertex->multipliers[k],
                    list_normal(vertex->list, vertex->members[k]), remainder);
}

/* One round of iterative refinement, of both the step and the multipliers. */
static void refine(struct pivoting *pivoting) {
    struct vertex *vertex = &pivoting->vertex;
    int64_t n = vertex->n;
    double *errors = pivoting->errors, *correction = pivoting->correction;
    for (int64_t k = 0; k < n; k++)
        errors[k] = violators_amount(&pivoting->violators, vertex->members[k]);
    dense_multiply_transposed(n, n, vertex->edges, errors, correction);
    vector_step(n, vertex->step, 1, correction, vertex->step);
    violators_measure_step(&pivoting->violators);
    find_remainder(vertex, pivoting->walker->gradient, errors);
    dense_multiply(n, n, vertex->edges, errors, correction);
    vector_step(n, vertex->multipliers, 1, correction, vertex->multipliers);
}

/* Whether the goal clearly rises along every edge, so that the vertex is the only optimum of its
 * members. */
static bool is_sharp(const struct vertex *vertex, const double *gradient) {
    int64_t n = vertex->n;
    double least = least_slope * vector_norm(n, gradient);
    for (int64_t k = 0; k < n; k++) {
        double length = sqrt(dense_dot(n, vertex->edges + k * n, vertex->edges + k * n));
        TRY(length < longest_edge);
        TRY(vertex->list->items[vertex->members[k]].is_equality ||
            vertex->multipliers[k] > least * length);
    }
    return true;
}

static bool start_afresh(struct pivoting *pivoting, bool *is_clear) {
    struct vertex *vertex = &pivoting->vertex;
    int64_t n = vertex->n;
    for (int64_t k = 0; k < n; k++)
        for (int64_t j = 0; j < n; j++)
            vertex->edges[j * n + k] = list_normal(vertex->list, vertex->members[k])[j];
    TRY(dense_invert(n, vertex->edges, is_clear, vertex->list->error));
    if (!*is_clear)
        return true;
    vector_fill(n, 0, vertex->step);
    vector_fill(n, 0, vertex->multipliers);
    refine(pivoting);
    *is_clear = is_sharp(vertex, pivoting->walker->gradient);
    return true;
}

/* Returns how many pivots it made, or 0 if it has had to give up. */
static int64_t work_off_slate(struct pivoting *pivoting) {
    struct slate *slate = &pivoting->slate;
    struct run *run = pivoting->walker->goal->run;
    int64_t count = 0;
    for (int64_t row = 0; count < 4 * slate->capacity && (row = slate_choose(slate)) >= 0;
         count++) {
        int64_t item = slate->items[row];
        if (!(slate->violations[row] > least_violation * pivoting->violators.length) ||
            !run_may_step(run) || !slate_pivot(slate, row))
            return 0;
        if (run->trace)
            slate_find_step(slate, pivoting->correction);
        walker_count_exchange(pivoting->walker, item, pivoting->correction);
    }
    slate_find_step(slate, pivoting->vertex.step);
    slate_update_edges(slate);
    violators_measure_step(&pivoting->violators);
    return count;
}

enum result { OUT_OF_PIVOTS, NOT_CLEAR, FEASIBLE };

static enum result pivot_until_feasible(struct pivoting *pivoting) {
    for (int64_t left = PIVOTS_PER_INVERSION * pivoting->vertex.n; left > 0;) {
        if (!slate_fill(&pivoting->slate, &pivoting->violators))
            return FEASIBLE;
        int64_t count = work_off_slate(pivoting);
        if (count == 0)
            return NOT_CLEAR;
        left -= count;
    }
    return OUT_OF_PIVOTS;
}

/* Trusts nothing that the pivots have accumulated: the point and the multipliers are refined, and
 * then tested on the list itself. The point becomes the step from zero, which sheds the rounding of
 * the walker's own. */
static bool is_confirmed(struct pivoting *pivoting) {
    struct walker *walker = pivoting->walker;
    struct vertex *vertex = &pivoting->vertex;
    struct violators *violators = &pivoting->violators;
    int64_t n = vertex->n;
    vector_step(n, walker->u, 1, vertex->step, vertex->step);
    vector_fill(n, 0, walker->direction);
    violators_move_origin(violators, walker->direction);
    refine(pivoting);
    refine(pivoting);
    for (int64_t k = 0; k < n; k++)
        TRY(fabs(violators_amount(violators, vertex->members[k])) <=
            VIOLATION_NOISE * violators->length);
    find_remainder(vertex, walker->gradient, walker->remainder);
    return is_sharp(vertex, walker->gradient) && violators_select(violators, 1) == 0 &&
           walker_measure_remainder(walker, n, vertex->members, vertex->multipliers) <= 1;
}

static bool solve(struct pivoting *pivoting, bool *is_optimal) {
    const struct vertex *vertex = &pivoting->vertex;
    enum result result = OUT_OF_PIVOTS;
    for (int count = 0; count < MOST_INVERSIONS && result == OUT_OF_PIVOTS; count++) {
        bool is_clear = false;
        TRY(start_afresh(pivoting, &is_clear));
        result = is_clear ? pivot_until_feasible(pivoting) : NOT_CLEAR;
    }
    *is_optimal = result == FEASIBLE && is_confirmed(pivoting) &&
                  walker_move_to(pivoting->walker, vertex->step);
    if (*is_optimal)
        list_set_multipliers(vertex->list, vertex->n, vertex->members, vertex->multipliers);
    return true;
}

bool vertex_pivot(struct walker *walker, bool *is_optimal) {
    *is_optimal = false;
    if (!vertex_is_held(walker->list))
        return true;
    struct pool pool = {.error = walker->list->error};
    struct pivoting pivoting;
    bool ok = pivoting_create(&pivoting, walker, &pool) && solve(&pivoting, is_optimal);
    pool_free(&pool);
    return ok;
}
