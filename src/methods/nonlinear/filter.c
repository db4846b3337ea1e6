#include "methods/nonlinear/filter.h"

#include "core/vector.h"

/* The share of the predicted reduction that earns longer steps. */
static const double good = 0.25;

/* A violation below this, in the scaled NLP's scale, is never refused for its size alone. */
static const double loosest = 100;

struct merit merit_of(const struct scaled_nlp *nlp, const struct nlp_point *point) {
    bool is_feasible = residuals_primal(nlp, point) <= SUM_ROUNDING;
    return (struct merit){is_feasible ? 0 : nlp_violation(nlp, point->rows), point->value};
}

struct filter filter_start(struct merit first) {
    return (struct filter){.ceiling = fmax(loosest, 1.25 * first.violation)};
}

void filter_tighten(struct filter *filter, struct merit reached) {
    filter->ceiling = fmin(filter->ceiling, fmax(loosest, 4 * reached.violation));
}

static bool merit_improves_on(struct merit trial, struct merit earlier) {
    return trial.violation < (1 - FILTER_MARGIN) * earlier.violation ||
           trial.value < earlier.value - FILTER_MARGIN * trial.violation;
}

bool filter_accepts(const struct filter *filter, struct merit trial) {
    for (int64_t k = 0; k < filter->count; k++)
        if (!merit_improves_on(trial, filter->entries[k]))
            return false;
    return trial.violation < filter->ceiling;
}

void filter_add(struct filter *filter, struct merit entry) {
    if (!(entry.violation > 0))
        return;
    int64_t kept = 0, most = 0;
    for (int64_t k = 0; k < filter->count; k++) {
        struct merit old = filter->entries[k];
        if (old.violation >= entry.violation && old.value >= entry.value)
            continue;
        filter->entries[kept] = old;
        most = old.violation > filter->entries[most].violation ? kept : most;
        kept++;
    }
    if (kept == FILTER_CAPACITY) {
        filter->ceiling = filter->entries[most].violation;
        filter->entries[most] = filter->entries[--kept];
    }
    filter->entries[kept] = entry;
    filter->count = kept + 1;
}

/* The change of weight * f - y'c over a step, from the slopes at its ends. Next to a solution the
 * values are all rounding, and only this can tell a gain. */
static double change_by_slopes(const struct scaled_nlp *nlp, const struct nlp_point *point,
                               const struct nlp_point *trial, double weight) {
    double change = 0;
    for (int64_t j = 0; j < nlp->n; j++) {
        double slope = weight * (point->gradient[j] + trial->gradient[j]);
        for (int64_t i = 0, at = j; i < nlp->m; i++, at += nlp->n)
            slope -= point->y[i] * (point->jacobian[at] + trial->jacobian[at]);
        change += slope / 2 * (trial->x[j] - point->x[j]);
    }
    return change;
}

static bool gains_within_rounding(const struct local *local, const struct nlp_point *trial,
                                  struct predicted_reduction predicted) {
    const struct scaled_nlp *nlp = local->nlp;
    const struct nlp_point *point = local->point;
    double noise = UPDATE_ROUNDING * (nlp->objective_scale + fabs(point->value) +
                                      vector_dot_magnitude(nlp->n, point->gradient, point->x));
    return fabs(predicted.slope) <= noise && trial->value <= point->value + 100 * noise &&
           residuals_primal(nlp, trial) <= local->tolerance &&
           change_by_slopes(nlp, point, trial, 1) < 0;
}

enum filter_verdict filter_judge(const struct filter *filter, const struct local *local,
                                 const struct nlp_point *trial,
                                 struct predicted_reduction predicted) {
    struct merit here = merit_of(local->nlp, local->point), there = merit_of(local->nlp, trial);
    double expected = -predicted.slope - predicted.curvature, gain = here.value - there.value;
    bool is_acceptable = filter_accepts(filter, there) && merit_improves_on(there, here);
    if (is_acceptable && !(expected > SWITCHING * here.violation * here.violation))
        return LOWERS_VIOLATION;
    if (is_acceptable && gain >= SUFFICIENT_GAIN * expected)
        return gain >= good * expected ? LOWERS_VALUE_WELL : LOWERS_VALUE;
    return gains_within_rounding(local, trial, predicted) ? LOWERS_VALUE_WELL : REJECTED;
}

double share_of_violation_gain(const struct local *local, const struct nlp_point *trial,
                               struct predicted_reduction predicted) {
    const struct scaled_nlp *nlp = local->nlp;
    double before = nlp_violation(nlp, local->point->rows), noise = UPDATE_ROUNDING * before;
    double gain = before - nlp_violation(nlp, trial->rows);
    double expected = before - predicted.violation - predicted.curvature;
    if (expected <= noise && fabs(gain) <= noise)
        return change_by_slopes(nlp, local->point, trial, 0) <= 0;
    return gain / fmax(expected, noise);
}
