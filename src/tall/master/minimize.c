/* Each round has two halves. Dual exchanges choose the face, on the strictly convex model
 *
 *     g'd + d'(H + rho I)d/2.
 *
 * The small proximal weight rho breaks ties toward the nearest optimum and keeps the model bounded.
 * Then descent on that face, with the true objective, removes its bias. A round ends on a lower
 * face than the last. A linear or convex quadratic objective nearly always needs only one. */
#include "tall/master/minimize.h"

#include "core/vector.h"
#include "tall/master/primal_iterate.h"
#include "tall/master/step_qp.h"

/* A smooth objective gets more idle rounds: variables far too small to show in its value, as in x
 * log x, settle one after another. */
enum { MOST_ROUNDS = 1000, MOST_IDLE_ROUNDS = 4, MOST_SMOOTH_IDLE_ROUNDS = 60 };

/* H + proximal_weight I, with its diagonal raised until it is safely positive definite. */
static void set_curved_metric(struct primal_iterate *iterate, double proximal_weight) {
    int64_t n = iterate->n;
    const double *hessian = iterate_hessian(iterate);
    struct qr *qr = &iterate->face.set.qr;
    vector_copy(n * n, hessian, qr->vectors);
    for (int64_t j = 0; j < n; j++) {
        qr->vectors[j * n + j] +=
            fmax(fmax(proximal_weight, TINY), DIAGONAL_SAFETY * hessian[j * n + j]);
        iterate->work[j] = vector_largest(n, hessian + j * n);
    }
    if (!qr_clear_with_metric(qr, (struct shift_search){0, FIRST_CURVED_SHIFT, 4, iterate->work}))
        qr_clear(qr);
}

static double largest_slack(const struct primal_iterate *iterate) {
    shortlist_slacks(iterate->list, iterate->u, iterate->ratio_work);
    return vector_largest(iterate->list->count, iterate->ratio_work);
}

static double curved_proximal_weight(struct primal_iterate *iterate, double length) {
    int64_t n = iterate->n;
    const double *hessian = iterate_hessian(iterate);
    double reach = fmax(length * CURVED_REACH, fmin(length * LINEAR_REACH, largest_slack(iterate)));
    /* With no gradient, the proximal term is set by the flattest curved direction instead. */
    double flattest = INFINITY;
    for (int64_t j = 0; j < n; j++)
        if (hessian[j * n + j] != 0)
            flattest = fmin(flattest, fabs(hessian[j * n + j]));
    return fmax(vector_norm(n, iterate->gradient) / reach,
                isinf(flattest) ? 0 : SUM_ROUNDING * flattest);
}

/* Sets the face's metric to the model's Hessian, and `gradient` to the model's. */
static success set_model(struct primal_iterate *iterate, double boost, double *gradient) {
    int64_t n = iterate->n;
    double length = 0;
    TRY(iterate_length_scale(iterate, &length));
    vector_copy(n, iterate->gradient, gradient);
    if (iterate->hessian) {
        set_curved_metric(iterate, curved_proximal_weight(iterate, length));
    } else {
        qr_clear(&iterate->face.set.qr);
        vector_normalize(n, gradient);
        vector_scale(n, length * boost * LINEAR_REACH, gradient);
    }
    face_fill(&iterate->face);
    return OK;
}

static bool watch_exchange(void *context, int64_t item) {
    struct primal_iterate *iterate = context;
    if (!run_may_step(iterate->objective->run))
        return false;
    iterate_count_exchange(iterate, item, iterate->direction);
    return true;
}

/* After exchanges that were cut short, only the members that the iterate is on are a face. */
static void keep_tight_members(struct primal_iterate *iterate) {
    double little = UPDATE_ROUNDING * vector_norm(iterate->n, iterate->u);
    for (int64_t k = face_size(&iterate->face) - 1; k >= 0; k--)
        if (!face_item(&iterate->face, k)->is_equality &&
            shortlist_slack(iterate->list, iterate->face.set.members[k], iterate->u) > little)
            face_drop(&iterate->face, k);
}

