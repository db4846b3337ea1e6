#include "methods/integer/claims.h"

#include "core/vector.h"
#include "methods/method.h"
#include "run/claim.h"

#include <stdio.h>

success solve_without_integers(struct run *run) {
    const struct method *method =
        run->problem_class->degree <= 1 && !problem_is_tall(run->problem, TALL_FOR_INTEGERS)
            ? &simplex_method
            : &cycle_method;
    snprintf(run->solution->summary.method, LABEL_SIZE, "%s", method->name);
    return method_takes(method, run->problem_class, run->error) && method->solve(run);
}

/* The relaxation does not know which of the user's rows it holds, so the row pool is solved
 * again. */
static success store_tall_certificate(struct mip *mip) {
    struct run *run = mip->run;
    int64_t n = mip->source.columns;
    struct program listed;
    struct entries binding = {0};
    struct simplex_outcome outcome;
    success ok = program_allocate(&listed, n, &mip->source, run->error) &&
                 program_set_rows(&listed, &mip->pool.rows);
    struct simplex *engine = ok ? simplex_create(&listed, run->error) : NULL;
    ok = engine &&
         simplex_solve(engine, &(struct simplex_request){.tolerance = run->tolerance}, &outcome);
    if (ok && outcome.status == SIMPLEX_INFEASIBLE) {
        const double *z = simplex_certificate(engine);
        vector_copy(n, z, run->solution->z);
        for (int64_t i = 0; ok && i < listed.rows; i++)
            ok = entries_add(&binding, mip->pool.items[i].number, 0, z[n + i], run->error);
        ok = ok && solution_set_binding(run->solution, &binding);
    }
    entries_free(&binding);
    simplex_free(engine);
    program_free(&listed);
    return ok;
}

success store_certificate(struct mip *mip, enum simplex_status *status) {
    struct relaxation relaxation;
    struct run *run = mip->run;
    success ok = relaxation_create(&relaxation, mip, NULL) &&
                 relaxation_solve(&relaxation, (struct demand){VERIFIABLY, INFINITY, 0});
    *status = relaxation.outcome.status;
    if (ok && *status == SIMPLEX_UNBOUNDED)
        run_claim_ray(run, simplex_certificate(relaxation.engine));
    if (ok && *status == SIMPLEX_INFEASIBLE && mip->is_tall) {
        ok = store_tall_certificate(mip);
    } else if (ok && *status == SIMPLEX_INFEASIBLE) {
        const double *z = simplex_certificate(relaxation.engine);
        ok = run_claim_multipliers(run, mip->source.rows, z + mip->program.columns, z, 1);
    }
    relaxation_free(&relaxation);
    return ok;
}

static success claim_infeasible(struct incumbent *incumbent, const char *search) {
    struct mip *mip = incumbent->mip;
    struct run *run = mip->run;
    enum simplex_status status = SIMPLEX_UNBOUNDED;
    if (!mip->seeks_any_point) {
        incumbent_drop_objective(incumbent);
        TRY(store_certificate(mip, &status));
    }
    if (status == SIMPLEX_INFEASIBLE)
        RUN_CONCLUDE(run, WEDGE_INFEASIBLE,
                     "No point meets the constraints, even without integrality.");
    else
        RUN_CONCLUDE(run, WEDGE_INFEASIBLE, "No integer point meets the constraints, by %s.",
                     search);
    return OK;
}

success claim_search(struct incumbent *incumbent, double bound, const char *search) {
    struct mip *mip = incumbent->mip;
    struct run *run = mip->run;
    bool exists = incumbent_exists(incumbent);
    double gap = incumbent->value - bound;
    bool is_near = exists && gap <= mip_allowance(mip, incumbent->value);
    if (exists)
        run_claim_point(run, incumbent->x);
    mip_report_bound(mip, fmin(bound, incumbent->value));
    run->solution->has_ray = mip->seeks_any_point && exists;
    if (run->solution->has_ray)
        RUN_CONCLUDE(run, WEDGE_UNBOUNDED,
                     "The objective improves without limit along a ray from an integer point.");
    else if (run->is_over && !is_near)
        return OK;
    else if (!exists && bound == INFINITY)
        return claim_infeasible(incumbent, search);
    else if (exists && gap <= 0)
        RUN_CONCLUDE(run, WEDGE_OPTIMAL, "No integer point is better, by %s.", search);
    else if (is_near)
        RUN_CONCLUDE(run, WEDGE_OPTIMAL, "No integer point is better by more than the gap, by %s.",
                     search);
    else
        RUN_CONCLUDE(run, WEDGE_FAILED, "Rounding errors left a part of %s undecided.", search);
    return OK;
}
