#include "tall/master/primal_iterate.h"

/* A cycle pays while it gains this much of what all cycles have gained. */
static const double paying_gain = 0.1;

/* Steps through the interior from one constraint to the next, until n are met, a minimum comes
 * first, or nothing blocks. */
static void run_cycle(struct primal_iterate *iterate, double length) {
    struct run *run = iterate->objective->run;
    struct face *face = &iterate->face;
    face_reset(face);
    run->solution->summary.cycles++;
    while (face_wedge_direction(face, iterate->gradient, iterate->direction, iterate->work)) {
        struct blocker_step block = iterate_ratio_test(iterate);
        double step = iterate_best_step(iterate, length / 100, block.step, 0.1);
        if (isinf(step) || !run_may_step(run))
            return;
        iterate_advance(iterate, step, block, "cycle");
        if (step < block.step || !face_add(face, block.item, OPENING_INDEPENDENCE))
            return;
    }
}

success cycles_run(struct primal_iterate *iterate, int64_t limit) {
    double start = iterate->value, length = 0;
    TRY(iterate_length_scale(iterate, &length));
    for (int64_t count = 0; count < limit && !iterate->objective->run->is_over; count++) {
        double before = iterate->value;
        run_cycle(iterate, length);
        if (!(before - iterate->value > paying_gain * (start - iterate->value)))
            break;
    }
    return OK;
}
