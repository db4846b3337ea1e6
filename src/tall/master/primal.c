#include "tall/master/primal.h"

#include "core/vector.h"
#include "engines/descent/newton.h"
#include "linalg/dense.h"

/* More Newton steps than this on one face may be wasted, since it may not be the last. */
enum { MOST_FREE_STEPS = 3 };

/* The Hessian and gradient on the face, in coordinates scaled by the size of their terms. */
struct reduction {
    double *sizes, *hessian, *gradient, *work;
    struct newton newton;
};

static bool reduction_create(struct reduction *reduction, int64_t size, int64_t n,
                             struct pool *pool) {
    *reduction = (struct reduction){pool_vector(pool, size),
                                    pool_matrix(pool, size, size),
                                    pool_vector(pool, size),
                                    pool_matrix(pool, size + 1, n),
                                    {pool_vector(pool, size), pool_vector(pool, size), 0}};
    return pool_ok(pool);
}

static const double *face_directions(const struct walker *walker) {
    return walker->face.basis.vectors + face_size(&walker->face) * walker->n;
}

static void reduce(struct walker *walker, struct reduction *reduction) {
    int64_t n = walker->n, size = n - face_size(&walker->face);
    const double *hessian = walker_hessian(walker), *directions = face_directions(walker);
    double *roots = reduction->work, *sizes = reduction->sizes;
    for (int64_t j = 0; j < n; j++)
        roots[j] = sqrt(walker->goal->function.convex ? fabs(hessian[j * n + j])
                                                      : vector_largest(n, hessian + j * n));
    /* Below this, a direction's curvature comes from the rounding of its entries. */
    double least = vector_largest(n, roots) > 0 ? 1e-7 * vector_largest(n, roots) : 1;
    for (int64_t k = 0; k < size; k++)
        sizes[k] = fmax(vector_dot_magnitude(n, directions + k * n, roots), least);
    dense_congruence(size, n, directions, hessian, reduction->work, reduction->hessian);
    dense_multiply(size, n, directions, walker->remainder, reduction->gradient);
    for (int64_t k = 0; k < size; k++) {
        reduction->gradient[k] /= sizes[k];
        for (int64_t l = 0; l < size; l++)
            reduction->hessian[k * size + l] /= sizes[k] * sizes[l];
    }
}

static void expand(struct walker *walker, const struct reduction *reduction, double *reduced) {
    int64_t size = walker->n - face_size(&walker->face);
    for (int64_t k = 0; k < size; k++)
        reduced[k] /= reduction->sizes[k];
    dense_multiply_transposed(size, walker->n, face_directions(walker), reduced, walker->direction);
}

/* A line in the feasible set is no way down: the goal must fall by more than rounding. */
static bool descends(const struct walker *walker) {
    int64_t n = walker->n;
    double rounding = 1e-11 * vector_dot_magnitude(n, walker->gradient, walker->direction) +
                      (1e-15 * vector_norm(n, walker->gradient) + walker_gradient_floor(walker)) *
                          vector_norm(n, walker->direction);
    return -vector_dot(n, walker->remainder, walker->direction) > rounding;
}

enum move { NO_MOVE, NEWTON_MOVE, OPEN_MOVE };

/* At a saddle either sign of the direction descends, so take the one that has room. */
static enum move leave_saddle(struct walker *walker, bool is_stationary) {
    double little = 1e-12 * vector_norm(walker->n, walker->u);
    vector_normalize(walker->n, walker->direction);
    if (is_stationary && walker_ratio_test(walker).step <= little)
        vector_scale(walker->n, -1, walker->direction);
    return OPEN_MOVE;
}

