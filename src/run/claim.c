#include "run/claim.h"

#include "core/vector.h"

success run_gather_program(struct run *run, struct program *program) {
    TRY(program_create(program, run->objective, run->error));
    if (options_switch(run->options, OPTION_RELAX))
        memset(program->integer, 0, (size_t)program->columns * sizeof(bool));
    return sweeper_gather(run->sweeper, program);
}

void run_claim_point(struct run *run, const double *x) {
    vector_copy(run->problem->columns, x, run->solution->x);
    run->solution->has_point = true;
}

success run_claim_multipliers(struct run *run, int64_t count, const double *y, const double *z,
                              double sign) {
    struct entries binding = {0};
    success ok = OK;
    for (int64_t i = 0; ok && i < count; i++)
        ok = y[i] == 0 || entries_add(&binding, i, 0, sign * y[i], run->error);
    for (int64_t j = 0; j < run->problem->columns; j++)
        run->solution->z[j] = sign * z[j] + 0.0;
    ok = ok && solution_set_binding(run->solution, &binding);
    entries_free(&binding);
    return ok;
}

void run_claim_ray(struct run *run, const double *ray) {
    vector_copy(run->problem->columns, ray, run->solution->ray);
    run->solution->has_ray = true;
}
