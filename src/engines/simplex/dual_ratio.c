#include "engines/simplex/dual_ratio.h"

static int32_t collect(const struct tableau *tableau, double sign, struct breakpoint *points) {
    const struct scattered *row = &tableau->row;
    double smallest = tableau->lu.updates == 0   ? LEAST_PIVOT
                      : tableau->lu.updates < 20 ? UPDATED_PIVOT
                                                 : WORN_PIVOT;
    int32_t count = 0;
    for (int32_t k = 0; k < row->count; k++) {
        int32_t j = row->indices[k];
        double entry = sign * row->values[j];
        points[count] =
            (struct breakpoint){j, 0, fabs(entry), copysign(1, entry) * tableau->reduced[j]};
        count += (fabs(entry) > smallest) & (tableau->freedom[j] >> (entry < 0));
    }
    return count;
}

static double relaxed_step(const struct tableau *tableau, const struct breakpoint *point) {
    return (point->slack + tableau->dual_tolerance[point->variable]) / point->rate;
}

/* The longest step that leaves no reduced cost wrong by more than its tolerance. */
static double longest_step(const struct tableau *tableau, const struct breakpoint *points,
                           int32_t first, int32_t count) {
    double step = INFINITY;
    for (int32_t k = first; k < count; k++) {
        double own = relaxed_step(tableau, &points[k]);
        step = own < step ? own : step;
    }
    return step;
}

/* Brings the breakpoints that a step reaches to the front of those from `first`, and takes from the
 * slope what flipping them would repair. Returns where they end. */
static int32_t pass(const struct tableau *tableau, double step, struct breakpoint *points,
                    int32_t first, int32_t count, double *slope) {
    int32_t end = first;
    for (int32_t k = first; k < count; k++) {
        struct breakpoint point = points[k];
        if (point.slack > step * point.rate)
            continue;
        *slope -= point.rate * (tableau->upper[point.variable] - tableau->lower[point.variable]);
        point.group = first;
        points[k] = points[end];
        points[end++] = point;
    }
    return end;
}

/* Passes groups of breakpoints until the slope is used up, and returns how many it passed; 0 if
 * they do not suffice. Each step is `growth` times as long as Harris allows. */
static int32_t pass_groups(const struct tableau *tableau, double slope, double growth,
                           struct breakpoint *points, int32_t count) {
    int32_t passed = 0;
    while (slope > 0 && passed < count) {
        double step = longest_step(tableau, points, passed, count);
        int32_t end = pass(tableau, fmax(step, 0) * growth * (1 + SUM_ROUNDING), points, passed,
                           count, &slope);
        if (end == passed)
            break;
        passed = end;
    }
    return slope > 0 ? 0 : passed;
}

struct dual_choice dual_ratio_test(const struct tableau *tableau, double violation,
                                   double tolerance, struct breakpoint *breakpoints) {
    double slope = fabs(violation) - tolerance, largest = 0;
    int32_t count = collect(tableau, violation > 0 ? 1 : -1, breakpoints);
    /* Coarse groups first, so that the fine ones look at few breakpoints. */
    count = pass_groups(tableau, slope, 4, breakpoints, count);
    count = pass_groups(tableau, slope * (1 - UPDATE_ROUNDING), 1, breakpoints, count);
    for (int32_t k = 0; k < count; k++)
        largest = breakpoints[k].rate > largest ? breakpoints[k].rate : largest;
    /* The largest pivot of the last group that has a sound one. */
    double sound = fmin(0.1 * largest, 1);
    const struct breakpoint *best = NULL;
    for (int32_t k = count - 1; k >= 0 && (!best || breakpoints[k].group == best->group); k--)
        if (breakpoints[k].rate >= (best ? best->rate : sound))
            best = &breakpoints[k];
    return best ? (struct dual_choice){best->variable, best->group} : (struct dual_choice){-1, 0};
}
