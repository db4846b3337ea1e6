#include "methods/nonlinear/negative_curvature.h"

#include "core/random.h"
#include "core/vector.h"
#include "linalg/dense.h"
#include "methods/nonlinear/linearize.h"
#include "methods/nonlinear/residuals.h"
#include "methods/nonlinear/tangent.h"

/* Directions to probe: single eigenvectors, then mixtures of all that are flat or worse. */
enum { SINGLES = 3, MIXTURES = 4 };

static const double lengths[] = {1e-1, 1e-2, 1e-3};

struct probe {
    struct scaled_nlp *nlp;
    const struct nlp_point *point;
    enum curvature_aim aim;
    struct tangent tangent;
    struct qp projection;
    struct nlp_point *end;
    enum hold *pressed;
    double *directions; /* by rising curvature */
    int64_t direction_count;
};

static double weight(const struct probe *probe) {
    return probe->aim == LOWER_VIOLATION ? 0 : 1;
}

static double unit(const struct probe *probe) {
    return probe->aim == LOWER_VIOLATION ? vector_largest(probe->nlp->m, probe->point->y)
                                         : probe->nlp->objective_scale;
}

static bool is_given_up(const struct probe *probe, int64_t row) {
    const struct nlp_point *point = probe->point;
    double excess = nlp_excess(probe->nlp, row, point->rows[row]);
    return probe->aim == LOWER_VIOLATION &&
           fabs(excess) > WEAK_CONSTRAINT * (1 + fabs(point->rows[row]));
}

static void find_pressed(struct probe *probe, double *z) {
    const struct scaled_nlp *nlp = probe->nlp;
    const struct nlp_point *point = probe->point;
    double least =
        WEAK_CONSTRAINT * (unit(probe) + weight(probe) * vector_largest(nlp->n, point->gradient));
    if (probe->aim == LOWER_VIOLATION)
        residuals_of_violation(nlp, point, z);
    else
        residuals_bound_multipliers(nlp, point, z);
    for (int64_t i = 0; i < nlp->m; i++) {
        double force = fabs(point->y[i]) * vector_largest(nlp->n, point_normal(nlp, point, i));
        bool presses = force > least || nlp->row_lower[i] == nlp->row_upper[i];
        probe->pressed[i] = presses && !is_given_up(probe, i) ? HOLD_LOWER : HOLD_NONE;
    }
    for (int64_t j = 0; j < nlp->n; j++)
        probe->pressed[nlp->m + j] =
            fabs(z[j]) > least || nlp->lower[j] == nlp->upper[j] ? HOLD_LOWER : HOLD_NONE;
}

/* The eigenvectors of the reduced Hessian whose curvature is flat or negative. */
static success find_directions(struct probe *probe, double *hessian, struct arena *arena) {
    int64_t n = probe->nlp->n, count = n - probe->tangent.set.qr.count;
    const double *along = probe->tangent.set.qr.vectors + (n - count) * n;
    double *reduced = arena_matrix(arena, count, count), *values = arena_vector(arena, count);
    probe->directions = arena_matrix(arena, count, n);
    TRY(arena_ok(arena));
    if (count == 0)
        return OK;
    nlp_hessian(probe->nlp, probe->point->x, weight(probe), probe->point->y, hessian);
    tangent_scale_hessian(&probe->tangent, hessian, hessian);
    dense_congruence(count, n, along, hessian, probe->directions, reduced);
    for (int64_t k = 0; k < count; k++)
        reduced[k * count + k] -= FLAT_CURVATURE * unit(probe);
    vector_copy(count * count, reduced, hessian);
    if (!vector_is_finite(count * count, reduced) || dense_cholesky(count, hessian))
        return OK;
    TRY(dense_eigen(count, reduced, values, arena->error));
    for (int64_t k = 0; k < count && values[k] <= 0; k++)
        dense_multiply_transposed(count, n, along, reduced + k * count,
                                  probe->directions + n * probe->direction_count++);
    return OK;
}

/* The projection keeps what is pressed, and stays within the other constraints. */
static void pose_projection(struct probe *probe) {
    const struct scaled_nlp *nlp = probe->nlp;
    struct qp *projection = &probe->projection;
    linearize_slopes(projection, nlp, probe->point, probe->tangent.scale, 0);
    linearize_limits(projection, nlp, probe->point->x, probe->point->rows, probe->tangent.scale,
                     INFINITY);
    for (int64_t item = 0; item < nlp->m + nlp->n; item++) {
        bool is_open = item < nlp->m && is_given_up(probe, item), is_pressed = probe->pressed[item];
        projection->lower[item] = is_pressed ? 0
                                  : is_open  ? -INFINITY
                                             : fmin(projection->lower[item], 0);
        projection->upper[item] = is_pressed ? 0
                                  : is_open  ? INFINITY
                                             : fmax(projection->upper[item], 0);
    }
    qp_factor(projection, NULL, (struct shift_search){0});
}

