#include "engines/descent/line_search.h"

#include "core/vector.h"

/* A function that still falls 2^DOUBLINGS first steps away is taken to fall for ever. */
enum { DOUBLINGS = 70, NARROWINGS = 120 };

struct trial line_evaluate(const struct line *line, double step) {
    const struct function *f = line->function;
    double value = f->evaluate(f->context, line->point, line->gradient);
    return (struct trial){step, value, vector_dot(f->n, line->gradient, line->direction)};
}

static struct trial try_step(const struct line *line, double step) {
    vector_step(line->function->n, line->origin, step, line->direction, line->point);
    return line_evaluate(line, step);
}

static bool is_no_higher(const struct line *line, struct trial trial, struct trial low) {
    return trial.value <= low.value + line->noise;
}

/* Where between the ends to look next, as a fraction. A domain usually ends at the far end itself,
 * on a bound, so the first guess against an undefined end is close to it. */
static double next_fraction(struct trial low, struct trial high, bool is_first) {
    if (isnan(high.value))
        return is_first ? 0.9 : 0.5;
    double width = high.step - low.step;
    double fraction = high.slope > 0
                          ? low.slope / (low.slope - high.slope)
                          : low.slope * width / (2 * (low.slope * width + low.value - high.value));
    return fraction > 0 && fraction < 1 ? fmin(fmax(fraction, BRACKET_GUARD), 1 - BRACKET_GUARD)
                                        : 0.5;
}

static double narrow(const struct line *line, struct trial low, struct trial high, double flat) {
    double earlier_width = INFINITY;
    for (int count = 0; count < NARROWINGS; count++) {
        double width = high.step - low.step;
        if (width <= (isnan(high.value) ? DOMAIN_BRACKET : ENTRY_ROUNDING) * high.step)
            break;
        /* Interpolation can creep in from one side, so every other trial must have halved. */
        bool creeps = count % 2 == 0 && width > earlier_width / 2;
        earlier_width = count % 2 == 0 ? width : earlier_width;
        double fraction = creeps ? 0.5 : next_fraction(low, high, count == 0);
        struct trial trial = try_step(line, low.step + fraction * width);
        if (is_no_higher(line, trial, low) && fabs(trial.slope) <= flat)
            return trial.step;
        if (is_no_higher(line, trial, low) && trial.slope < 0)
            low = trial;
        else
            high = trial;
    }
    return low.step;
}

double line_minimize(const struct line *line, double first, double limit, double accuracy) {
    struct trial low = {0, line->value, line->slope};
    /* A slope that changes the value by less than its noise over the first step is flat too. */
    double flat = accuracy * fmax(fabs(line->slope), line->noise / first),
           step = fmin(first, limit);
    for (int count = 0; count < DOUBLINGS || isfinite(limit); count++) {
        if (!(step > 0))
            return 0;
        struct trial trial = try_step(line, step);
        bool is_lower = is_no_higher(line, trial, low);
        if (is_lower && (fabs(trial.slope) <= flat || (trial.slope < 0 && step == limit)))
            return step;
        if (!is_lower || !(trial.slope < 0))
            return narrow(line, low, trial, flat);
        if (trial.value < -LARGEST_SAFE && isinf(limit))
            break;
        low = trial;
        step = fmin(2 * step, limit);
    }
    return INFINITY;
}
