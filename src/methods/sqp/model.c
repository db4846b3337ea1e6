#include "methods/sqp/model.h"

#include "core/vector.h"
#include "linalg/convexify.h"
#include "linalg/dense.h"
#include "methods/nonlinear/linearize.h"

static const double first_radius = 1, largest_radius = 4;

/* The least curvature is such that the slope alone would carry a step this many radii. */
static const double furthest_minimum = 1e8;

success model_create(struct model *model, struct local *local, struct arena *arena) {
    struct scaled_nlp *nlp = local->nlp;
    *model = (struct model){.local = local,
                            .restorations_left = INFINITY,
                            .curvature = arena_matrix(arena, nlp->n, nlp->n),
                            .rows = arena_vector(arena, nlp->m),
                            .work = arena_matrix(arena, 2, nlp->n)};
    return hessian_create(&model->hessian, nlp, arena) && point_create(&model->trial, nlp, arena) &&
           tangent_create(&model->tangent, nlp, arena) &&
           qp_create(&model->program, nlp->n, nlp->m, run_goes_on, nlp->run, arena);
}

void model_start(struct model *model) {
    model->radius = first_radius;
    holds_guess(model->local->nlp, model->local->point, model->program.holds);
    model_aim_at_objective(model);
}

static bool models_objective(const struct model *model) {
    return isinf(model->program.price);
}

/* The box is no constraint of the problem, so its sides are let go. */
static void hold_only_bounds(struct model *model, const double *x) {
    const struct scaled_nlp *nlp = model->local->nlp;
    enum hold *holds = model->program.holds + nlp->m;
    for (int64_t j = 0; j < nlp->n; j++)
        if (x[j] != (holds[j] == HOLD_UPPER ? nlp->upper[j] : nlp->lower[j]))
            holds[j] = HOLD_NONE;
}

/* The program's own multipliers carry the box and the added curvature, and would feed them back
 * into the Hessian, so those of the objective are fitted afresh. */
static void find_multipliers(struct model *model, struct nlp_point *point) {
    const struct scaled_nlp *nlp = model->local->nlp;
    hold_only_bounds(model, point->x);
    for (int64_t i = 0; models_objective(model) && i < nlp->m; i++)
        if (nlp->row_lower[i] == nlp->row_upper[i])
            model->program.holds[i] = HOLD_LOWER;
    tangent_span(&model->tangent, point, model->program.holds);
    if (models_objective(model))
        tangent_fit_multipliers(&model->tangent, point, model->program.holds);
    else
        vector_copy(model->program.m, model->program.multipliers, point->y);
}

void model_aim_at_objective(struct model *model) {
    model->program.price = INFINITY;
    find_multipliers(model, model->local->point);
    hessian_reset(&model->hessian, model->local->point, 1);
}

void model_aim_at_violation(struct model *model) {
    const struct scaled_nlp *nlp = model->local->nlp;
    struct nlp_point *point = model->local->point;
    struct qp *program = &model->program;
    program->price = 1;
    for (int64_t i = 0; i < nlp->m; i++) {
        double excess = nlp_excess(nlp, i, point->rows[i]);
        excess = fabs(excess) > 100 * program->noise[i] ? excess : 0;
        program->multipliers[i] = (excess < 0) - (excess > 0);
        program->holds[i] = HOLD_NONE;
    }
    find_multipliers(model, point);
    hessian_reset(&model->hessian, point, 0);
}

static double steepest_slope(const struct model *model) {
    const struct scaled_nlp *nlp = model->local->nlp;
    const struct qp *program = &model->program;
    double slope = vector_largest(nlp->n, program->gradient);
    for (int64_t i = 0; !models_objective(model) && i < nlp->m; i++)
        if (nlp_excess(nlp, i, model->local->point->rows[i]) != 0)
            slope = fmax(slope, vector_largest(nlp->n, program->normals + i * nlp->n));
    return slope;
}

/* The curvature that keeps a flat direction's step finite. It must not hold back the last steps,
 * whose slope is a small remainder of the gradient. */
static double least_curvature(const struct model *model) {
    const struct local *local = model->local;
    double slope = steepest_slope(model), least = slope / furthest_minimum;
    if (models_objective(model) && residuals_primal(local->nlp, local->point) <= local->tolerance) {
        double remainder = qr_distance(&model->tangent.set.qr, model->tangent.set.coordinates);
        least = fmin(least, fmax(remainder / 100, 10 * ENTRY_ROUNDING * slope));
    }
    return least / fmax(model->radius, LEAST_MODEL_RADIUS);
}

