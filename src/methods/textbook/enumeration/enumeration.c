/* Implicit enumeration (Balas, 1965), which solves no LP. At each node every free variable takes
 * its cheaper value. If that point is feasible nothing below the node is better; if not, the
 * variable that best repairs it is raised, and later held at its cheaper value. */
#include "core/vector.h"
#include "methods/integer/claims.h"
#include "methods/integer/lattice.h"
#include "methods/integer/state.h"
#include "methods/method.h"
#include "methods/textbook/enumeration/repair.h"
#include "run/saved_state.h"

/* Without --node-limit, a run stops after this many nodes. */
static const double default_node_limit = 2e7;

/* The path to the current node. */
struct enumerator {
    struct incumbent incumbent;
    struct domain domain;
    struct repair repair;
    struct lattice lattice;
    int64_t depth;
    int64_t *columns;
    int64_t *is_raised; /* so that the other branch is still to come */
    int64_t *lengths;   /* of the domain's trail, before each branch */
    double *bounds;     /* of the node at each depth */
    bool is_finished;
};

static success takes(const struct problem_class *problem_class, const char *method,
                     struct error *error) {
    const struct problem *problem = problem_class->problem;

    for (int64_t j = 0; j < problem->columns; j++) {
        bool is_binary = problem_class->integers > 0 && problem->integer[j] &&
                         round_down(problem->upper[j]) - round_up(problem->lower[j]) <= 1;
        if (is_binary)
            continue;
        struct names name = {0};
        if (problem_name_column(problem, j, &name))
            error_set(error, WEDGE_ERROR_UNSUPPORTED,
                      "%s takes binary variables only, and %.200s is not one; "
                      "branch-and-bound takes any",
                      method, name.items[0]);
        names_free(&name);
        return FAILED;
    }
    return OK;
}

static void take_branch(struct enumerator *path, int64_t level) {
    struct bound raise = repair_raise(path->domain.program, path->columns[level]);
    path->lengths[level] = path->domain.length;
    domain_impose(&path->domain, path->is_raised[level] ? raise : bound_opposite(raise));
}

static void backtrack(struct enumerator *path) {
    while (path->depth > 0 && !path->is_raised[path->depth - 1])
        path->depth--;
    path->is_finished = path->depth == 0;
    if (path->is_finished)
        return;
    domain_undo(&path->domain, path->lengths[path->depth - 1]);
    path->is_raised[path->depth - 1] = false;
    take_branch(path, path->depth - 1);
}

static success visit(struct enumerator *path, struct run *run) {
    struct repair *repair = &path->repair;
    TRY(repair_examine(repair, &path->domain,
                       lattice_cutoff(path->lattice, path->incumbent.value)));
    if (run->is_over)
        return OK;
    run->solution->summary.nodes++;
    run_count_step(run, "node", NO_CONSTRAINT, repair->x);
    if (repair->is_feasible)
        incumbent_adopt(&path->incumbent, repair->x);
    if (repair->column < 0) {
        backtrack(path);
        return OK;
    }
    path->bounds[path->depth] =
        fmax(repair->bound, path->depth > 0 ? path->bounds[path->depth - 1] : -INFINITY);
    path->columns[path->depth] = repair->column;
    path->is_raised[path->depth] = true;
    take_branch(path, path->depth++);
    return OK;
}

/* That of the highest node with a branch still to come. */
static double open_bound(const struct enumerator *path) {
    if (path->is_finished || path->depth == 0)
        return path->is_finished ? INFINITY : -INFINITY;
    int64_t level = 0;
    while (level < path->depth - 1 && !path->is_raised[level])
        level++;
    return lattice_raise(path->lattice, path->bounds[level]);
}

static success archive_state(struct archive *archive, void *state) {
    struct enumerator *path = state;
    int64_t n = path->domain.program->columns;
    path->depth = archive_choice(archive, "depth", (int)path->depth, (int)n);
    archive_counts(archive, "columns", path->columns, path->depth);
    archive_counts(archive, "is_raised", path->is_raised, path->depth);
    archive_numbers(archive, "bounds", path->bounds, path->depth);
    archive_flag(archive, "is_finished", &path->is_finished);
    for (int64_t level = 0; level < path->depth; level++)
        archive_require(archive, "columns", path->columns[level] >= 0 && path->columns[level] < n);
    archive_require(archive, "bounds", vector_is_finite(path->depth, path->bounds));
    return archive_incumbent(archive, &path->incumbent);
}

/* Takes the branches of a stored path, which must each be on a variable that was still free. */
static success retrace(struct enumerator *path, struct run *run) {
    struct domain *domain = &path->domain;
    domain_propagate(domain);
    for (int64_t level = 0; level < path->depth; level++) {
        if (domain->is_empty || domain_is_fixed(domain, path->columns[level]))
            return FAIL_INPUT(run->error,
                              "the checkpoint's entry 'columns' does not fit this problem");
        take_branch(path, level);
    }
    return OK;
}

static success enumerate(struct enumerator *path, struct run *run) {
    struct incumbent *incumbent = &path->incumbent;
    TRY(run_restore(run, archive_state, path) && retrace(path, run) &&
        incumbent_offer_start(incumbent));
    if (isinf(run->node_limit))
        run->node_limit = (double)run->solution->summary.nodes + default_node_limit;
    while (!path->is_finished && !incumbent_is_near(incumbent, open_bound(path)) &&
           run_may_visit_node(run) && run_may_step(run)) {
        TRY(visit(path, run) && arena_ok(&path->domain.arena));
        mip_report_bound(incumbent->mip, fmin(open_bound(path), incumbent->value));
        TRY(!run_save_is_due(run) || run_save(run, archive_state, path));
    }
    TRY(!run->is_over || run_save(run, archive_state, path));
    return claim_search(incumbent, open_bound(path), "the enumeration");
}

static success solve(struct run *run) {
    int64_t n = run->problem->columns;
    struct arena arena = {.error = run->error};
    struct mip mip;
    struct enumerator path = {.columns = arena_allocate(&arena, n, sizeof(int64_t)),
                              .is_raised = arena_allocate(&arena, n, sizeof(int64_t)),
                              .lengths = arena_allocate(&arena, n, sizeof(int64_t)),
                              .bounds = arena_vector(&arena, n)};
    success ok = mip_create(&mip, run) && incumbent_create(&path.incumbent, &mip) &&
                 domain_create(&path.domain, &mip.program, run->error) &&
                 repair_create(&path.repair, &mip, &arena);
    if (ok)
        path.lattice = objective_lattice(&mip.program);
    ok = ok && enumerate(&path, run);
    row_set_free(&path.repair.violated);
    domain_free(&path.domain);
    incumbent_free(&path.incumbent);
    mip_free(&mip);
    arena_free(&arena);
    return ok;
}

const struct method enumeration_method = {"enumeration", LINEAR_ROWS | LINEAR_OBJECTIVE, takes,
                                          .solve = solve};
