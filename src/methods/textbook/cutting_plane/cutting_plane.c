/* Gomory's method: solve the relaxation, cut off its optimum by the rows of the tableau, and repeat
 * until the optimum is integral. */
#include "methods/integer/claims.h"
#include "methods/integer/cuts/separate.h"
#include "methods/integer/lattice.h"
#include "methods/integer/state.h"
#include "methods/method.h"
#include "run/saved_state.h"

enum { STALE_AGE = 5, MOST_IDLE_ROUNDS = 100 };

struct cutter {
    struct incumbent incumbent;
    struct relaxation relaxation;
    struct domain domain;
    double bound;
};

static success archive_state(struct archive *archive, void *state) {
    struct cutter *cutter = state;
    struct row_set cuts = row_set_empty(cutter->domain.program->columns, archive->arena.error);
    success ok = (archive->is_loading || relaxation_list_added_rows(&cutter->relaxation, &cuts)) &&
                 archive_incumbent(archive, &cutter->incumbent) && archive_cuts(archive, &cuts) &&
                 (!archive->is_loading || relaxation_add_rows(&cutter->relaxation, &cuts));
    row_set_free(&cuts);
    return ok;
}

/* The relaxation has a ray, so the problem is unbounded if it has an integer point. */
static success drop_objective(struct cutter *cutter) {
    struct mip *mip = cutter->incumbent.mip;
    enum simplex_status status = SIMPLEX_FAILED;
    TRY(store_certificate(mip, &status));
    if (status != SIMPLEX_UNBOUNDED)
        return OK;
    incumbent_drop_objective(&cutter->incumbent);
    relaxation_reset_costs(&cutter->relaxation);
    return relaxation_solve(&cutter->relaxation, (struct demand){EVERY_ROW, INFINITY, 0});
}

/* Raises the bound, and offers the rounded optimum. */
static success solve_relaxation(struct cutter *cutter) {
    struct relaxation *relaxation = &cutter->relaxation;
    TRY(relaxation_solve(relaxation, (struct demand){EVERY_ROW, INFINITY, 0}));
    TRY(relaxation->outcome.status != SIMPLEX_UNBOUNDED || drop_objective(cutter));
    if (relaxation_is_closed(relaxation))
        cutter->bound = INFINITY;
    if (!relaxation_is_solved(relaxation))
        return OK;
    struct lattice lattice = objective_lattice(relaxation->program);
    TRY(incumbent_offer(&cutter->incumbent, simplex_values(relaxation->engine), NULL));
    cutter->bound = fmax(cutter->bound, lattice_raise(lattice, relaxation->outcome.objective));
    mip_report_bound(relaxation->mip, fmin(cutter->bound, cutter->incumbent.value));
    if (cutter->bound >= lattice_cutoff(lattice, cutter->incumbent.value))
        cutter->bound = INFINITY;
    return OK;
}

static bool is_decided(const struct cutter *cutter) {
    return cutter->bound == INFINITY || incumbent_is_near(&cutter->incumbent, cutter->bound) ||
           (cutter->incumbent.mip->seeks_any_point && incumbent_exists(&cutter->incumbent));
}

static success cut_until_integral(struct cutter *cutter, struct run *run) {
    struct relaxation *relaxation = &cutter->relaxation;
    relaxation_follow(relaxation, &cutter->domain);
    TRY(solve_relaxation(cutter));
    int64_t added = 1, idle = 0;
    while (!is_decided(cutter) && relaxation_is_solved(relaxation) && added > 0 &&
           idle < MOST_IDLE_ROUNDS && run_may_go_on(run)) {
        double before = relaxation->outcome.objective;
        relaxation_age_rows(relaxation);
        TRY(separate(relaxation, &cutter->domain, idle % 2 ? GOMORY_MIXED : GOMORY_FRACTIONAL,
                     &added));
        TRY(relaxation_drop_rows(relaxation, STALE_AGE, 1) && solve_relaxation(cutter));
        idle = relaxation->outcome.objective - before < CUT_GAIN * fmax(1, fabs(before)) ? idle + 1
                                                                                         : 0;
        run->solution->summary.cycles++;
        TRY(!run_save_is_due(run) || run_save(run, archive_state, cutter));
    }
    TRY(!run->is_over || run_save(run, archive_state, cutter));
    if (!is_decided(cutter) && !run->is_over)
        RUN_CONCLUDE(run, WEDGE_FAILED, "The cuts stalled: %s. Branch and bound does not stall.",
                     idle >= MOST_IDLE_ROUNDS ? "they no longer raise the bound"
                                              : "no further one is numerically safe");
    return OK;
}

static success solve(struct run *run) {
    if (run->problem_class->integers == 0)
        return solve_without_integers(run);
    struct mip mip;
    struct cutter cutter = {.bound = -INFINITY};
    success ok = mip_create(&mip, run) && incumbent_create(&cutter.incumbent, &mip) &&
                 relaxation_create(&cutter.relaxation, &mip, NULL) &&
                 domain_create(&cutter.domain, &mip.program, run->error) &&
                 run_restore(run, archive_state, &cutter) &&
                 incumbent_offer_start(&cutter.incumbent) && cut_until_integral(&cutter, run) &&
                 claim_search(&cutter.incumbent, cutter.bound, "Gomory's cuts");
    domain_free(&cutter.domain);
    relaxation_free(&cutter.relaxation);
    incumbent_free(&cutter.incumbent);
    mip_free(&mip);
    return ok;
}

const struct method cutting_plane_method = {"cutting-plane", LINEAR_ROWS | LINEAR_OBJECTIVE,
                                            .solve = solve};
