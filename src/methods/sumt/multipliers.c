#include "methods/sumt/multipliers.h"

#include "core/vector.h"

/* Whether a row is clearly slack, so that its small multiplier stands for zero. */
static bool multiplier_is_idle(const struct view *view, const struct point *point, int64_t row) {
    double y = point->y[row], value = point->rows[row];
    double slack = y > 0 ? value - view->row_lower[row] : view->row_upper[row] - value;
    return view->row_lower[row] < view->row_upper[row] &&
           slack > fmax(fabs(y), 1e-3 * (view->row_scale[row] + fabs(value)));
}

void multipliers_refine(struct composite *composite, struct minimizer *minimizer, double *work) {
    const struct view *view = composite->view;
    struct point *point = composite->point;
    if (view->m == 0)
        return;
    composite_preconditioner(composite, point->x, minimizer->matrix.matrix);
    definite_select(&minimizer->matrix, minimizer->held, point->x);
    if (!definite_factor(&minimizer->matrix, 0))
        return;
    for (int64_t i = 0; i < view->m; i++)
        if (multiplier_is_idle(view, point, i))
            point->y[i] = 0;
    view_lagrangian_gradient(view, point, composite->weight, point->y, work);
    definite_solve(&minimizer->matrix, work, work);
    for (int64_t i = 0; i < view->m; i++) {
        double change =
            composite->curvatures[i] * vector_dot(view->n, point_normal(view, point, i), work);
        bool keeps_sign = point->y[i] * (point->y[i] + change) > 0;
        point->y[i] =
            keeps_sign || view->row_lower[i] == view->row_upper[i] ? point->y[i] + change : 0;
    }
}
