#include "methods/sumt/sequence.h"

#include "core/vector.h"
#include "methods/nonlinear/solve.h"
#include "methods/sumt/multipliers.h"

enum {
    MOST_ROUNDS = 200,
    MOST_IDLE_ROUNDS = 16,
    SECOND_ORDER_STEPS = 300,
    FIRST_ORDER_STEPS = 5000
};

/* A round has diverged when it has multiplied the violation by this. */
static const double divergence = 1e3;

static success solve_locally(struct local *local) {
    rounds_function *const *rounds = local->context;
    struct scaled_nlp *nlp = local->nlp;
    struct arena arena = {.error = nlp->run->error};
    struct sequence sequence = {.local = local,
                                .start = arena_vector(&arena, nlp->n),
                                .best_x = arena_vector(&arena, nlp->n),
                                .best_y = arena_vector(&arena, nlp->m),
                                .least_residual = INFINITY,
                                .work = arena_vector(&arena, nlp->n)};
    struct minimizer_setup setup = {&sequence.composite.function,
                                    nlp->lower,
                                    nlp->upper,
                                    options_text(nlp->run->options, OPTION_DIRECTION),
                                    options_text(nlp->run->options, OPTION_LINE_SEARCH),
                                    nlp->m > 0 ? composite_preconditioner : NULL};
    success ok = composite_create(&sequence.composite, nlp, local->point, &arena) &&
                 minimizer_create(&sequence.minimizer, &setup, &arena) && (*rounds)(&sequence);
    arena_free(&arena);
    return ok;
}

success sequence_solve(struct run *run, rounds_function *rounds) {
    return nonlinear_solve(
        run, &(struct local_method){.solve = solve_locally, .context = (const void *)&rounds});
}

double sequence_first_penalty(const struct sequence *sequence) {
    const struct scaled_nlp *nlp = sequence->local->nlp;
    const struct nlp_point *point = sequence->local->point;
    double squares = 0;
    for (int64_t i = 0; i < nlp->m; i++)
        squares += pow(nlp_excess(nlp, i, point->rows[i]), 2);
    return fmin(fmax(10 * fmax(1, fabs(point->value)) / fmax(1, squares / 2), LEAST_PENALTY),
                GREATEST_PENALTY);
}

/* The composite's gradient, each entry against the size of its own terms. */
static double measure_gradient(const struct sequence *sequence) {
    const struct scaled_nlp *nlp = sequence->local->nlp;
    const struct nlp_point *point = sequence->local->point;
    double *terms = sequence->work, largest = 0, weight = sequence->composite.weight;
    vector_fill(nlp->n, 0, terms);
    for (int64_t i = 0; i < nlp->m; i++)
        for (int64_t j = 0; point->y[i] != 0 && j < nlp->n; j++)
            terms[j] += fabs(point->y[i] * point->jacobian[i * nlp->n + j]);
    for (int64_t j = 0; j < nlp->n; j++) {
        double size =
            weight * (residuals_slope_unit(nlp, point, j) + fabs(point->gradient[j])) + terms[j];
        largest = fmax(largest, fabs(sequence->minimizer.situation.now.gradient[j]) / size);
    }
    return largest;
}

/* Early rounds need no more than a rough minimum. A proof of infeasibility needs a closer one than
 * an optimum does, since the terms of a slight violation must cancel almost exactly. */
static double choose_aim(const struct sequence *sequence) {
    double rough = fmin(FIRST_ROUND_ACCURACY * pow(0.1, (double)sequence->rounds),
                        ROUND_REDUCTION * measure_gradient(sequence));
    double closest =
        sequence->local->tolerance / (sequence->seems_infeasible ? INFEASIBLE_ACCURACY : 2);
    return fmax(sequence->local->nlp->m > 0 ? rough : 0, closest);
}

/* A step down or, where there is none, off a saddle. */
static success take_step(struct sequence *sequence, double aim, const char **kind) {
    struct minimizer *minimizer = &sequence->minimizer;
    bool has_moved = false;
    *kind = minimizer->direction->name;
    if (measure_gradient(sequence) <= aim || !minimizer_step(minimizer)) {
        TRY(minimizer_leave_saddle(minimizer, &has_moved, sequence->local->nlp->run->error));
        *kind = has_moved ? "curvature" : NULL;
    }
    composite_move(&sequence->composite, minimizer->situation.now.x);
    return OK;
}

