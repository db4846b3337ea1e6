#include "tall/master/cycles.h"

#include "core/vector.h"

/* A cycle pays while it gains this much of what all cycles have gained. */
static const double paying_gain = 0.1;

/* Steps through the interior from one constraint to the next, until n are met, a minimum comes
 * first, or nothing blocks. */
static void run_cycle(struct walker *walker, double length) {
    struct run *run = walker->goal->run;
    struct face *face = &walker->face;
    face_reset(face);
    run->solution->summary.cycles++;
    while (face_wedge_direction(face, walker->gradient, walker->direction, walker->work)) {
        struct block block = walker_ratio_test(walker);
        double step = walker_best_step(walker, length / 100, block.step, 0.1);
        if (isinf(step) || !run_may_step(run))
            return;
        walker_advance(walker, step, block, "cycle");
        if (step < block.step || !face_add(face, block.item, 1e-8))
            return;
    }
}

bool cycles_run(struct walker *walker, int64_t limit) {
    double start = walker->value, length = 0;
    TRY(walker_length_scale(walker, &length));
    for (int64_t count = 0; count < limit && !walker->goal->run->is_over; count++) {
        double before = walker->value;
        run_cycle(walker, length);
        if (!(before - walker->value > paying_gain * (start - walker->value)))
            break;
    }
    return true;
}
