#include "core/vector.h"
#include "engines/active_set/tableau.h"
#include "linalg/dense.h"
#include "tall/master/primal_iterate.h"
#include "tall/master/step_qp.h"

enum { PIVOTS_PER_INVERSION = 8, MOST_INVERSIONS = 20 }; /* the first for each variable */

struct dense_simplex {
    struct primal_iterate *iterate;
    struct vertex vertex;
    struct step_qp posed;
    struct dense_tableau tableau;
    double *errors, *correction;
};

static bool is_held(const struct shortlist_item *item) {
    return item->is_active || item->is_equality;
}

bool vertex_is_held(const struct shortlist *list) {
    int64_t count = 0;
    for (int64_t i = 0; i < list->count; i++)
        count += is_held(&list->items[i]);
    return count == list->width;
}

static success pivoting_create(struct dense_simplex *pivoting, struct primal_iterate *iterate,
                               struct arena *arena) {
    int64_t n = iterate->n;
    *pivoting =
        (struct dense_simplex){.iterate = iterate,
                               .vertex = {.qp = &pivoting->posed.qp,
                                          .n = n,
                                          .members = arena_allocate(arena, n, sizeof(int64_t)),
                                          .edges = arena_matrix(arena, n, n),

                                          .multipliers = arena_vector(arena, n)},
                               .errors = arena_vector(arena, n),
                               .correction = arena_vector(arena, n)};
    struct vertex *vertex = &pivoting->vertex;
    struct shortlist *list = iterate->list;
    TRY(dense_tableau_create(&pivoting->tableau, vertex, arena));
    for (int64_t i = 0, k = 0; i < list->count; i++) {
        list->items[i].is_active = is_held(&list->items[i]);
        if (list->items[i].is_active)
            vertex->members[k++] = i;
    }
    return step_qp_create(&pivoting->posed, list, iterate->u, arena_vector(arena, n), arena);
}

/* What the multipliers do not make up of the gradient. */
static void find_remainder(const struct vertex *vertex, const double *gradient, double *remainder) {
    vector_copy(vertex->n, gradient, remainder);
    for (int64_t k = 0; k < vertex->n; k++)
        vector_step(vertex->n, remainder, -vertex->multipliers[k],
                    vertex->qp->normals + vertex->members[k] * vertex->n, remainder);
}

/* One round of iterative refinement, of both the step and the multipliers. */
static void refine(struct dense_simplex *pivoting) {
    struct vertex *vertex = &pivoting->vertex;
    int64_t n = vertex->n;
    double *errors = pivoting->errors, *correction = pivoting->correction;
    for (int64_t k = 0; k < n; k++)
        errors[k] = qp_shortfall(vertex->qp, vertex->members[k]);
    dense_multiply_transposed(n, n, vertex->edges, errors, correction);
    vector_step(n, vertex->qp->step, 1, correction, vertex->qp->step);
    qp_measure_step(&pivoting->posed.qp);
    find_remainder(vertex, pivoting->iterate->gradient, errors);
    dense_multiply(n, n, vertex->edges, errors, correction);
    vector_step(n, vertex->multipliers, 1, correction, vertex->multipliers);
}

/* Whether the objective clearly rises along every edge, so that the vertex is the only optimum of
 * its members. */
static bool is_sharp(const struct vertex *vertex, const double *gradient) {
    int64_t n = vertex->n;
    double least = CLEAR_SLOPE * vector_norm(n, gradient);
    for (int64_t k = 0; k < n; k++) {
        double length = sqrt(dense_dot(n, vertex->edges + k * n, vertex->edges + k * n));
        if (!(length < LONGEST_EDGE))
            return false;
        if (!(qp_is_equality(vertex->qp, vertex->members[k]) ||
              vertex->multipliers[k] > least * length))
            return false;
    }
    return true;
}

static success start_afresh(struct dense_simplex *pivoting, bool *is_clear) {
    struct vertex *vertex = &pivoting->vertex;
    int64_t n = vertex->n;
    for (int64_t k = 0; k < n; k++)
        for (int64_t j = 0; j < n; j++)
            vertex->edges[j * n + k] = vertex->qp->normals[vertex->members[k] * n + j];
    TRY(dense_invert(n, vertex->edges, is_clear, pivoting->iterate->list->error));
    if (!*is_clear)
        return OK;
    vector_fill(n, 0, vertex->qp->step);
    vector_fill(n, 0, vertex->multipliers);
    refine(pivoting);
    *is_clear = is_sharp(vertex, pivoting->iterate->gradient);
    return OK;
}

