#include "engines/descent/line_search/search.h"

#include "core/vector.h"

struct trial search_origin(const struct line_request *request) {
    return (struct trial){0, request->line.value, request->line.slope};
}

static double bound_ahead(const struct line_request *request, int64_t column) {
    return request->line.direction[column] > 0 ? request->upper[column] : request->lower[column];
}

double search_breakpoint(const struct line_request *request, int64_t column) {
    double rate = request->line.direction[column];
    return rate == 0 ? INFINITY
                     : (bound_ahead(request, column) - request->line.origin[column]) / rate;
}

struct trial search_try(struct line_request *request, double step) {
    const struct line *line = &request->line;
    for (int64_t j = 0; j < line->function->n; j++)
        line->point[j] = step >= (1 - ENTRY_ROUNDING) * search_breakpoint(request, j)
                             ? bound_ahead(request, j)
                             : line->origin[j] + step * line->direction[j];
    request->latest = line_evaluate(line, step);
    if (!isfinite(request->latest.value + request->latest.slope))
        request->latest.value = request->latest.slope = NAN;
    return request->latest;
}

double search_rise(const struct line_request *request, struct trial from, struct trial to) {
    if (isnan(to.value) || isnan(from.value))
        return isnan(to.value) ? INFINITY : -INFINITY;
    double by_values = to.value - from.value;
    double by_slopes = (to.step - from.step) * (from.slope + to.slope) / 2;
    return fabs(by_values - by_slopes) <= request->line.noise ? by_slopes : by_values;
}

bool search_falls_enough(const struct line_request *request, struct trial trial, double share) {
    return search_rise(request, search_origin(request), trial) <=
           share * trial.step * request->line.slope;
}

bool search_is_flat(const struct line_request *request, struct trial trial, double flatness) {
    return fabs(trial.slope) <= -flatness * request->line.slope;
}
