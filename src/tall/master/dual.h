/* Dual exchanges, after Goldfarb and Idnani: they minimize g'd + d'Hd/2 over the steps d that keep
 * the list feasible, where H is the face's metric. Each exchange brings in a violated constraint
 * and drops those whose multiplier reaches zero. The model's value rises every time, so degenerate
 * vertices cannot make them cycle. */
#pragma once

#include "tall/master/face.h"

/* Told of each exchange; returns false to stop. */
typedef bool exchange_watcher(void *context, int64_t item, const double *step);

struct dual_problem {
    struct face *face; /* any face to start from; the optimal one on return */
    const double *origin, *gradient;
    exchange_watcher *watch; /* may be NULL */
    void *context;
    bool stops_at_vertex; /* cut the exchanges short once the face is a point */
};

/* Sets `step`, and the model's `multipliers` by position on the face. Unless `is_feasible`, the
 * exchanges were cut short and the step may violate the list. */
bool dual_exchange(const struct dual_problem *problem, double *step, double *multipliers,
                   bool *is_feasible);
