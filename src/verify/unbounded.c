/* A feasible point, and a ray that keeps every limit while the objective improves for ever. */
#include "core/vector.h"
#include "verify/descent.h"
#include "verify/verifier.h"

static success check_nonlinear_rows(const struct verifier *verifier, struct ray_path path) {
    const struct problem *problem = verifier->problem;
    bool keeps = true;
    for (int64_t i = 0; keeps && i < problem->nonlinear_count; i++) {
        const struct nonlinear_row *row = &problem->nonlinear[i];
        TRY(isinf(row->upper) || row_never_rises(problem, row, 1, path, &keeps));
        TRY(!keeps || isinf(row->lower) || row_never_rises(problem, row, -1, path, &keeps));
    }
    require(verifier, keeps, "the ray cannot be proved to keep the nonlinear rows");
    return OK;
}

success check_unbounded(struct verifier *verifier) {
    const struct problem *problem = verifier->problem;
    const double *ray = verifier->solution->ray;
    double length = vector_largest(problem->columns, ray), violation = verifier->kkt.ray;
    for (int64_t j = 0; j < problem->columns; j++)
        if (leaves_limits(ray[j], problem->lower[j], problem->upper[j]))
            violation = worst(violation, fabs(ray[j]) / length);
    struct ray_path path = {verifier->solution->x, verifier->ray.entries, verifier->tolerance};
    bool falls = false;
    TRY(objective_falls_for_ever(&verifier->expanded, path, &falls, problem->arena.error));
    require(verifier, verifier->solution->has_ray && length > 0 && isfinite(length),
            "there is no ray");
    require_feasible_point(verifier);
    require(verifier, isfinite(verifier->summary->objective), "the objective is not defined at x");
    require_small(verifier, violation, "ray's");
    require(verifier, verifier->ray.keeps_rows,
            "the ray's residual is small only by the units of a row or a column");
    require(verifier, falls,
            "the objective cannot be proved to improve without limit along the ray");
    verifier->is_global = true;
    return !verifier->verdict->holds || check_nonlinear_rows(verifier, path);
}
