#include "engines/ipm/termination.h"

#include "core/vector.h"
#include "engines/ipm/certificate.h"
#include "engines/ipm/face.h"

/* Errors, as shares of the tolerance. An optimum is sought to `aimed`, since the objective is less
 * accurate than the residuals, and is claimed up to `accepted`. A point with all its multipliers
 * counts as no better than that, so any purified one that can be claimed comes first; one whose
 * rows alone are pure counts as `half_pure`. Past `exhausted`, further steps will not help to
 * purify. */
static const double aimed = 1e-2, accepted = 0.9, half_pure = 0.1, polishable = 0.1,
                    exhausted = 1e-5;

static const double growth = 1.1;

enum { MOST_POLISHES = 3 };

bool yield_create(struct yield *yield, const struct part *part, double tolerance) {
    *yield = (struct yield){.tolerance = tolerance,
                            .ray = pool_vector(part->pool, part->constraints),
                            .last_error = INFINITY,
                            .pressed = pool_vector(part->pool, part->constraints)};
    return candidate_create(&yield->best, part) && candidate_create(&yield->trial, part) &&
           products_create(&yield->products, part);
}

static bool is_better(const struct candidate *a, const struct candidate *b, double tolerance) {
    if (fmin(a->error, b->error) <= accepted * tolerance)
        return a->error <= b->error;
    if (fmax(a->violation, b->violation) <= accepted * tolerance)
        return a->objective < b->objective;
    return a->violation < b->violation;
}

static void keep_trial(struct yield *yield) {
    struct candidate former = yield->best;
    yield->best = yield->trial;
    yield->trial = former;
}

static void consider_trial(struct yield *yield) {
    if (is_better(&yield->trial, &yield->best, yield->tolerance))
        keep_trial(yield);
}

void yield_take_point(struct yield *yield, const struct part *part, const struct iterate *iterate) {
    struct candidate *trial = &yield->trial;
    vector_copy(part->constraints, iterate->point.values, trial->values);
    candidate_measure(trial, part, NULL, &yield->products);
    bool is_worse = trial->error > yield->last_error;
    yield->last_error = trial->error;
    trial->error = fmax(trial->error, accepted * yield->tolerance);
    if (!is_worse || yield->best.error > accepted * yield->tolerance)
        consider_trial(yield);
}

void yield_take_face(struct yield *yield, const struct part *part, const struct iterate *iterate,
                     struct stepper *stepper) {
    if (yield->last_error > yield->tolerance)
        return;
    face_guess(iterate, &stepper->direction, part, yield->pressed);
    face_purify(iterate, part, yield->pressed, &yield->trial);
    candidate_measure(&yield->trial, part, yield->pressed, &yield->products);
    consider_trial(yield);
    if (yield->best.error >= half_pure * yield->tolerance) { /* then at least the rows are pure */
        face_purify(iterate, part, yield->pressed, &yield->trial);
        candidate_measure(&yield->trial, part, NULL, &yield->products);
        yield->trial.error = fmax(yield->trial.error, half_pure * yield->tolerance);
        consider_trial(yield);
    }
    if (yield->last_error > polishable * yield->tolerance || yield->polishes == MOST_POLISHES)
        return;
    yield->polishes++;
    face_purify(iterate, part, yield->pressed, &yield->trial);
    if (face_polish(&yield->trial, part, yield->pressed, &stepper->directions.equations,
                    iterate->sizes)) {
        candidate_measure(&yield->trial, part, yield->pressed, &yield->products);
        consider_trial(yield);
    }
}

void yield_take_proofs(struct yield *yield, const struct part *part, const struct iterate *iterate,
                       const struct primal_dual *direction, struct sizes before) {
    const double *sources[] = {iterate->point.values, direction->values};
    for (int64_t k = 0; k < COUNT_OF(sources); k++) {
        if (iterate->sizes.dual > growth * before.dual &&
            proves_infeasible(part, sources[k], yield->tolerance, &yield->products,
                              &yield->trial)) {
            yield->is_infeasible = true;
            keep_trial(yield);
            return;
        }
        if (!yield->has_ray && iterate->sizes.primal > growth * before.primal &&
            gives_ray(part, sources[k], yield->tolerance, &yield->products, yield->ray)) {
            yield->has_ray = true;
            /* Points that far out may seem feasible only because their rows' terms are large. */
            yield->best.violation = yield->best.error = INFINITY;
        }
    }
}

wedge_status yield_conclusion(const struct yield *yield, bool is_last) {
    double tolerance = yield->tolerance;
    if (yield->is_infeasible)
        return WEDGE_INFEASIBLE;
    if (yield->has_ray)
        return yield->best.violation <= (is_last ? accepted : aimed) * tolerance ? WEDGE_UNBOUNDED
                                                                                 : WEDGE_FAILED;
    is_last |= yield->last_error <= exhausted * tolerance;
    return yield->best.error <= (is_last ? accepted : aimed) * tolerance ? WEDGE_OPTIMAL
                                                                         : WEDGE_FAILED;
}
