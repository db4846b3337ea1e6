#include "io/nl/evaluator.h"

#include "core/vector.h"

struct room {
    double *gradient, *weights; /* weights is by row, and zero between calls */
};

struct asl_function {
    ASL *asl;
    int index;
};

struct evaluation {
    const struct asl_function *function;
    double *x; /* which the library does not change */
    double *value, *gradient, *hessian;
    fint trouble;
};

static void release(void *source) {
    ASL *asl = source;
    ASL_free(&asl);
}

ASL *evaluator_open(const char *path, struct problem *problem) {
    ASL *asl = NULL;
    FILE *file = NULL;
    success ok = library_open(&asl, ASL_read_pfgh, path, &file, problem->arena.error) &&
                 library_read(asl, file, problem->arena.error);
    problem->callback_source = (struct resource){asl, release};
    if (!ok)
        return NULL;
    struct room *room = arena_allocate(&problem->arena, 1, sizeof *room);
    if (room)
        *room = (struct room){arena_vector(&problem->arena, n_var),
                              arena_vector(&problem->arena, n_con)};
    asl->i.uinfo = room;
    return arena_ok(&problem->arena) ? asl : NULL;
}

static void find_gradient(void *argument) {
    struct evaluation *call = argument;
    ASL *asl = call->function->asl;
    int index = call->function->index;
    bool is_row = index != objective_function(asl);
    *call->value =
        is_row ? conival(index, call->x, &call->trouble) : objval(0, call->x, &call->trouble);
    if (!call->trouble && is_row)
        congrd(index, call->x, call->gradient, &call->trouble);
    else if (!call->trouble)
        objgrd(0, call->x, call->gradient, &call->trouble);
}

static void find_hessian(void *argument) {
    struct evaluation *call = argument;
    ASL *asl = call->function->asl;
    const struct room *room = asl->i.uinfo;
    if (call->function->index == objective_function(asl))
        fullhes(call->hessian, n_var, 0, NULL, NULL);
    else
        fullhes(call->hessian, n_var, -1, NULL, room->weights);
}

static int give_value(void *user, const double *x, double *value, double *gradient) {
    struct evaluation call = {.function = user, .x = (double *)x};
    call.value = value;
    call.gradient = gradient;
    return !library_run(call.function->asl, find_gradient, &call, NULL) || call.trouble;
}

/* The library differentiates twice at the point where it last did so once. */
static int give_hessian(void *user, const double *x, double *hessian) {
    struct evaluation call = {.function = user, .hessian = hessian};
    ASL *asl = call.function->asl;
    const struct room *room = asl->i.uinfo;
    int index = call.function->index;
    double value = 0;
    if (give_value(user, x, &value, room->gradient) != 0)
        return 1;
    if (index < n_con)
        room->weights[index] = 1;
    bool found = library_run(asl, find_hessian, &call, NULL);
    if (index < n_con)
        room->weights[index] = 0;
    return !found || !vector_is_finite((int64_t)n_var * n_var, hessian);
}

/* The library differentiates only by the variables that the file lists for a function, and AMPL
 * has left out some that enter through defined variables. So every variable is listed. */
static success list_every_variable(ASL *asl, int function, struct arena *arena) {
    bool is_row = function != objective_function(asl);
    cgrad *row = arena_allocate(arena, is_row ? n_var : 0, sizeof *row);
    ograd *objective = arena_allocate(arena, is_row ? 0 : n_var, sizeof *objective);
    TRY(arena_ok(arena));
    for (int j = 0; j < n_var; j++) {
        if (is_row)
            row[j] = (cgrad){.varno = j, .next = j + 1 < n_var ? &row[j + 1] : NULL};
        else
            objective[j] = (ograd){.varno = j, .next = j + 1 < n_var ? &objective[j + 1] : NULL};
    }
    if (is_row) {
        for (const cgrad *term = Cgrad[function]; term; term = term->next)
            row[term->varno].coef += term->coef;
        Cgrad[function] = row;
    } else {
        for (const ograd *term = Ograd[0]; term; term = term->next)
            objective[term->varno].coef += term->coef;
        Ograd[0] = objective;
        zerograds = NULL;
    }
    return OK;
}

success evaluator_callback(ASL *asl, int function, struct callback *callback, struct arena *arena) {
    TRY(list_every_variable(asl, function, arena));
    struct asl_function *user =
        arena_copy(arena, &(struct asl_function){asl, function}, 1, sizeof *user);
    *callback = (struct callback){give_value, give_hessian, user};
    return user != NULL;
}
