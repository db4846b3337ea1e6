/* The objective in a picture: its contours, or its graph over one variable. */
#include "analysis/picture/subject.h"
#include "core/ranking.h"
#include "io/svg/canvas.h"

enum { LEVELS = 9, SAMPLES = 1301 };

/* Sorts a function's samples, and returns how many are defined. */
static int64_t sort_samples(const double *values, int64_t count, int64_t stride,
                            struct ranked sorted[SAMPLES]) {
    int64_t defined = 0;
    for (int64_t k = 0; k < count && defined < SAMPLES; k += stride)
        if (fabs(values[k]) < 1e300)
            sorted[defined++] = (struct ranked){.key = values[k], .id = k};
    ranking_sort(sorted, defined);
    return defined;
}

static double quantile(const struct ranked *sorted, int64_t count, double fraction) {
    return sorted[lround(fraction * (double)(count - 1))].key;
}

static void add_contour(struct figure *figure, const struct sample_grid *grid, double level,
                        bool is_through_solution) {
    struct contour contour = {{.error = figure->path.error}, level, is_through_solution};
    curves_add_level(&contour.curves, grid, level);
    if (contour.curves.count > 8 && figure->contour_count < MOST_CONTOURS)
        figure->contours[figure->contour_count++] = contour;
    else
        curves_free(&contour.curves);
}

/* Round levels that share out the window's area, closer together where the objective is best. */
static double curved_level(const struct ranked *sorted, int64_t count, int k, bool is_maximized,
                           double *gap) {
    double levels[2];
    for (int next = 0; next < 2; next++) {
        double share = pow((k + 0.8 + 0.2 * next) / (LEVELS + 0.3), 1.7);
        levels[next] = quantile(sorted, count, is_maximized ? 1 - share : share);
    }
    *gap = 5 * fabs(levels[1] - levels[0]);
    double step = round_step(*gap, 1.5);
    return round(levels[0] / step) * step;
}

static void add_contours(struct subject *subject, struct figure *figure) {
    const struct sample_grid *grid = &subject->sampler.grid;
    int64_t nodes = grid->width * grid->height;
    struct ranked sorted[SAMPLES];
    sample_objective(&subject->sampler);
    int64_t count = sort_samples(grid->values, nodes, nodes / SAMPLES + 1, sorted);
    double range = count > 0 ? sorted[count - 1].key - sorted[0].key : 0;
    if (!(range > 0) || range < 1e-11 * fabs(sorted[0].key))
        return;
    double own = subject->solution->summary.objective, last = NAN;
    if (isfinite(own))
        add_contour(figure, grid, own, true);
    bool is_linear = objective_degree(&subject->sampler.objective) <= 1;
    for (int k = 0; k < (is_linear ? MOST_CONTOURS : LEVELS); k++) {
        double gap = round_step(range, 7);
        double level = is_linear ? (ceil(sorted[0].key / gap) + k) * gap
                                 : curved_level(sorted, count, k, figure->is_maximized, &gap);
        if (isfinite(level) && level != last && !(fabs(level - own) < 0.3 * gap))
            add_contour(figure, grid, level, false);
        last = level;
    }
}

/* Near a pole the window keeps to the bulk of the values. */
static void fit_graph(const struct subject *subject, const double *values, struct figure *figure) {
    struct ranked sorted[SAMPLES];
    int64_t count = sort_samples(values, SAMPLES, 1, sorted);
    double least = 0, most = 0, own = subject->solution->summary.objective;
    if (count > 0) {
        double low = quantile(sorted, count, 0.15), high = quantile(sorted, count, 0.85);
        least = fmax(sorted[0].key, low - 1.5 * (high - low));
        most = fmin(sorted[count - 1].key, high + 1.5 * (high - low));
    }
    least = fmin(least, own);
    most = fmax(most, own);
    double margin = most - least > 1e-9 * fabs(most) ? 0.1 * (most - least) : 1 + 0.1 * fabs(most);
    const struct window *wanted = &subject->request->window;
    figure->window.least[UP] = isnan(wanted->least[UP]) ? least - margin : wanted->least[UP];
    figure->window.most[UP] = isnan(wanted->most[UP]) ? most + margin : wanted->most[UP];
}

static void add_graph(struct subject *subject, struct figure *figure) {
    double values[SAMPLES], last = NAN;
    for (int k = 0; k < SAMPLES; k++)
        values[k] = sampler_objective(&subject->sampler, (struct point){k / (SAMPLES - 1.0), 0});
    fit_graph(subject, values, figure);
    for (int k = 0; k < SAMPLES; k++) {
        double up = window_fraction(&figure->window, UP, values[k]);
        if (fabs(up - last) > 1) /* across a pole */
            curves_end_chain(&figure->graph);
        curves_add(&figure->graph, (struct point){k / (SAMPLES - 1.0), up});
        last = up;
    }
}

void add_objective(struct subject *subject, struct figure *figure) {
    if (figure->is_graph)
        add_graph(subject, figure);
    else
        add_contours(subject, figure);
}
