#include "methods/sumt/multipliers.h"

#include "core/vector.h"

/* Whether a row is clearly slack, so that its small multiplier stands for zero. */
static bool multiplier_is_idle(const struct scaled_nlp *nlp, const struct nlp_point *point,
                               int64_t row) {
    double y = point->y[row], value = point->rows[row];
    double slack = y > 0 ? value - nlp->row_lower[row] : nlp->row_upper[row] - value;
    return nlp->row_lower[row] < nlp->row_upper[row] &&
           slack > fmax(fabs(y), NEAR_LIMIT * (nlp->row_scale[row] + fabs(value)));
}

void multipliers_refine(struct composite *composite, struct minimizer *minimizer, double *work) {
    const struct scaled_nlp *nlp = composite->nlp;
    struct nlp_point *point = composite->point;
    if (nlp->m == 0)
        return;
    composite_preconditioner(composite, point->x, minimizer->matrix.matrix);
    definite_select(&minimizer->matrix, minimizer->held, point->x);
    if (!definite_factor(&minimizer->matrix, 0))
        return;
    for (int64_t i = 0; i < nlp->m; i++)
        if (multiplier_is_idle(nlp, point, i))
            point->y[i] = 0;
    nlp_lagrangian_gradient(nlp, point, composite->weight, point->y, work);
    definite_solve(&minimizer->matrix, work, work);
    for (int64_t i = 0; i < nlp->m; i++) {
        double change =
            composite->curvatures[i] * vector_dot(nlp->n, point_normal(nlp, point, i), work);
        bool keeps_sign = point->y[i] * (point->y[i] + change) > 0;
        point->y[i] =
            keeps_sign || nlp->row_lower[i] == nlp->row_upper[i] ? point->y[i] + change : 0;
    }
}