success sequence_minimize(struct sequence *sequence) {
    struct local *local = sequence->local;
    const struct scaled_nlp *nlp = local->nlp;
    vector_copy(nlp->n, local->point->x, sequence->start);
    nlp->run->solution->summary.cycles++;
    sequence->rounds++;
    sequence->ending = ROUND_SETTLED;
    if (!minimizer_start(&sequence->minimizer, sequence->start))
        return OK;
    double aim = choose_aim(sequence);
    double furthest = divergence * (1 + nlp_violation(nlp, local->point->rows));
    int64_t steps =
        sequence->minimizer.direction->uses_hessian ? SECOND_ORDER_STEPS : FIRST_ORDER_STEPS;
    for (steps += 5 * nlp->n; steps > 0 && local_goes_on(local); steps--) {
        const char *kind = NULL;
        TRY(take_step(sequence, aim, &kind));
        if (!kind)
            return OK;
        if (nlp_violation(nlp, local->point->rows) > furthest) {
            composite_move(&sequence->composite, sequence->start);
            sequence->ending = ROUND_DIVERGED;
            return OK;
        }
        TRY(local_step(local, kind));
        if (sequence->is_far_enough && sequence->is_far_enough(&sequence->composite))
            return OK;
    }
    sequence->ending = ROUND_UNFINISHED;
    return OK;
}

static void keep_if_best(struct sequence *sequence, double residual) {
    const struct scaled_nlp *nlp = sequence->local->nlp;
    const struct nlp_point *point = sequence->local->point;
    sequence->idle_rounds =
        residual < 0.9 * sequence->least_residual ? 0 : sequence->idle_rounds + 1;
    if (residual < sequence->least_residual) {
        sequence->least_residual = residual;
        vector_copy(nlp->n, point->x, sequence->best_x);
        vector_copy(nlp->m, point->y, sequence->best_y);
    }
}

static void give_up(struct sequence *sequence) {
    struct local *local = sequence->local;
    local->ending = LOCAL_STALLED;
    if (sequence->least_residual > sqrt(local->tolerance))
        return;
    composite_move(&sequence->composite, sequence->best_x);
    vector_copy(local->nlp->m, sequence->best_y, local->point->y);
}

static bool is_least_violation(const struct composite *composite) {
    return residuals_of_violation(composite->nlp, composite->point, NULL) <= SOLVE_ROUNDING;
}

/* The objective hardly counts any more, but a proof of infeasibility must not contain it at all. */
static success end_at_least_violation(struct sequence *sequence) {
    struct composite *composite = &sequence->composite;
    int64_t m = composite->nlp->m;
    sequence->is_far_enough = is_least_violation;
    composite->weight = 0;
    for (int64_t i = 0; i < m; i++) {
        composite->estimates[i] = 0;
        composite->is_barred[i] = false;
    }
    TRY(sequence_minimize(sequence));
    multipliers_refine(composite, &sequence->minimizer, sequence->work);
    vector_drop_noise(m, RATE_ROUNDING, composite->point->y);
    if (sequence->local->ending == LOCAL_UNFINISHED)
        sequence->local->ending = LOCAL_INFEASIBLE;
    return OK;
}

success sequence_take_round(struct sequence *sequence) {
    struct local *local = sequence->local;
    const struct scaled_nlp *nlp = local->nlp;
    TRY(sequence_minimize(sequence));
    if (local->ending != LOCAL_UNFINISHED || nlp->run->is_over)
        return OK;
    multipliers_refine(&sequence->composite, &sequence->minimizer, sequence->work);
    bool is_feasible = residuals_primal(nlp, local->point) <= nlp->run->tolerance;
    double of_violation = is_feasible ? INFINITY : residuals_of_violation(nlp, local->point, NULL);
    sequence->seems_infeasible = of_violation <= NEARLY_STATIONARY;
    keep_if_best(sequence, fmin(residuals_for_aim(nlp, local->point), of_violation));
    if (local_is_solved(local))
        return OK;
    if (of_violation <= local->tolerance)
        return end_at_least_violation(sequence);
    if (sequence->rounds >= MOST_ROUNDS || sequence->idle_rounds >= MOST_IDLE_ROUNDS)
        give_up(sequence);
    else
        composite_move(&sequence->composite, local->point->x);
    return OK;
}