static void follow_model(struct primal_iterate *iterate, bool is_feasible) {
    double step = 1;
    if (!vector_is_finite(iterate->n, iterate->direction))
        vector_fill(iterate->n, 0, iterate->direction);
    if (!is_feasible)
        step = fmin(1, shortlist_ratio_test(iterate->list, iterate->u, iterate->direction, NULL,
                                            iterate->ratio_work)
                           .step);
    if (!is_feasible || iterate->objective->function.degree > 2)
        step = iterate_best_step(iterate, 1, step, 0.9);
    vector_step(iterate->n, iterate->u, step, iterate->direction, iterate->work);
    iterate_move_to(iterate, iterate->work);
    if (!is_feasible)
        keep_tight_members(iterate);
}

static success exchange(struct primal_iterate *iterate, double boost, bool stops_at_vertex,
                        bool *is_feasible) {
    double *gradient = iterate->remainder;
    TRY(set_model(iterate, boost, gradient));
    /* A vertex as far out as the proximal term lets a step go is held by that, and not by its
     * rows. */
    double near = stops_at_vertex ? NEAR_VERTEX * vector_norm(iterate->n, gradient) : 0;
    struct dual_problem model = {&iterate->face, iterate->u, gradient,
                                 watch_exchange, iterate,    near};
    return dual_exchange(&model, iterate->direction, iterate->multipliers, is_feasible);
}

/* With `may_pivot`, pivots take over at the first vertex, and may reach the optimum. */
static success choose_face(struct primal_iterate *iterate, double boost, bool may_pivot,
                           bool *is_optimal) {
    bool is_feasible = false;
    TRY(exchange(iterate, boost, may_pivot, &is_feasible));
    if (may_pivot && !is_feasible && !iterate->objective->run->is_over) {
        TRY(dual_simplex_from_vertex(iterate, is_optimal));
        if (*is_optimal)
            return OK;
        TRY(exchange(iterate, boost, false, &is_feasible));
    }
    if (iterate->objective->run
            ->is_over) /* the face stays active, for a checkpoint to go on from */
        return OK;
    follow_model(iterate, is_feasible);
    if (iterate->hessian) {
        qr_clear(&iterate->face.set.qr);
        face_fill(&iterate->face);
    }
    return OK;
}

/* How far the iterate is from optimal, as a multiple of rounding. Where the objective is undefined
 * on a constraint, the iterate only nears it, and the slack that is left counts too. */
static double optimality_gap(struct primal_iterate *iterate, double gain) {
    double stationarity = iterate_stationarity(iterate, true), slackness = 0;
    if (iterate->objective->function.degree <= 2)
        return stationarity;
    for (int64_t k = 0; k < face_size(&iterate->face); k++)
        slackness += fabs(iterate->multipliers[k] *
                          shortlist_slack(iterate->list, iterate->face.set.members[k], iterate->u));
    double size = fabs(iterate->value) + fmin(1, gain) +
                  vector_dot_magnitude(iterate->n, iterate->gradient, iterate->u);
    return worst(stationarity, slackness > 0 ? slackness / (RATE_ROUNDING * size) : 0);
}

/* An objective that falls ever more gently draws the iterate off in finite steps, and never shows a
 * ray. */
static bool has_run_off(struct primal_iterate *iterate, const double *origin, double length) {
    vector_step(iterate->n, iterate->u, -1, origin, iterate->work);
    if (!(iterate->objective->function.degree > 2 &&
          vector_norm(iterate->n, iterate->work) > RUN_OFF * length))
        return false;
    vector_copy(iterate->n, iterate->work, iterate->direction);
    return iterate_move_to(iterate, origin);
}

/* For a smooth convex objective the model's step is Newton's, in a metric that respects variables
 * of any size. While that converges, descent on the face would only add rounding. */
