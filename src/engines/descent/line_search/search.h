/* What the line searches share: the request, its trials, and how two trials compare. */
#pragma once

#include "engines/descent/line_search.h"

enum { SEARCH_TRIALS = 100 };

struct line_request {
    struct line line;            /* its slope is negative */
    const double *lower, *upper; /* trials are projected on these bounds */
    double first, limit;         /* the step to try first, and the longest; both finite */
    double resolution;           /* a shorter step does no more than rounding x does */
    double flatness;             /* the share of the slope that Wolfe's condition lets remain */
    struct trial latest;         /* the trial that the line's point and gradient belong to */
};

/* Returns a trial at which the function is defined and lower than at the origin, or the origin. */
typedef struct trial search_function(struct line_request *request);

struct trial search_origin(const struct line_request *request);
struct trial search_try(struct line_request *request, double step);

/* The step at which a variable meets its bound; infinite if it never does. */
double search_breakpoint(const struct line_request *request, int64_t column);

/* How much higher `to` is than `from`; infinite if `to` is undefined. Near a minimum the values
 * differ by rounding alone long before the gradient is small. There the slopes give the rise. */
double search_rise(const struct line_request *request, struct trial from, struct trial to);

/* Armijo's rule: the function has fallen by `share` of what the origin's slope promised. */
bool search_falls_enough(const struct line_request *request, struct trial trial, double share);

bool search_is_flat(const struct line_request *request, struct trial trial, double flatness);

/* Searches that use the slope at their trials. */
search_function cubic_search, armijo_search, wolfe_search;

/* Searches that bracket a minimum by three values, and then narrow the bracket. */
search_function golden_search, fibonacci_search, quadratic_search;

/* The step at the lowest point of the parabola through three trials (Iqbal, 7.11). */
double parabola_vertex(const struct line_request *request, struct trial low, struct trial middle,
                       struct trial high);

/* "auto", then the line searches; NULL past the last. */
const char *line_search_name(int64_t index);

/* NULL for "auto", which depends on the direction. */
search_function *line_search_named(const char *name);
