/* Each round has two halves. Dual exchanges on a strictly convex model choose the face; the model
 * adds a small pull toward the walker, which breaks ties toward the nearest optimum and keeps it
 * bounded. Then descent on that face, with the true goal, removes the pull's bias. A round ends on
 * a lower face than the last, and for a linear or convex quadratic goal one is nearly always
 * enough. */
#include "tall/master/minimize.h"

#include "core/vector.h"
#include "tall/master/cycles.h"
#include "tall/master/dual.h"
#include "tall/master/dual_simplex.h"
#include "tall/master/primal.h"

/* A smooth goal gets more idle rounds: variables far too small to show in its value, as in x log x,
 * settle one after another. */
enum { MOST_ROUNDS = 1000, MOST_IDLE_ROUNDS = 4, MOST_SMOOTH_IDLE_ROUNDS = 60 };

/* The pull lets the gradient alone carry a step this many length scales. Far out, the gradient of a
 * curved goal drowns in its own rounding, so its model goes that far only for a constraint that
 * lies there. */
static const double linear_reach = 1e6, curved_reach = 1e3;

/* The Hessian plus the pull, with its diagonal raised until it is safely positive definite. */
static void set_curved_metric(struct walker *walker, double pull) {
    int64_t n = walker->n;
    const double *hessian = walker_hessian(walker);
    struct basis *basis = &walker->face.basis;
    pull = fmax(pull, 1e-300);
    for (int attempt = 0; attempt < 30; attempt++) {
        double shift = attempt == 0 ? 1e-10 : 1e-6 * pow(4, attempt - 1);
        vector_copy(n * n, hessian, basis->vectors);
        for (int64_t j = 0; j < n; j++) {
            double size = attempt == 0 ? hessian[j * n + j] : vector_largest(n, hessian + j * n);
            basis->vectors[j * n + j] += fmax(pull, shift * size);
        }
        if (basis_clear_with_metric(basis))
            return;
    }
    basis_clear(basis);
}

static double largest_slack(const struct walker *walker) {
    list_slacks(walker->list, walker->u, walker->ratio_work);
    return vector_largest(walker->list->count, walker->ratio_work);
}

static double curved_pull(struct walker *walker, double length) {
    int64_t n = walker->n;
    const double *hessian = walker_hessian(walker);
    double reach = fmax(length * curved_reach, fmin(length * linear_reach, largest_slack(walker)));
    /* With no gradient, the pull is set by the flattest curved direction instead. */
    double flattest = INFINITY;
    for (int64_t j = 0; j < n; j++)
        if (hessian[j * n + j] != 0)
            flattest = fmin(flattest, fabs(hessian[j * n + j]));
    return fmax(vector_norm(n, walker->gradient) / reach, isinf(flattest) ? 0 : 1e-14 * flattest);
}

/* Sets the face's metric to the model's Hessian, and `gradient` to the model's. */
static bool set_model(struct walker *walker, double boost, double *gradient) {
    int64_t n = walker->n;
    double length = 0;
    TRY(walker_length_scale(walker, &length));
    vector_copy(n, walker->gradient, gradient);
    if (walker->hessian) {
        set_curved_metric(walker, curved_pull(walker, length));
    } else {
        basis_clear(&walker->face.basis);
        vector_normalize(n, gradient);
        vector_scale(n, length * boost * linear_reach, gradient);
    }
    face_fill(&walker->face);
    return true;
}

static bool watch_exchange(void *context, int64_t item, const double *step) {
    struct walker *walker = context;
    TRY(run_may_step(walker->goal->run));
    walker_count_exchange(walker, item, step);
    return true;
}

/* After exchanges that were cut short, only the members that the walker is on are a face. */
static void keep_tight_members(struct walker *walker) {
    double little = 1e-12 * vector_norm(walker->n, walker->u);
    for (int64_t k = face_size(&walker->face) - 1; k >= 0; k--)
        if (!face_item(&walker->face, k)->is_equality &&
            list_slack(walker->list, walker->face.members[k], walker->u) > little)
            face_drop(&walker->face, k);
}

static void follow_model(struct walker *walker, bool is_feasible) {
    double step = 1;
    if (!vector_is_finite(walker->n, walker->direction))
        vector_fill(walker->n, 0, walker->direction);
    if (!is_feasible)
        step = fmin(
            1, list_ratio_test(walker->list, walker->u, walker->direction, NULL, walker->ratio_work)
                   .step);
    if (!is_feasible || walker->goal->function.degree > 2)
        step = walker_best_step(walker, 1, step, 0.9);
    vector_step(walker->n, walker->u, step, walker->direction, walker->work);
    walker_move_to(walker, walker->work);
    if (!is_feasible)
        keep_tight_members(walker);
}

static bool exchange(struct walker *walker, double boost, bool stops_at_vertex, bool *is_feasible) {
    double *gradient = walker->remainder;
    TRY(set_model(walker, boost, gradient));
    struct dual_problem model = {&walker->face,  walker->u, gradient,
                                 watch_exchange, walker,    stops_at_vertex};
    return dual_exchange(&model, walker->direction, walker->multipliers, is_feasible);
}

