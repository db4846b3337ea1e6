#include "core/vector.h"
#include "engines/descent/newton.h"
#include "linalg/dense.h"
#include "tall/master/primal_iterate.h"

/* More Newton steps than this on one face may be wasted, since it may not be the last. */
enum { MOST_FREE_STEPS = 3 };

/* The Hessian and gradient on the face, in coordinates scaled by the size of their terms. */
struct reduced_model {
    double *sizes, *hessian, *gradient, *work;
    struct newton newton;
};

static success reduced_model_create(struct reduced_model *model, int64_t size, int64_t n,
                                    struct arena *arena) {
    *model = (struct reduced_model){arena_vector(arena, size),
                                    arena_matrix(arena, size, size),
                                    arena_vector(arena, size),
                                    arena_matrix(arena, size + 1, n),
                                    {arena_vector(arena, size), arena_vector(arena, size), 0}};
    return arena_ok(arena);
}

static const double *face_directions(const struct primal_iterate *iterate) {
    return iterate->face.set.qr.vectors + face_size(&iterate->face) * iterate->n;
}

static void reduce(struct primal_iterate *iterate, struct reduced_model *model) {
    int64_t n = iterate->n, size = n - face_size(&iterate->face);
    const double *hessian = iterate_hessian(iterate), *directions = face_directions(iterate);
    double *roots = model->work, *sizes = model->sizes;
    for (int64_t j = 0; j < n; j++)
        roots[j] = sqrt(iterate->objective->function.convex ? fabs(hessian[j * n + j])
                                                            : vector_largest(n, hessian + j * n));
    /* Below this, a direction's curvature comes from the rounding of its entries. */
    double least = vector_largest(n, roots) > 0 ? LEAST_ROOT * vector_largest(n, roots) : 1;
    for (int64_t k = 0; k < size; k++)
        sizes[k] = fmax(vector_dot_magnitude(n, directions + k * n, roots), least);
    dense_congruence(size, n, directions, hessian, model->work, model->hessian);
    dense_multiply(size, n, directions, iterate->remainder, model->gradient);
    for (int64_t k = 0; k < size; k++) {
        model->gradient[k] /= sizes[k];
        for (int64_t l = 0; l < size; l++)
            model->hessian[k * size + l] /= sizes[k] * sizes[l];
    }
}

static void expand(struct primal_iterate *iterate, const struct reduced_model *model,
                   double *reduced) {
    int64_t size = iterate->n - face_size(&iterate->face);
    for (int64_t k = 0; k < size; k++)
        reduced[k] /= model->sizes[k];
    dense_multiply_transposed(size, iterate->n, face_directions(iterate), reduced,
                              iterate->direction);
}

/* A line in the feasible set is no way down: the objective must fall by more than rounding. */
static bool descends(const struct primal_iterate *iterate) {
    int64_t n = iterate->n;
    double rounding =
        RATE_ROUNDING * vector_dot_magnitude(n, iterate->gradient, iterate->direction) +
        (ENTRY_ROUNDING * vector_norm(n, iterate->gradient) + iterate_gradient_floor(iterate)) *
            vector_norm(n, iterate->direction);
    return -vector_dot(n, iterate->remainder, iterate->direction) > rounding;
}

enum move { NO_MOVE, NEWTON_MOVE, OPEN_MOVE };

/* At a saddle either sign of the direction descends, so take the one that has room. */
static enum move leave_saddle(struct primal_iterate *iterate, bool is_stationary) {
    double little = UPDATE_ROUNDING * vector_norm(iterate->n, iterate->u);
    vector_normalize(iterate->n, iterate->direction);
    if (is_stationary && iterate_ratio_test(iterate).step <= little)
        vector_scale(iterate->n, -1, iterate->direction);
    return OPEN_MOVE;
}

