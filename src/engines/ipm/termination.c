#include "engines/ipm/termination.h"

#include "core/vector.h"
#include "engines/ipm/certificate.h"
#include "engines/ipm/face.h"

/* Errors, as shares of the tolerance. An optimum is claimed up to `accepted`. A point with all its
 * multipliers counts as no better than that, so any purified one that can be claimed comes first;
 * one whose rows alone are pure counts as `half_pure`. */
static const double accepted = 0.9, half_pure = 0.1, polishable = 0.1;

static const double growth = 1.1;

enum { MOST_POLISHES = 3 };

success termination_create(struct termination *termination, const struct ipm_part *part,
                           double tolerance) {
    *termination = (struct termination){.tolerance = tolerance,
                                        .ray = arena_vector(part->arena, part->constraints),
                                        .last_error = INFINITY,
                                        .pressed = arena_vector(part->arena, part->constraints)};
    return candidate_create(&termination->best, part) &&
           candidate_create(&termination->trial, part) &&
           products_create(&termination->products, part);
}

static bool is_better(const struct ipm_candidate *a, const struct ipm_candidate *b,
                      double tolerance) {
    if (fmin(a->error, b->error) <= accepted * tolerance)
        return a->error <= b->error;
    if (fmax(a->violation, b->violation) <= accepted * tolerance)
        return a->objective < b->objective;
    return a->violation < b->violation;
}

static void keep_trial(struct termination *termination) {
    struct ipm_candidate former = termination->best;
    termination->best = termination->trial;
    termination->trial = former;
}

static void consider_trial(struct termination *termination) {
    if (is_better(&termination->trial, &termination->best, termination->tolerance))
        keep_trial(termination);
}

void termination_take_point(struct termination *termination, const struct ipm_part *part,
                            const struct ipm_iterate *iterate) {
    struct ipm_candidate *trial = &termination->trial;
    vector_copy(part->constraints, iterate->point.values, trial->values);
    candidate_measure(trial, part, NULL, &termination->products);
    bool is_worse = trial->error > termination->last_error;
    termination->last_error = trial->error;
    trial->error = fmax(trial->error, accepted * termination->tolerance);
    if (!is_worse || termination->best.error > accepted * termination->tolerance)
        consider_trial(termination);
}

void termination_take_face(struct termination *termination, const struct ipm_part *part,
                           const struct ipm_iterate *iterate, struct stepper *stepper) {
    if (termination->last_error > termination->tolerance)
        return;
    face_guess(iterate, &stepper->direction, part, termination->pressed);
    face_purify(iterate, part, termination->pressed, &termination->trial);
    candidate_measure(&termination->trial, part, termination->pressed, &termination->products);
    consider_trial(termination);
    if (termination->best.error >=
        half_pure * termination->tolerance) { /* then at least the rows are pure */
        face_purify(iterate, part, termination->pressed, &termination->trial);
        candidate_measure(&termination->trial, part, NULL, &termination->products);
        termination->trial.error =
            fmax(termination->trial.error, half_pure * termination->tolerance);
        consider_trial(termination);
    }
    if (termination->last_error > polishable * termination->tolerance ||
        termination->polishes == MOST_POLISHES)
        return;
    termination->polishes++;
    face_purify(iterate, part, termination->pressed, &termination->trial);
    if (face_polish(&termination->trial, part, termination->pressed, &stepper->directions.equations,
                    iterate->sizes)) {
        candidate_measure(&termination->trial, part, termination->pressed, &termination->products);
        consider_trial(termination);
    }
}

void termination_take_certificates(struct termination *termination, const struct ipm_part *part,
                                   const struct ipm_iterate *iterate,
                                   const struct primal_dual *direction, struct sizes before) {
    const double *sources[] = {iterate->point.values, direction->values};
    for (int64_t k = 0; k < COUNT_OF(sources); k++) {
        if (iterate->sizes.dual > growth * before.dual &&
            proves_infeasible(part, sources[k], termination->tolerance, &termination->products,
                              &termination->trial)) {
            termination->is_infeasible = true;
            keep_trial(termination);
            return;
        }
        if (!termination->has_ray && iterate->sizes.primal > growth * before.primal &&
            gives_ray(part, sources[k], termination->tolerance, &termination->products,
                      termination->ray)) {
            termination->has_ray = true;
            /* Points that far out may seem feasible only because their rows' terms are large. */
            termination->best.violation = termination->best.error = INFINITY;
        }
    }
}

wedge_status termination_conclusion(const struct termination *termination, bool is_last) {
    double tolerance = termination->tolerance;
    if (termination->is_infeasible)
        return WEDGE_INFEASIBLE;
    if (termination->has_ray)
        return termination->best.violation <= (is_last ? accepted : AIMED_ERROR) * tolerance
                   ? WEDGE_UNBOUNDED
                   : WEDGE_FAILED;
    is_last |= termination->last_error <= EXHAUSTED_ERROR * tolerance;
    return termination->best.error <= (is_last ? accepted : AIMED_ERROR) * tolerance ? WEDGE_OPTIMAL
                                                                                     : WEDGE_FAILED;
}
