#include "core/random.h"
#include "core/vector.h"
#include "methods/branch_and_bound/heuristics.h"

#include <stdlib.h>

enum { MOST_ROUNDS = 100, FLIPS = 20 };

static const double fading = 0.8;

/* Rounds at a random threshold, and propagates as long as that succeeds. A rounding that would
 * repeat the last one goes the far way on some fractional variables. */
static void choose_target(struct stage *stage, struct random *random, double *target) {
    struct domain *domain = &stage->domain;
    int64_t length = domain->length, fractional = 0, changed = 0;
    for (int pass = 0; pass < 2; pass++) /* those that are nearly whole go first */
        for (int64_t k = 0; k < stage->integer_count; k++) {
            int32_t j = stage->integers[k];
            double x = stage->x[j];
            if ((distance_to_whole(x) > 0.2) != pass)
                continue;
            double value = floor(x + random_uniform(random, 0.3, 0.7));
            value = fmin(fmax(value, domain->lower[j]), domain->upper[j]);
            domain_fix(domain, j, value);
            fractional += is_fractional(x);
            changed += value != target[j];
            target[j] = value;
        }
    domain_undo(domain, length);
    for (int64_t k = 0; changed == 0 && k < stage->integer_count; k++) {
        int32_t j = stage->integers[k];
        double x = stage->x[j];
        if (is_fractional(x) &&
            random_uniform(random, 0, (double)fractional) < 4 * FLIPS * distance_to_whole(x))
            target[j] = target[j] > x ? floor(x) : ceil(x);
    }
}

/* A variable whose target lies between its bounds is left to the objective. */
static void aim(struct stage *stage, const double *target, double weight) {
    const struct program *program = stage->program;
    const struct domain *domain = &stage->domain;
    for (int64_t j = 0; j < program->columns; j++) {
        double pull = target[j] <= domain->lower[j] ? 1 : target[j] >= domain->upper[j] ? -1 : 0;
        simplex_set_cost(stage->relaxation.engine, j,
                         weight * program->cost[j] + (program->integer[j] ? pull : 0));
    }
}

static success alternate(struct stage *stage, double *target, int64_t last_step) {
    struct relaxation *relaxation = &stage->relaxation;
    struct random random = random_stream(0, (uint64_t)relaxation->steps);
    double size = vector_norm(stage->program->columns, stage->program->cost);
    double weight = size > 0 ? sqrt((double)stage->integer_count) / size : 0;
    for (int round = 0;
         round < MOST_ROUNDS && relaxation_is_solved(relaxation) && relaxation->steps < last_step;
         round++) {
        if (stage_is_integral(stage))
            return stage_offer(stage, stage->x, NULL);
        choose_target(stage, &random, target);
        weight *= fading;
        aim(stage, target, weight);
        TRY(stage_solve(stage, LISTED_ROWS, last_step - relaxation->steps));
    }
    return OK;
}

success pump(struct stage *stage, int64_t steps) {
    const struct program *program = stage->program;
    if (incumbent_exists(stage->incumbent) || mip_hides_rows(stage->incumbent->mip))
        return OK;
    struct arena arena = {.error = stage->run->error};
    double *target = arena_vector(&arena, program->columns);
    int64_t size = 0;
    uint8_t *basis = stage_copy_basis(stage, &size);
    success ok = target && alternate(stage, target, stage->relaxation.steps + steps);
    if (ok) {
        relaxation_reset_costs(&stage->relaxation);
        stage_restore_basis(stage, basis, size);
    }
    free(basis);
    arena_free(&arena);
    return ok && stage_solve(stage, LISTED_ROWS, 0);
}
