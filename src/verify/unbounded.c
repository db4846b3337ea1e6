/* A feasible point, and a ray that keeps every limit while the objective improves for ever. */
#include "core/vector.h"
#include "verify/descent.h"
#include "verify/verifier.h"

static bool check_nonlinear_rows(const struct inquiry *inquiry, struct path path) {
    const struct problem *problem = inquiry->problem;
    bool keeps = true;
    for (int64_t i = 0; keeps && i < problem->nonlinear_count; i++) {
        const struct nonlinear_row *row = &problem->nonlinear[i];
        TRY(isinf(row->upper) || row_never_rises(problem, row, 1, path, &keeps));
        TRY(!keeps || isinf(row->lower) || row_never_rises(problem, row, -1, path, &keeps));
    }
    require(inquiry, keeps, "the ray cannot be proved to keep the nonlinear rows");
    return true;
}

bool check_unbounded(struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    const double *ray = inquiry->solution->ray;
    double length = vector_largest(problem->columns, ray), violation = inquiry->evidence.ray;
    for (int64_t j = 0; j < problem->columns; j++)
        if (leaves_limits(ray[j], problem->lower[j], problem->upper[j]))
            violation = worst(violation, fabs(ray[j]) / length);
    struct path path = {inquiry->solution->x, inquiry->ray.entries, inquiry->tolerance};
    bool falls = false;
    TRY(objective_falls_for_ever(&inquiry->expanded, path, &falls, problem->pool.error));
    require(inquiry, inquiry->solution->has_ray && length > 0 && isfinite(length),
            "there is no ray");
    require_feasible_point(inquiry);
    require(inquiry, isfinite(inquiry->summary->objective), "the objective is not defined at x");
    require_small(inquiry, violation, "ray's");
    require(inquiry, inquiry->ray.keeps_rows,
            "the ray's residual is small only by the units of a row or a column");
    require(inquiry, falls,
            "the objective cannot be proved to improve without limit along the ray");
    inquiry->is_global = true;
    return !inquiry->verdict->holds || check_nonlinear_rows(inquiry, path);
}