static success finish_round(struct primal_iterate *iterate, double start, double least_gap,
                            double *gap) {
    if (iterate->objective->function.degree > 2 && iterate->objective->function.convex) {
        *gap = optimality_gap(iterate, fabs(start - iterate->value));
        if (*gap <= fmax(1, least_gap / 2))
            return OK;
    }
    TRY(primal_descend(iterate));
    *gap = optimality_gap(iterate, fabs(start - iterate->value));
    return OK;
}

static success run_rounds(struct primal_iterate *iterate, const double *origin, bool may_pivot,
                          enum master_status *status) {
    double start = iterate->value, least_value = INFINITY, least_gap = INFINITY;
    double length = 0;
    TRY(iterate->objective->function.degree <= 2 || iterate_length_scale(iterate, &length));
    int patience =
        iterate->objective->function.degree > 2 ? MOST_SMOOTH_IDLE_ROUNDS : MOST_IDLE_ROUNDS;
    *status = MASTER_STALLED;
    for (int round = 0, idle = 0; round < MOST_ROUNDS && idle < patience; round++) {
        if (!run_may_sweep(iterate->objective->run))
            break;
        bool is_optimal = false;
        TRY(choose_face(iterate, pow(10, fmin(round, 4)), may_pivot && round == 0, &is_optimal));
        if (is_optimal) {
            *status = MASTER_OPTIMUM;
            return OK;
        }
        if (iterate->objective->run->is_over)
            break;
        double gap = 0;
        TRY(finish_round(iterate, start, least_gap, &gap));
        iterate->has_ray = iterate->has_ray || has_run_off(iterate, origin, length);
        if (iterate->has_ray || gap <= 1) {
            *status = iterate->has_ray ? MASTER_RAY : MASTER_OPTIMUM;
            break;
        }
        bool gained = iterate->value < least_value - SUM_ROUNDING * fabs(iterate->value);
        idle = gained || gap < least_gap / 2 ? 0 : idle + 1;
        least_value = fmin(least_value, iterate->value);
        least_gap = fmin(least_gap, gap);
    }
    shortlist_set_multipliers(iterate->list, face_size(&iterate->face), iterate->face.set.members,
                              iterate->multipliers);
    return OK;
}

static success minimize(struct primal_iterate *iterate, const double *start, int64_t cycles,
                        enum master_status *status) {
    bool is_linear = iterate->objective->function.degree == 1, is_optimal = false;
    bool is_at_vertex = is_linear && cycles == 0 && vertex_is_held(iterate->list);
    TRY(cycles == 0 || cycles_run(iterate, cycles));
    TRY(!is_at_vertex || !run_may_sweep(iterate->objective->run) ||
        dual_simplex_from_vertex(iterate, &is_optimal));
    *status = MASTER_OPTIMUM;
    return is_optimal || run_rounds(iterate, start, is_linear && !is_at_vertex, status);
}

static void record(const struct primal_iterate *iterate, struct master_solution *solution) {
    vector_copy(iterate->n, iterate->u, solution->point);
    vector_copy(iterate->n, iterate->direction, solution->ray);
    vector_normalize(iterate->n, solution->ray);
    vector_drop_noise(iterate->n, iterate->hessian ? RATE_ROUNDING : SOLVE_ROUNDING, solution->ray);
    solution->value = iterate->value;
}

success shortlist_minimize(struct shortlist *list, const struct master_objective *objective,
                           const double *start, int64_t cycles, double gradient_floor,
                           struct master_solution *solution) {
    struct primal_iterate iterate;
    success ok = iterate_create(&iterate, objective, list, start);
    iterate.gradient_floor = gradient_floor;
    ok = ok && minimize(&iterate, start, cycles, &solution->status);
    if (ok)
        record(&iterate, solution);
    iterate_free(&iterate);
    return ok;
}
