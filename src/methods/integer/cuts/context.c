#include "methods/integer/cuts/context.h"

static double distance_to(const struct scene *scene, int64_t variable, bool is_upper,
                          struct variable_bound bound) {
    double above =
        bound.slope * scene->values[bound.column] + bound.constant - scene->values[variable];
    return !bound.exists ? INFINITY : is_upper ? above : -above;
}

double scene_variable_distance(const struct scene *scene, int64_t variable, bool is_upper) {
    if (variable >= scene->columns)
        return INFINITY;
    return distance_to(scene, variable, is_upper,
                       (is_upper ? scene->above : scene->below)[variable]);
}

void scene_offer_bound(struct scene *scene, int32_t column, bool is_upper,
                       struct variable_bound bound) {
    if (distance_to(scene, column, is_upper, bound) <
        scene_variable_distance(scene, column, is_upper) - 1e-9)
        (is_upper ? scene->above : scene->below)[column] = bound;
}

static void find_variable_bounds(struct scene *scene, struct row row) {
    if (row.count != 2 || scene->integer[row.columns[0]] == scene->integer[row.columns[1]])
        return;
    int own = scene->integer[row.columns[0]];
    double a = row.values[own], slope = -row.values[1 - own] / a;
    for (int side = 0; side < 2; side++) {
        double limit = side ? row.upper : row.lower;
        if (isfinite(limit))
            scene_offer_bound(
                scene, row.columns[own], (a > 0) == side,
                (struct variable_bound){true, row.columns[1 - own], slope, limit / a});
    }
}

static bool takes_whole_values(const struct scene *scene, struct row row) {
    for (int64_t k = 0; k < row.count; k++)
        if (!scene->integer[row.columns[k]] || row.values[k] != rint(row.values[k]))
            return false;
    return row.lower == rint(row.lower) && row.upper == rint(row.upper);
}

static double row_span(const struct scene *scene, struct row row) {
    double span = 0;
    for (int64_t k = 0; k < row.count; k++)
        span += fabs(row.values[k]) * scene->spans[row.columns[k]];
    return fmin(span, row.upper - row.lower);
}

bool scene_create(struct scene *scene, struct relaxation *relaxation, const struct domain *domain,
                  struct pool *pool) {
    struct engine *engine = relaxation->engine;
    int64_t n = engine_columns(engine), m = engine_rows(engine);
    *scene = (struct scene){.columns = n,
                            .rows = m,
                            .own_rows = relaxation->program->rows,
                            .matrix = engine_matrix(engine),
                            .values = pool_copy(pool, engine_values(engine), n + m, sizeof(double)),
                            .lower = pool_vector(pool, n + m),
                            .upper = pool_vector(pool, n + m),
                            .spans = pool_vector(pool, n + m),
                            .integer = pool_allocate(pool, n + m, sizeof(bool)),
                            .below = pool_allocate(pool, n, sizeof(struct variable_bound)),
                            .above = pool_allocate(pool, n, sizeof(struct variable_bound))};
    TRY(pool_ok(pool));
    for (int64_t j = 0; j < n; j++) {
        scene->integer[j] = relaxation->program->integer[j];
        scene->lower[j] = scene->integer[j] ? domain->lower[j] : engine_lower(engine, j);
        scene->upper[j] = scene->integer[j] ? domain->upper[j] : engine_upper(engine, j);
        double range = scene->upper[j] - scene->lower[j];
        scene->spans[j] = isinf(range) ? 1 + fabs(scene->values[j]) : range;
    }
    for (int64_t i = 0; i < m; i++) {
        struct row row =
            row_of(scene->matrix, i, engine_lower(engine, n + i), engine_upper(engine, n + i));
        scene->lower[n + i] = row.lower;
        scene->upper[n + i] = row.upper;
        scene->spans[n + i] = row_span(scene, row);
        scene->integer[n + i] = takes_whole_values(scene, row);
        find_variable_bounds(scene, row);
    }
    return true;
}
