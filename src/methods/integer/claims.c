#include "methods/integer/claims.h"

#include "core/vector.h"
#include "methods/cycle/cycle.h"
#include "methods/integer/assemble.h"
#include "methods/simplex/simplex.h"
#include "run/claim.h"

#include <stdio.h>

bool solve_without_integers(struct run *run) {
    const struct method *method = run->traits->degree <= 1 && !problem_is_tall(run->problem)
                                      ? &simplex_method
                                      : &cycle_method;
    snprintf(run->solution->summary.method, LABEL_SIZE, "%s", method->name);
    return method->takes(run->traits, run->error) && method->solve(run);
}

/* The relaxation does not know which of the user's rows it holds, so the shortlist is solved again.
 */
static bool store_tall_proof(struct task *task) {
    struct run *run = task->run;
    int64_t n = task->source.columns;
    struct program listed;
    struct entries binding = {0};
    struct engine_outcome outcome;
    bool ok = assemble_columns(&listed, n, &task->source, run->error) &&
              assemble_rows(&listed, &task->tall.shortlist);
    struct engine *engine = ok ? engine_create(&listed, run->error) : NULL;
    ok = engine &&
         engine_solve(engine, &(struct engine_request){.tolerance = run->tolerance}, &outcome);
    if (ok && outcome.status == ENGINE_INFEASIBLE) {
        const double *z = engine_certificate(engine);
        vector_copy(n, z, run->solution->z);
        for (int64_t i = 0; ok && i < listed.rows; i++)
            ok = entries_add(&binding, task->tall.sides[2 * i] / 2, 0, z[n + i], run->error);
        ok = ok && solution_set_binding(run->solution, &binding);
    }
    entries_free(&binding);
    engine_free(engine);
    program_free(&listed);
    return ok;
}

bool store_certificate(struct task *task, enum engine_status *status) {
    struct relaxation relaxation;
    struct run *run = task->run;
    bool ok = relaxation_create(&relaxation, task, NULL) &&
              relaxation_solve(&relaxation, (struct demand){VERIFIABLY, INFINITY, 0});
    *status = relaxation.outcome.status;
    if (ok && *status == ENGINE_UNBOUNDED)
        run_claim_ray(run, engine_certificate(relaxation.engine));
    if (ok && *status == ENGINE_INFEASIBLE && task->is_tall) {
        ok = store_tall_proof(task);
    } else if (ok && *status == ENGINE_INFEASIBLE) {
        const double *z = engine_certificate(relaxation.engine);
        ok = run_claim_multipliers(run, task->source.rows, z + task->program.columns, z, 1);
    }
    relaxation_free(&relaxation);
    return ok;
}

static bool claim_infeasible(struct incumbent *incumbent, const char *search) {
    struct task *task = incumbent->task;
    struct run *run = task->run;
    enum engine_status status = ENGINE_UNBOUNDED;
    if (!task->seeks_any_point) {
        incumbent_drop_objective(incumbent);
        TRY(store_certificate(task, &status));
    }
    if (status == ENGINE_INFEASIBLE)
        RUN_CONCLUDE(run, WEDGE_INFEASIBLE,
                     "No point meets the constraints, even without integrality.");
    else
        RUN_CONCLUDE(run, WEDGE_INFEASIBLE, "No integer point meets the constraints, by %s.",
                     search);
    return true;
}

bool claim_search(struct incumbent *incumbent, double bound, const char *search) {
    struct task *task = incumbent->task;
    struct run *run = task->run;
    bool exists = incumbent_exists(incumbent);
    double gap = incumbent->value - bound;
    bool is_near = exists && gap <= task_allowance(task, incumbent->value);
    if (exists)
        run_claim_point(run, incumbent->x);
    task_report_bound(task, fmin(bound, incumbent->value));
    run->solution->has_ray = task->seeks_any_point && exists;
    if (run->solution->has_ray)
        RUN_CONCLUDE(run, WEDGE_UNBOUNDED,
                     "The objective improves without limit along a ray from an integer point.");
    else if (run->is_over && !is_near)
        return true;
    else if (!exists && bound == INFINITY)
        return claim_infeasible(incumbent, search);
    else if (exists && gap <= 0)
        RUN_CONCLUDE(run, WEDGE_OPTIMAL, "No integer point is better, by %s.", search);
    else if (is_near)
        RUN_CONCLUDE(run, WEDGE_OPTIMAL, "No integer point is better by more than the gap, by %s.",
                     search);
    else
        RUN_CONCLUDE(run, WEDGE_FAILED, "Rounding errors left a part of %s undecided.", search);
    return true;
}
