#include "analysis/picture/trail.h"

#include "core/vector.h"

/* The first steps are the long ones, and are all kept. */
enum { KEPT = MOST_FOOTPRINTS / 2 };

static bool repeats_last(const struct trail *trail, const double at[AXIS_COUNT]) {
    const double *last = trail->count > 0 ? trail->footprints[trail->count - 1].at : NULL;
    return last && last[ACROSS] == at[ACROSS] && last[UP] == at[UP];
}

void trail_follow(void *user, const struct step *step) {
    struct trail *trail = user;
    const int64_t *columns = trail->columns;
    trail->leg += trail->count > 0 && strcmp(step->kind, "restart") == 0;
    struct footprint footprint = {
        {step->x[columns[ACROSS]], columns[UP] < 0 ? step->objective : step->x[columns[UP]]},
        trail->leg};
    if (!vector_is_finite(AXIS_COUNT, footprint.at) || repeats_last(trail, footprint.at) ||
        trail->steps++ % ((int64_t)1 << trail->halvings) != 0)
        return;
    if (trail->count == MOST_FOOTPRINTS) {
        trail->count = KEPT;
        trail->halvings++;
        for (int64_t k = KEPT; k < MOST_FOOTPRINTS; k += 2)
            trail->footprints[trail->count++] = trail->footprints[k];
    }
    trail->footprints[trail->count++] = footprint;
}