/* With `may_pivot`, pivots take over at the first vertex, and may reach the optimum. */
static bool choose_face(struct walker *walker, double boost, bool may_pivot, bool *is_optimal) {
    bool is_feasible = false;
    TRY(exchange(walker, boost, may_pivot, &is_feasible));
    if (may_pivot && !is_feasible && !walker->goal->run->is_over) {
        TRY(vertex_pivot(walker, is_optimal));
        if (*is_optimal)
            return true;
        TRY(exchange(walker, boost, false, &is_feasible));
    }
    if (walker->goal->run->is_over) /* the face stays pressed, for a checkpoint to go on from */
        return true;
    follow_model(walker, is_feasible);
    if (walker->hessian) {
        basis_clear(&walker->face.basis);
        face_fill(&walker->face);
    }
    return true;
}

/* How far the walker is from optimal, as a multiple of rounding. Where the goal is undefined on a
 * constraint, the walker only nears it, and the slack that is left counts too. */
static double optimality_gap(struct walker *walker, double gain) {
    double stationarity = walker_stationarity(walker, true), slackness = 0;
    if (walker->goal->function.degree <= 2)
        return stationarity;
    for (int64_t k = 0; k < face_size(&walker->face); k++)
        slackness += fabs(walker->multipliers[k] *
                          list_slack(walker->list, walker->face.members[k], walker->u));
    double size = fabs(walker->value) + fmin(1, gain) +
                  vector_dot_magnitude(walker->n, walker->gradient, walker->u);
    return worst(stationarity, slackness > 0 ? slackness / (1e-11 * size) : 0);
}

/* A goal that falls ever more gently draws the walker off in finite steps, and never shows a ray.
 */
static bool has_run_off(struct walker *walker, const double *origin, double length) {
    vector_step(walker->n, walker->u, -1, origin, walker->work);
    TRY(walker->goal->function.degree > 2 && vector_norm(walker->n, walker->work) > 1e30 * length);
    vector_copy(walker->n, walker->work, walker->direction);
    return walker_move_to(walker, origin);
}

/* For a smooth convex goal the model's step is Newton's, in a metric that respects variables of any
 * size. While that converges, descent on the face would only add rounding. */
static bool finish_round(struct walker *walker, double start, double least_gap, double *gap) {
    if (walker->goal->function.degree > 2 && walker->goal->function.convex) {
        *gap = optimality_gap(walker, fabs(start - walker->value));
        if (*gap <= fmax(1, least_gap / 2))
            return true;
    }
    TRY(primal_descend(walker));
    *gap = optimality_gap(walker, fabs(start - walker->value));
    return true;
}

static bool run_rounds(struct walker *walker, const double *origin, bool may_pivot,
                       enum ending *ending) {
    double start = walker->value, least_value = INFINITY, least_gap = INFINITY;
    double length = 0;
    TRY(walker->goal->function.degree <= 2 || walker_length_scale(walker, &length));
    int patience = walker->goal->function.degree > 2 ? MOST_SMOOTH_IDLE_ROUNDS : MOST_IDLE_ROUNDS;
    *ending = ENDING_STALLED;
    for (int round = 0, idle = 0; round < MOST_ROUNDS && idle < patience; round++) {
        if (!run_may_sweep(walker->goal->run))
            break;
        bool is_optimal = false;
        TRY(choose_face(walker, pow(10, fmin(round, 4)), may_pivot && round == 0, &is_optimal));
        if (is_optimal) {
            *ending = ENDING_OPTIMUM;
            return true;
        }
        if (walker->goal->run->is_over)
            break;
        double gap = 0;
        TRY(finish_round(walker, start, least_gap, &gap));
        walker->has_ray = walker->has_ray || has_run_off(walker, origin, length);
        if (walker->has_ray || gap <= 1) {
            *ending = walker->has_ray ? ENDING_RAY : ENDING_OPTIMUM;
            break;
        }
        bool gained = walker->value < least_value - 1e-14 * fabs(walker->value);
        idle = gained || gap < least_gap / 2 ? 0 : idle + 1;
        least_value = fmin(least_value, walker->value);
        least_gap = fmin(least_gap, gap);
    }
    list_set_multipliers(walker->list, face_size(&walker->face), walker->face.members,
                         walker->multipliers);
    return true;
}

static bool minimize(struct walker *walker, const double *start, int64_t cycles,
                     enum ending *ending) {
    bool is_linear = walker->goal->function.degree == 1, is_optimal = false;
    bool is_at_vertex = is_linear && cycles == 0 && vertex_is_held(walker->list);
    TRY(cycles == 0 || cycles_run(walker, cycles));
    TRY(!is_at_vertex || !run_may_sweep(walker->goal->run) || vertex_pivot(walker, &is_optimal));
    *ending = ENDING_OPTIMUM;
    return is_optimal || run_rounds(walker, start, is_linear && !is_at_vertex, ending);
}

static void record(const struct walker *walker, struct target *target) {
    vector_copy(walker->n, walker->u, target->point);
    vector_copy(walker->n, walker->direction, target->ray);
    vector_normalize(walker->n, target->ray);
    vector_drop_noise(walker->n, walker->hessian ? 1e-11 : 1e-13, target->ray);
    target->value = walker->value;
}

bool list_minimize(struct list *list, const struct goal *goal, const double *start, int64_t cycles,
                   double gradient_floor, struct target *target) {
    struct walker walker;
    bool ok = walker_create(&walker, goal, list, start);
    walker.gradient_floor = gradient_floor;
    ok = ok && minimize(&walker, start, cycles, &target->ending);
    if (ok)
        record(&walker, target);
    walker_free(&walker);
    return ok;
}