/* Returns how many pivots it made, or 0 if it has had to give up. */
static int64_t work_off_tableau(struct dense_simplex *pivoting) {
    struct dense_tableau *tableau = &pivoting->tableau;
    struct run *run = pivoting->iterate->objective->run;
    int64_t count = 0;
    for (int64_t row = 0;
         count < 4 * tableau->capacity && (row = dense_tableau_choose(tableau)) >= 0; count++) {
        int64_t item = tableau->items[row];
        if (!(tableau->violations[row] > RATE_ROUNDING * pivoting->posed.qp.length) ||
            !run_may_step(run) || !dense_tableau_pivot(tableau, row))
            return 0;
        if (run->trace)
            dense_tableau_find_step(tableau, pivoting->correction);
        iterate_count_exchange(pivoting->iterate, item, pivoting->correction);
    }
    dense_tableau_find_step(tableau, pivoting->posed.qp.step);
    dense_tableau_update_edges(tableau);
    qp_measure_step(&pivoting->posed.qp);
    return count;
}

enum pivot_result { OUT_OF_PIVOTS, NOT_CLEAR, FEASIBLE };

static enum pivot_result pivot_until_feasible(struct dense_simplex *pivoting) {
    for (int64_t left = PIVOTS_PER_INVERSION * pivoting->vertex.n; left > 0;) {
        if (!dense_tableau_fill(&pivoting->tableau))
            return FEASIBLE;
        int64_t count = work_off_tableau(pivoting);
        if (count == 0)
            return NOT_CLEAR;
        left -= count;
    }
    return OUT_OF_PIVOTS;
}

/* Trusts nothing that the pivots have accumulated: the point and the multipliers are refined, and
 * then tested on the shortlist itself. The point becomes the step from zero, which sheds the
 * rounding of the iterate's own. */
static bool is_confirmed(struct dense_simplex *pivoting) {
    struct primal_iterate *iterate = pivoting->iterate;
    struct vertex *vertex = &pivoting->vertex;

    int64_t n = vertex->n;
    vector_step(n, iterate->u, 1, vertex->qp->step, vertex->qp->step);
    vector_fill(n, 0, iterate->direction);
    step_qp_move_origin(&pivoting->posed, iterate->direction);
    refine(pivoting);
    refine(pivoting);
    for (int64_t k = 0; k < n; k++)
        if (!(fabs(qp_shortfall(vertex->qp, vertex->members[k])) <=
              ENTRY_ROUNDING * vertex->qp->length))
            return false;
    find_remainder(vertex, iterate->gradient, iterate->remainder);
    return is_sharp(vertex, iterate->gradient) && pricing_select(vertex->qp, 1) == 0 &&
           iterate_measure_remainder(iterate, n, vertex->members, vertex->multipliers) <= 1;
}

static success solve(struct dense_simplex *pivoting, bool *is_optimal) {
    const struct vertex *vertex = &pivoting->vertex;
    enum pivot_result result = OUT_OF_PIVOTS;
    for (int count = 0; count < MOST_INVERSIONS && result == OUT_OF_PIVOTS; count++) {
        bool is_clear = false;
        TRY(start_afresh(pivoting, &is_clear));
        result = is_clear ? pivot_until_feasible(pivoting) : NOT_CLEAR;
    }
    *is_optimal = result == FEASIBLE && is_confirmed(pivoting) &&
                  iterate_move_to(pivoting->iterate, vertex->qp->step);
    step_qp_mark_active(&pivoting->posed);
    if (*is_optimal)
        shortlist_set_multipliers(pivoting->iterate->list, vertex->n, vertex->members,
                                  vertex->multipliers);
    return OK;
}

success dual_simplex_from_vertex(struct primal_iterate *iterate, bool *is_optimal) {
    *is_optimal = false;
    if (!vertex_is_held(iterate->list))
        return OK;
    struct arena arena = {.error = iterate->list->error};
    struct dense_simplex pivoting;
    success ok = pivoting_create(&pivoting, iterate, &arena) && solve(&pivoting, is_optimal);
    arena_free(&arena);
    return ok;
}