static success choose_curved_move(struct primal_iterate *iterate, bool is_stationary,
                                  struct arena *arena, enum move *move) {
    struct reduced_model model;
    int64_t size = iterate->n - face_size(&iterate->face);
    TRY(reduced_model_create(&model, size, iterate->n, arena));
    reduce(iterate, &model);
    struct newton *newton = &model.newton;
    TRY(newton_directions(size, model.hessian, model.gradient, model.work, newton, arena->error));
    if (newton->curvature != CURVATURE_POSITIVE)
        expand(iterate, &model, newton->escape);
    if (newton->curvature == CURVATURE_NEGATIVE) {
        *move = leave_saddle(iterate, is_stationary);
    } else if (is_stationary) {
        *move = NO_MOVE;
    } else if (newton->curvature == CURVATURE_FLAT && descends(iterate)) {
        *move = OPEN_MOVE;
    } else {
        expand(iterate, &model, newton->step);
        *move = NEWTON_MOVE;
    }
    return OK;
}

/* Sets the iterate's direction. An open move has no natural length. */
static success choose_move(struct primal_iterate *iterate, enum move *move) {
    *move = NO_MOVE;
    if (face_size(&iterate->face) == iterate->n)
        return OK;
    bool is_stationary = iterate_stationarity(iterate, false) <= 1;
    if (is_stationary && iterate->objective->function.convex)
        return OK;
    if (iterate->hessian) {
        struct arena arena = {.error = iterate->list->error};
        success ok = choose_curved_move(iterate, is_stationary, &arena, move);
        arena_free(&arena);
        return ok;
    }
    face_project(&iterate->face, iterate->remainder, iterate->direction);
    vector_scale(iterate->n, -1, iterate->direction);
    *move = descends(iterate) ? OPEN_MOVE : NO_MOVE;
    return OK;
}

/* Undoes the drift off the face, unless that would cross another constraint. Only for a polynomial:
 * another objective may be steep in a variable that is smaller than the drift, as x log x is. */
static void restore(struct primal_iterate *iterate) {
    if (iterate->objective->function.degree > 2)
        return;
    int64_t n = iterate->n;
    double *restored = iterate->remainder;
    vector_copy(n, iterate->u, restored);
    face_restore(&iterate->face, restored, iterate->work);
    vector_step(n, restored, -1, iterate->u, iterate->work);
    double distance = vector_norm(n, iterate->work), length = vector_norm(n, iterate->u);
    if (distance == 0)
        return;
    if (distance <= SUM_ROUNDING * length ||
        shortlist_violation(iterate->list, restored, UPDATE_ROUNDING) <=
            shortlist_violation(iterate->list, iterate->u, UPDATE_ROUNDING))
        iterate_move_to(iterate, restored);
}

static success first_trial(struct primal_iterate *iterate, enum move move, double *first) {
    *first = 1;
    if (move == NEWTON_MOVE)
        return OK;
    vector_normalize(iterate->n, iterate->direction);
    vector_drop_noise(iterate->n, ENTRY_ROUNDING, iterate->direction);
    if (iterate->objective->function.degree <= 2)
        return OK;
    TRY(iterate_length_scale(iterate, first));
    *first /= 100;
    return OK;
}

/* A flat direction comes from an eigenvector, which may be off by this much. Constraints that it
 * meets at no steeper an angle are parallel to the true one. */
static bool only_grazes(const struct primal_iterate *iterate) {
    const struct shortlist *list = iterate->list;
    for (int64_t i = 0; i < list->count; i++)
        if (!(dense_dot(iterate->n, shortlist_normal(list, i), iterate->direction) >=
              -GRAZING_RATE))
            return false;
    return true;
}

success primal_descend(struct primal_iterate *iterate) {
    restore(iterate);
    for (int free_steps = 0; free_steps < MOST_FREE_STEPS;) {
        enum move move = NO_MOVE;
        double first = 0;
        TRY(choose_move(iterate, &move));
        if (move == NO_MOVE)
            break;
        TRY(first_trial(iterate, move, &first));
        struct blocker_step block = iterate_ratio_test(iterate);
        if (move == OPEN_MOVE && iterate->hessian && only_grazes(iterate))
            block = (struct blocker_step){-1, INFINITY};
        double step = iterate_best_step(iterate, first, block.step, 0.1);
        iterate->has_ray =
            isinf(step) && (move == OPEN_MOVE || iterate->objective->function.degree > 2);
        if (isinf(step) || !run_may_step(iterate->objective->run))
            break;
        iterate_advance(iterate, step, block, "face");
        if (step < block.step || !face_add(&iterate->face, block.item, BLOCKER_INDEPENDENCE))
            free_steps++;
        restore(iterate);
    }
    return OK;
}
