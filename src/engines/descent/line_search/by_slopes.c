#include "core/tolerances.h"
#include "engines/descent/line_search/search.h"

#include <math.h>

static const double armijo_share = 0.2;

/* The minimum of the cubic with the values and slopes of both ends, as a fraction of the way. */
static double cubic_fraction(const struct line_request *request, struct trial best,
                             struct trial other) {
    double width = other.step - best.step, near = best.slope * width, far = other.slope * width;
    double bend = near + far - 3 * search_rise(request, best, other);
    double root = sqrt(bend * bend - near * far);
    double fraction = (root + bend - near) / (2 * root + far - near);
    return fraction > 0 && fraction < 1 ? fmin(fmax(fraction, BRACKET_GUARD), 1 - BRACKET_GUARD)
                                        : 0.5;
}

static bool improves(const struct line_request *request, struct trial best, struct trial trial) {
    return search_falls_enough(request, trial, SUFFICIENT_DECREASE) &&
           search_rise(request, best, trial) < 0;
}

/* The function falls from `best` toward `other`, and a minimum lies between them. */
static struct trial narrow(struct line_request *request, struct trial best, struct trial other,
                           double flatness) {
    double earlier_width = INFINITY;
    for (int count = 0; count < SEARCH_TRIALS; count++) {
        double width = other.step - best.step;
        /* The edge of the domain is no minimum, and not worth locating closely. */
        if (fabs(width) <=
            (isnan(other.value) ? DOMAIN_BRACKET : SLOPE_BRACKET) * best.step + request->resolution)
            break;
        bool creeps = count % 3 == 0 && fabs(width) > earlier_width / 2;
        earlier_width = count % 3 == 0 ? fabs(width) : earlier_width;
        double fraction = creeps ? 0.5 : cubic_fraction(request, best, other);
        struct trial trial = search_try(request, best.step + fraction * width);
        if (!improves(request, best, trial)) {
            other = trial;
            continue;
        }
        if (search_is_flat(request, trial, flatness))
            return trial;
        other = trial.slope * width > 0 ? best : other;
        best = trial;
    }
    return best;
}

/* A step that meets the strong Wolfe conditions, or the limit if the function still falls there. */
static struct trial find_flat_step(struct line_request *request, double flatness) {
    struct trial best = search_origin(request), trial = search_try(request, request->first);
    while (improves(request, best, trial)) {
        if (search_is_flat(request, trial, flatness))
            return trial;
        if (trial.slope > 0)
            return narrow(request, trial, best, flatness);
        if (trial.step >= request->limit)
            return trial;
        best = trial;
        trial = search_try(request, fmin(3 * best.step, request->limit));
    }
    return narrow(request, best, trial, flatness);
}

struct trial cubic_search(struct line_request *request) {
    return find_flat_step(request, SEARCH_ACCURACY);
}

struct trial wolfe_search(struct line_request *request) {
    return find_flat_step(request, request->flatness);
}

/* Halving alone could never recover from a first step that is far too short. */
static struct trial double_while_steep(struct line_request *request, struct trial best) {
    while (best.step < request->limit && best.slope < request->line.slope / 2) {
        struct trial trial = search_try(request, fmin(2 * best.step, request->limit));
        if (!search_falls_enough(request, trial, armijo_share) || !improves(request, best, trial))
            break;
        best = trial;
    }
    return best;
}

struct trial armijo_search(struct line_request *request) {
    for (int count = 0; count < SEARCH_TRIALS; count++) {
        struct trial trial = search_try(request, ldexp(request->first, -count));
        if (search_falls_enough(request, trial, armijo_share))
            return count == 0 ? double_while_steep(request, trial) : trial;
        if (trial.step <= request->resolution)
            break;
    }
    return search_origin(request);
}