static bool choose_curved_move(struct walker *walker, bool is_stationary, struct pool *pool,
                               enum move *move) {
    struct reduction reduction;
    int64_t size = walker->n - face_size(&walker->face);
    TRY(reduction_create(&reduction, size, walker->n, pool));
    reduce(walker, &reduction);
    struct newton *newton = &reduction.newton;
    TRY(newton_directions(size, reduction.hessian, reduction.gradient, reduction.work, newton,
                          pool->error));
    if (newton->curvature != CURVATURE_POSITIVE)
        expand(walker, &reduction, newton->escape);
    if (newton->curvature == CURVATURE_NEGATIVE) {
        *move = leave_saddle(walker, is_stationary);
    } else if (is_stationary) {
        *move = NO_MOVE;
    } else if (newton->curvature == CURVATURE_FLAT && descends(walker)) {
        *move = OPEN_MOVE;
    } else {
        expand(walker, &reduction, newton->step);
        *move = NEWTON_MOVE;
    }
    return true;
}

/* Sets the walker's direction. An open move has no natural length. */
static bool choose_move(struct walker *walker, enum move *move) {
    *move = NO_MOVE;
    if (face_size(&walker->face) == walker->n)
        return true;
    bool is_stationary = walker_stationarity(walker, false) <= 1;
    if (is_stationary && walker->goal->function.convex)
        return true;
    if (walker->hessian) {
        struct pool pool = {.error = walker->list->error};
        bool ok = choose_curved_move(walker, is_stationary, &pool, move);
        pool_free(&pool);
        return ok;
    }
    face_project(&walker->face, walker->remainder, walker->direction);
    vector_scale(walker->n, -1, walker->direction);
    *move = descends(walker) ? OPEN_MOVE : NO_MOVE;
    return true;
}

/* Undoes the drift off the face, unless that would cross another constraint. Only for a polynomial:
 * another goal may be steep in a variable that is smaller than the drift, as x log x is. */
static void restore(struct walker *walker) {
    if (walker->goal->function.degree > 2)
        return;
    int64_t n = walker->n;
    double *restored = walker->remainder;
    vector_copy(n, walker->u, restored);
    face_restore(&walker->face, restored, walker->work);
    vector_step(n, restored, -1, walker->u, walker->work);
    double distance = vector_norm(n, walker->work), length = vector_norm(n, walker->u);
    if (distance == 0)
        return;
    if (distance <= 1e-14 * length || list_violation(walker->list, restored, 1e-12) <=
                                          list_violation(walker->list, walker->u, 1e-12))
        walker_move_to(walker, restored);
}

static bool first_trial(struct walker *walker, enum move move, double *first) {
    *first = 1;
    if (move == NEWTON_MOVE)
        return true;
    vector_normalize(walker->n, walker->direction);
    vector_drop_noise(walker->n, 1e-15, walker->direction);
    if (walker->goal->function.degree <= 2)
        return true;
    TRY(walker_length_scale(walker, first));
    *first /= 100;
    return true;
}

/* A flat direction comes from an eigenvector, which may be off by this much. Constraints that it
 * meets at no steeper an angle are parallel to the true one. */
static bool only_grazes(const struct walker *walker) {
    const struct list *list = walker->list;
    for (int64_t i = 0; i < list->count; i++)
        TRY(dense_dot(walker->n, list_normal(list, i), walker->direction) >= -1e-10);
    return true;
}

bool primal_descend(struct walker *walker) {
    restore(walker);
    for (int free_steps = 0; free_steps < MOST_FREE_STEPS;) {
        enum move move = NO_MOVE;
        double first = 0;
        TRY(choose_move(walker, &move));
        if (move == NO_MOVE)
            break;
        TRY(first_trial(walker, move, &first));
        struct block block = walker_ratio_test(walker);
        if (move == OPEN_MOVE && walker->hessian && only_grazes(walker))
            block = (struct block){-1, INFINITY};
        double step = walker_best_step(walker, first, block.step, 0.1);
        walker->has_ray = isinf(step) && (move == OPEN_MOVE || walker->goal->function.degree > 2);
        if (isinf(step) || !run_may_step(walker->goal->run))
            break;
        walker_advance(walker, step, block, "face");
        if (step < block.step || !face_add(&walker->face, block.item, 1e-14))
            free_steps++;
        restore(walker);
    }
    return true;
}
