#include "methods/nonlinear/hessian.h"

#include "core/vector.h"
#include "linalg/dense.h"

/* Powell's damping keeps at least this share of the model's curvature along the step. */
static const double kept_curvature = 0.2;

const char *hessian_name(int64_t index) {
    static const char *const names[] = {"auto", "exact", "bfgs"};
    return index < COUNT_OF(names) ? names[index] : NULL;
}

success hessian_create(struct hessian *hessian, struct scaled_nlp *nlp, struct arena *arena) {
    const char *name = options_text(nlp->run->options, OPTION_HESSIAN);
    *hessian = (struct hessian){.nlp = nlp,
                                .is_exact = strcmp(name, "bfgs") != 0,
                                .matrix = arena_matrix(arena, nlp->n, nlp->n),
                                .weight = 1,
                                .work = arena_matrix(arena, 3, nlp->n)};
    return arena_ok(arena);
}

static void set_identity(struct hessian *hessian, double diagonal) {
    int64_t n = hessian->nlp->n;
    vector_fill(n * n, 0, hessian->matrix);
    for (int64_t j = 0; j < n; j++)
        hessian->matrix[j * n + j] = diagonal;
}

void hessian_reset(struct hessian *hessian, const struct nlp_point *point, double weight) {
    hessian->weight = weight;
    hessian->updates = 0;
    if (hessian->is_exact)
        nlp_hessian(hessian->nlp, point->x, weight, point->y, hessian->matrix);
    else
        set_identity(hessian, 1);
}

static void update_bfgs(struct hessian *hessian, const double *step, double *change,
                        double *image) {
    int64_t n = hessian->nlp->n;
    double seen = vector_dot(n, step, change);
    if (hessian->updates++ == 0 && seen > 0)
        set_identity(hessian, fmax(seen / vector_dot(n, step, step), LEAST_BFGS_SCALE));
    dense_multiply(n, n, hessian->matrix, step, image);
    double modelled = vector_dot(n, step, image);
    if (seen < kept_curvature * modelled) {
        double share = (1 - kept_curvature) * modelled / (modelled - seen);
        vector_between(n, image, change, share, change);
        seen = kept_curvature * modelled;
    }
    if (!(modelled > 0) || !isfinite(vector_dot(n, change, change) / seen))
        return;
    vector_scale(n, 1 / sqrt(seen), change);
    vector_scale(n, 1 / sqrt(modelled), image);
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j < n; j++)
            hessian->matrix[i * n + j] += change[i] * change[j] - image[i] * image[j];
}

void hessian_update(struct hessian *hessian, const struct nlp_point *from,
                    const struct nlp_point *to) {
    struct scaled_nlp *nlp = hessian->nlp;
    if (hessian->is_exact) {
        nlp_hessian(nlp, to->x, hessian->weight, to->y, hessian->matrix);
        return;
    }
    int64_t n = nlp->n;
    double *step = hessian->work, *change = step + n, *image = change + n;
    vector_step(n, to->x, -1, from->x, step);
    nlp_lagrangian_gradient(nlp, to, hessian->weight, to->y, change);
    nlp_lagrangian_gradient(nlp, from, hessian->weight, to->y, image);
    vector_step(n, change, -1, image, change);
    update_bfgs(hessian, step, change, image);
}
