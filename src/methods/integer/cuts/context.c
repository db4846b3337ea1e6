#include "methods/integer/cuts/context.h"

static double distance_to(const struct separation_context *context, int64_t variable, bool is_upper,
                          struct variable_bound bound) {
    double above =
        bound.slope * context->values[bound.column] + bound.constant - context->values[variable];
    return !bound.exists ? INFINITY : is_upper ? above : -above;
}

double separation_variable_distance(const struct separation_context *context, int64_t variable,
                                    bool is_upper) {
    if (variable >= context->columns)
        return INFINITY;
    return distance_to(context, variable, is_upper,
                       (is_upper ? context->above : context->below)[variable]);
}

void separation_offer_bound(struct separation_context *context, int32_t column, bool is_upper,
                            struct variable_bound bound) {
    if (distance_to(context, column, is_upper, bound) <
        separation_variable_distance(context, column, is_upper) - TIE)
        (is_upper ? context->above : context->below)[column] = bound;
}

static void find_variable_bounds(struct separation_context *context, struct row row) {
    if (row.count != 2 || context->integer[row.columns[0]] == context->integer[row.columns[1]])
        return;
    int own = context->integer[row.columns[0]];
    double a = row.values[own], slope = -row.values[1 - own] / a;
    for (int side = 0; side < 2; side++) {
        double limit = side ? row.upper : row.lower;
        if (isfinite(limit))
            separation_offer_bound(
                context, row.columns[own], (a > 0) == side,
                (struct variable_bound){true, row.columns[1 - own], slope, limit / a});
    }
}

static bool takes_whole_values(const struct separation_context *context, struct row row) {
    for (int64_t k = 0; k < row.count; k++)
        if (!context->integer[row.columns[k]] || row.values[k] != rint(row.values[k]))
            return false;
    return row.lower == rint(row.lower) && row.upper == rint(row.upper);
}

static double row_span(const struct separation_context *context, struct row row) {
    double span = 0;
    for (int64_t k = 0; k < row.count; k++)
        span += fabs(row.values[k]) * context->spans[row.columns[k]];
    return fmin(span, row.upper - row.lower);
}

success separation_create(struct separation_context *context, struct relaxation *relaxation,
                          const struct domain *domain, struct arena *arena) {
    struct simplex *engine = relaxation->engine;
    int64_t n = simplex_columns(engine), m = simplex_rows(engine);
    *context = (struct separation_context){
        .columns = n,
        .rows = m,
        .own_rows = relaxation->program->rows,
        .matrix = simplex_matrix(engine),
        .values = arena_copy(arena, simplex_values(engine), n + m, sizeof(double)),
        .lower = arena_vector(arena, n + m),
        .upper = arena_vector(arena, n + m),
        .spans = arena_vector(arena, n + m),
        .integer = arena_allocate(arena, n + m, sizeof(bool)),
        .below = arena_allocate(arena, n, sizeof(struct variable_bound)),
        .above = arena_allocate(arena, n, sizeof(struct variable_bound))};
    TRY(arena_ok(arena));
    for (int64_t j = 0; j < n; j++) {
        context->integer[j] = relaxation->program->integer[j];
        context->lower[j] = context->integer[j] ? domain->lower[j] : simplex_lower(engine, j);
        context->upper[j] = context->integer[j] ? domain->upper[j] : simplex_upper(engine, j);
        double range = context->upper[j] - context->lower[j];
        context->spans[j] = isinf(range) ? 1 + fabs(context->values[j]) : range;
    }
    for (int64_t i = 0; i < m; i++) {
        struct row row =
            row_of(context->matrix, i, simplex_lower(engine, n + i), simplex_upper(engine, n + i));
        context->lower[n + i] = row.lower;
        context->upper[n + i] = row.upper;
        context->spans[n + i] = row_span(context, row);
        context->integer[n + i] = takes_whole_values(context, row);
        find_variable_bounds(context, row);
    }
    return OK;
}
