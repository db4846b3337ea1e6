#include "methods/nonlinear/linearize.h"

#include "core/vector.h"

/* Of a row's terms. */
static const double rounding = 4e-16;

void linearize_slopes(struct quadratic *program, const struct view *view, const struct point *point,
                      const double *scale, double weight) {
    int64_t n = view->n;
    for (int64_t j = 0; j < n; j++) {
        program->gradient[j] = weight * point->gradient[j] * scale[j];
        program->noise[view->m + j] = rounding * fabs(point->x[j]) / scale[j];
    }
    for (int64_t i = 0; i < view->m; i++) {
        const double *normal = point_normal(view, point, i);
        for (int64_t j = 0; j < n; j++)
            program->normals[i * n + j] = normal[j] * scale[j];
        program->noise[i] =
            rounding * (fabs(point->rows[i]) + vector_dot_magnitude(n, normal, point->x));
    }
}

void linearize_limits(struct quadratic *program, const struct view *view, const double *x,
                      const double *rows, const double *scale, double radius) {
    for (int64_t i = 0; i < view->m; i++) {
        program->lower[i] = view->row_lower[i] - rows[i];
        program->upper[i] = view->row_upper[i] - rows[i];
    }
    for (int64_t j = 0; j < view->n; j++) {
        program->lower[view->m + j] = fmax((view->lower[j] - x[j]) / scale[j], -radius);
        program->upper[view->m + j] = fmin((view->upper[j] - x[j]) / scale[j], radius);
    }
}

bool linearize_evaluate_step(const struct quadratic *program, struct view *view, const double *x,
                             const double *scale, struct point *end) {
    for (int64_t j = 0; j < view->n; j++) {
        int64_t item = view->m + j;
        enum hold hold = program->holds[item];
        double bound = hold == HOLD_UPPER ? view->upper[j] : view->lower[j];
        double limit = hold == HOLD_UPPER ? program->upper[item] : program->lower[item];
        bool lands = hold_is_tight(hold) && limit == (bound - x[j]) / scale[j];
        double moved =
            fmin(fmax(x[j] + scale[j] * program->step[j], view->lower[j]), view->upper[j]);
        end->x[j] = lands ? bound : moved;
    }
    return view_evaluate(view, end);
}