success model_build(struct model *model) {
    const struct scaled_nlp *nlp = model->local->nlp;
    int64_t n = nlp->n;
    linearize_slopes(&model->program, nlp, model->local->point, model->tangent.scale,
                     model->hessian.weight);
    tangent_scale_hessian(&model->tangent, model->hessian.matrix, model->curvature);
    double largest = vector_largest(n * n, model->curvature);
    if (!(largest < LARGEST_SAFE)) {
        vector_fill(n * n, 0, model->curvature);
        largest = 0;
    }
    double least = least_curvature(model);
    if (!(least > SMALLEST_SCALE))
        least = largest > SMALLEST_SCALE ? largest / furthest_minimum : 1;
    for (int64_t j = 0; j < n; j++)
        model->curvature[j * n + j] += 10 * ENTRY_ROUNDING * fabs(model->curvature[j * n + j]);
    TRY(convexify_reduced(&model->tangent.set.qr, least, model->curvature, nlp->run->error));
    struct shift_search search = {0, fmax(least, ENTRY_ROUNDING * largest), 100, NULL};
    if (!qp_factor(&model->program, model->curvature, search))
        model->local->ending = LOCAL_STALLED;
    return OK;
}

static bool solve_for_rows(struct model *model) {
    linearize_limits(&model->program, model->local->nlp, model->local->point->x, model->rows,
                     model->tangent.scale, model->radius);
    return qp_solve(&model->program);
}

static struct predicted_reduction predict_reduction(struct model *model) {
    const struct scaled_nlp *nlp = model->local->nlp;
    const struct nlp_point *point = model->local->point;
    int64_t n = nlp->n;
    double *move = model->work, *image = move + n;
    for (int64_t j = 0; j < n; j++)
        move[j] = model->tangent.scale[j] * model->program.step[j];
    dense_multiply(n, n, model->hessian.matrix, move, image);
    struct predicted_reduction predicted = {vector_largest(n, model->program.step),
                                            vector_dot(n, point->gradient, move),
                                            fmax(vector_dot(n, move, image) / 2, 0), 0};
    for (int64_t i = 0; i < nlp->m; i++)
        if (model->program.holds[i] >= HOLD_BELOW)
            predicted.violation +=
                fabs(nlp_excess(nlp, i, point->rows[i] + model->program.products[i]));
    return predicted;
}

/* Rows that are met within the tolerance may still contradict each other, and are then taken as
 * met exactly. */
bool model_solve(struct model *model, struct predicted_reduction *predicted) {
    const struct scaled_nlp *nlp = model->local->nlp;
    const struct nlp_point *point = model->local->point;
    vector_copy(nlp->m, point->rows, model->rows);
    if (!solve_for_rows(model)) {
        if (!(residuals_primal(nlp, point) <= model->local->tolerance))
            return false;
        nlp_clamp_rows(nlp, point->rows, model->rows);
        if (!solve_for_rows(model))
            return false;
    }
    *predicted = predict_reduction(model);
    return true;
}

bool model_try(struct model *model) {
    return linearize_evaluate_step(&model->program, model->local->nlp, model->local->point->x,
                                   model->tangent.scale, &model->trial);
}

bool model_correct(struct model *model) {
    const struct scaled_nlp *nlp = model->local->nlp;
    if (!(nlp->nonlinear_count > 0))
        return false;
    for (int64_t i = 0; i < nlp->nonlinear_count; i++)
        model->rows[i] = model->trial.rows[i] - model->program.products[i];
    return solve_for_rows(model) && model_try(model);
}

void model_widen(struct model *model, struct predicted_reduction predicted) {
    model->radius = fmin(fmax(model->radius, 2 * predicted.length), largest_radius);
}

bool model_narrow(struct model *model, struct predicted_reduction predicted) {
    model->radius = fmin(model->radius, predicted.length) / 3;
    return model->radius > SUM_ROUNDING;
}

success model_advance(struct model *model, const char *kind) {
    struct local *local = model->local;
    find_multipliers(model, &model->trial);
    hessian_update(&model->hessian, local->point, &model->trial);
    point_copy(local->nlp, &model->trial, local->point);
    return local_step(local, kind);
}