static void choose_push(const struct probe *probe, int64_t number, double length, double *push) {
    int64_t n = probe->nlp->n;
    struct random random = random_stream(0, (uint64_t)number);
    vector_fill(n, 0, push);
    for (int64_t k = 0; k < probe->direction_count; k++) {
        const double *direction = probe->directions + k * n;
        double share = number < SINGLES ? k == number : random_uniform(&random, -1, 1);
        if (number == SINGLES) { /* along (1, ..., 1), the way into a product such as xyz */
            share = 0;
            for (int64_t j = 0; j < n; j++)
                share += direction[j];
        }
        vector_step(n, push, share, direction, push);
    }
    vector_scale(n, length / fmax(vector_largest(n, push), TINY), push);
}

static bool leads_down(const struct probe *probe) {
    const struct scaled_nlp *nlp = probe->nlp;
    const struct nlp_point *point = probe->point, *end = probe->end;
    double change = weight(probe) * (end->value - point->value);
    double terms = weight(probe) * (nlp->objective_scale + fabs(point->value));
    for (int64_t i = 0; probe->aim != LOWER_OBJECTIVE && i < nlp->m; i++) {
        change -= point->y[i] * (end->rows[i] - point->rows[i]);
        terms += fabs(point->y[i]) * (fabs(point->rows[i]) + fabs(end->rows[i]));
    }
    if (probe->aim == LOWER_OBJECTIVE &&
        nlp_violation(nlp, end->rows) > nlp_violation(nlp, point->rows))
        return false;
    return change < -RATE_ROUNDING * terms;
}

/* The projection keeps the pressed rows as linearized or, once they have shown how they bend on the
 * way to the probe's end, as bent. False if that asks for no change. */
static bool allow_for_bends(struct probe *probe, bool is_bent) {
    struct qp *projection = &probe->projection;
    bool changes = false;
    for (int64_t i = 0; i < probe->nlp->nonlinear_count; i++) {
        if (!probe->pressed[i])
            continue;
        double bend =
            is_bent ? probe->end->rows[i] - probe->point->rows[i] - projection->products[i] : 0;
        projection->lower[i] = projection->upper[i] = -bend;
        changes |= bend != 0;
    }
    return changes;
}

static bool follow_push(struct probe *probe, double length) {
    struct qp *projection = &probe->projection;
    return qp_solve(projection) &&
           vector_largest(projection->n, projection->step) > PROBE_MOVE * length &&
           linearize_evaluate_step(projection, probe->nlp, probe->point->x, probe->tangent.scale,
                                   probe->end);
}

/* A row without a multiplier adds nothing to the Lagrangian, yet its bend may lead down. */
static bool push_leads_down(struct probe *probe, double length) {
    allow_for_bends(probe, false);
    return follow_push(probe, length) &&
           (leads_down(probe) ||
            (allow_for_bends(probe, true) && follow_push(probe, length) && leads_down(probe)));
}

static bool try_pushes(struct probe *probe) {
    struct qp *projection = &probe->projection;
    for (int64_t number = 0; number < SINGLES + MIXTURES; number++) {
        if (number >= probe->direction_count && (number < SINGLES || probe->direction_count < 2))
            continue;
        for (int64_t k = 0; k < 2 * COUNT_OF(lengths); k++) {
            double length = lengths[k / 2];
            choose_push(probe, number, k % 2 ? length : -length, projection->gradient);
            if (push_leads_down(probe, length))
                return true;
        }
    }
    return false;
}

static success search(struct probe *probe, bool *found, struct arena *arena) {
    struct scaled_nlp *nlp = probe->nlp;
    double *square = arena_matrix(arena, nlp->n, nlp->n);
    probe->pressed = arena_allocate(arena, nlp->m + nlp->n, sizeof(enum hold));
    TRY(tangent_create(&probe->tangent, nlp, arena));
    find_pressed(probe, probe->end->x);
    tangent_span(&probe->tangent, probe->point, probe->pressed);
    TRY(find_directions(probe, square, arena));
    if (probe->direction_count == 0)
        return OK;
    TRY(qp_create(&probe->projection, nlp->n, nlp->m, run_goes_on, nlp->run, arena));
    pose_projection(probe);
    *found = try_pushes(probe);
    return OK;
}

success negative_curvature_find(struct scaled_nlp *nlp, const struct nlp_point *point,
                                enum curvature_aim aim, struct nlp_point *end, bool *found) {
    struct arena arena = {.error = nlp->run->error};
    *found = false;
    success ok =
        search(&(struct probe){.nlp = nlp, .point = point, .aim = aim, .end = end}, found, &arena);
    arena_free(&arena);
    return ok;
}
