#include "engines/ipm/ipm.h"

#include "core/vector.h"
#include "engines/ipm/path.h"
#include "engines/ipm/sparse_system.h"

struct call {
    const struct ipm_request *request;
    struct ipm_answer *answer;
};

static bool may_step(void *user, struct central_path *path) {
    (void)path;
    const struct ipm_request *request = ((const struct call *)user)->request;
    return !request->may_go_on || request->may_go_on(request->user);
}

static void has_stepped(void *user, const struct central_path *path) {
    (void)path;
    ((struct call *)user)->answer->steps++;
}

static bool has_crossed_limits(const struct ipm_part *part) {
    for (int64_t k = 0; k < part->constraints; k++)
        if (part->lower[k] > part->upper[k])
            return true;
    return false;
}

static void give(int64_t count, const double *values, double *destination) {
    if (destination)
        vector_copy(count, values, destination);
}

static success solve(struct ipm_part *part, struct call *call) {
    struct central_path path;
    TRY(central_path_create(&path, part, call->request->tolerance));
    path.guess = call->request->guess;
    if (has_crossed_limits(part)) {
        path.status = WEDGE_INFEASIBLE;
    } else {
        central_path_begin(&path, ATTEMPT_PLAIN);
        TRY(central_path_follow(&path, &(struct watcher){may_step, has_stepped, call}));
    }
    const struct ipm_candidate *best = &path.termination.best;
    struct ipm_answer *answer = call->answer;
    int64_t n = part->columns;
    answer->status = path.status;
    answer->objective = path.status == WEDGE_INFEASIBLE ? NAN : best->objective;
    give(n, best->values, answer->x);
    give(part->constraints - n, best->values + n, answer->y);
    give(n, best->z, answer->z);
    give(n, path.termination.ray, answer->ray);
    return OK;
}

success ipm_solve(const struct program *program, const struct ipm_request *request,
                  struct ipm_answer *answer, struct error *error) {
    struct arena arena = {.error = error};
    struct sparse_system system;
    struct ipm_part part;
    answer->steps = 0;
    success ok = sparse_system_create(&system, program, &part, &arena) &&
                 solve(&part, &(struct call){request, answer});
    sparse_system_free(&system);
    arena_free(&arena);
    return ok;
}
