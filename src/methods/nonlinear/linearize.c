#include "methods/nonlinear/linearize.h"

#include "core/vector.h"

void linearize_slopes(struct qp *program, const struct scaled_nlp *nlp,
                      const struct nlp_point *point, const double *scale, double weight) {
    int64_t n = nlp->n;
    for (int64_t j = 0; j < n; j++) {
        program->gradient[j] = weight * point->gradient[j] * scale[j];
        program->noise[nlp->m + j] = PRODUCT_ROUNDING * fabs(point->x[j]) / scale[j];
    }
    for (int64_t i = 0; i < nlp->m; i++) {
        const double *normal = point_normal(nlp, point, i);
        for (int64_t j = 0; j < n; j++)
            program->normals[i * n + j] = normal[j] * scale[j];
        program->noise[i] =
            PRODUCT_ROUNDING * (fabs(point->rows[i]) + vector_dot_magnitude(n, normal, point->x));
    }
}

void linearize_limits(struct qp *program, const struct scaled_nlp *nlp, const double *x,
                      const double *rows, const double *scale, double radius) {
    for (int64_t i = 0; i < nlp->m; i++) {
        program->lower[i] = nlp->row_lower[i] - rows[i];
        program->upper[i] = nlp->row_upper[i] - rows[i];
    }
    for (int64_t j = 0; j < nlp->n; j++) {
        program->lower[nlp->m + j] = fmax((nlp->lower[j] - x[j]) / scale[j], -radius);
        program->upper[nlp->m + j] = fmin((nlp->upper[j] - x[j]) / scale[j], radius);
    }
}

bool linearize_evaluate_step(const struct qp *program, struct scaled_nlp *nlp, const double *x,
                             const double *scale, struct nlp_point *end) {
    for (int64_t j = 0; j < nlp->n; j++) {
        int64_t item = nlp->m + j;
        enum hold hold = program->holds[item];
        double bound = hold == HOLD_UPPER ? nlp->upper[j] : nlp->lower[j];
        double limit = hold == HOLD_UPPER ? program->upper[item] : program->lower[item];
        bool lands = hold_is_tight(hold) && limit == (bound - x[j]) / scale[j];
        double moved = fmin(fmax(x[j] + scale[j] * program->step[j], nlp->lower[j]), nlp->upper[j]);
        end->x[j] = lands ? bound : moved;
    }
    return nlp_evaluate(nlp, end);
}
