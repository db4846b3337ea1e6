#include "core/tolerances.h"
#include "engines/descent/line_search/search.h"

#include <math.h>

static const double golden_ratio = 0.6180339887498949;

/* `best` is the lowest of the three. It is an end only at the limit, or if nothing lower than the
 * origin was found. */
struct bracket {
    struct trial low, best, high;
};

static bool is_lower(const struct line_request *request, struct trial trial, struct trial other) {
    return search_rise(request, other, trial) < 0;
}

static struct bracket bracket_inward(struct line_request *request, struct trial high) {
    struct trial origin = search_origin(request);
    for (int count = 0; count < SEARCH_TRIALS && high.step > request->resolution; count++) {
        struct trial trial = search_try(request, (1 - golden_ratio) * high.step);
        if (is_lower(request, trial, origin))
            return (struct bracket){origin, trial, high};
        high = trial;
    }
    return (struct bracket){origin, origin, origin};
}

static struct bracket bracket_minimum(struct line_request *request) {
    struct trial low = search_origin(request), best = search_try(request, request->first);
    if (!is_lower(request, best, low))
        return bracket_inward(request, best);
    while (best.step < request->limit) {
        double step = best.step + (best.step - low.step) / golden_ratio;
        struct trial high = search_try(request, fmin(step, request->limit));
        if (!is_lower(request, high, best))
            return (struct bracket){low, best, high};
        low = best;
        best = high;
    }
    return (struct bracket){best.slope > 0 ? low : best, best, best};
}

/* The share of the interval that a reduction keeps, when `left` more are to follow it. */
typedef double ratio_function(int left);

static double constant_ratio(int left) {
    (void)left;
    return golden_ratio;
}

/* F(k - 1) / F(k). The last ratio is 2/3: the next, 1/2, would try one point twice. */
static double fibonacci_ratio(int left) {
    double ratio = 2.0 / 3;
    for (int k = 0; k < left; k++)
        ratio = 1 / (1 + ratio);
    return ratio;
}

static int count_reductions(ratio_function *ratio, double shrinkage) {
    int count = 0;
    for (double width = 1; width > shrinkage && count < SEARCH_TRIALS; count++)
        width *= ratio(count);
    return count;
}

/* Keeps one inner point, tries its mirror image, and cuts the interval at the higher one. */
static struct trial reduce_interval(struct line_request *request, ratio_function *ratio) {
    struct bracket bracket = bracket_minimum(request);
    double near = bracket.low.step, far = bracket.high.step;
    if (near == far)
        return bracket.best;
    int left = count_reductions(ratio, SEARCH_ACCURACY * bracket.best.step / (far - near));
    struct trial kept = search_try(request, far + ratio(left - 1) * (near - far));
    while (left-- > 0) {
        struct trial trial = search_try(request, near + ratio(left) * (far - near));
        if (is_lower(request, trial, kept)) {
            near = kept.step;
            kept = trial;
        } else {
            far = near;
            near = trial.step;
        }
    }
    return is_lower(request, kept, bracket.best) ? kept : bracket.best;
}

struct trial golden_search(struct line_request *request) {
    return reduce_interval(request, constant_ratio);
}

struct trial fibonacci_search(struct line_request *request) {
    return reduce_interval(request, fibonacci_ratio);
}

double parabola_vertex(const struct line_request *request, struct trial low, struct trial middle,
                       struct trial high) {
    double before = middle.step - low.step, after = high.step - middle.step;
    double left = after * search_rise(request, middle, low);
    double right = before * search_rise(request, middle, high);
    return middle.step + (after * left - before * right) / (2 * (left + right));
}

static double golden_section(struct bracket bracket) {
    double best = bracket.best.step, low = bracket.low.step, high = bracket.high.step;
    return best + (1 - golden_ratio) * ((high - best > best - low ? high : low) - best);
}

static void narrow(const struct line_request *request, struct bracket *bracket,
                   struct trial trial) {
    bool is_beyond = trial.step > bracket->best.step;
    if (is_lower(request, trial, bracket->best)) {
        *(is_beyond ? &bracket->low : &bracket->high) = bracket->best;
        bracket->best = trial;
    } else {
        *(is_beyond ? &bracket->high : &bracket->low) = trial;
    }
}

struct trial quadratic_search(struct line_request *request) {
    struct bracket bracket = bracket_minimum(request);
    double earlier_width = INFINITY;
    for (int count = 0; count < SEARCH_TRIALS; count++) {
        double width = bracket.high.step - bracket.low.step;
        if (width <= SEARCH_ACCURACY * bracket.best.step + request->resolution ||
            search_is_flat(request, bracket.best, SEARCH_ACCURACY))
            break;
        /* Parabolas can creep in from one side, so every third trial must have halved. */
        bool creeps = count % 3 == 0 && width > earlier_width / 2;
        earlier_width = count % 3 == 0 ? width : earlier_width;
        double step = parabola_vertex(request, bracket.low, bracket.best, bracket.high);
        bool is_new =
            step > bracket.low.step && step < bracket.high.step && step != bracket.best.step;
        narrow(request, &bracket,
               search_try(request, is_new && !creeps ? step : golden_section(bracket)));
    }
    return bracket.best;
}
