/* The interior-point method as a plain function, for the subproblems of other methods. It runs on a
 * whole program, with MUMPS, so MPI must be running. */
#pragma once

#include "model/program.h"

struct ipm_request {
    double tolerance;              /* of the residuals, as the verifier scales them */
    const double *guess;           /* of x; may be NULL */
    bool (*may_go_on)(void *user); /* asked before each step; may be NULL */
    void *user;
};

/* The arrays are the caller's; one that is NULL is left out.
 *
 *     optimal     x, and y and z with cost + Q x = A'y + z, positive on a lower limit
 *     infeasible  y and z with A'y + z = 0; all 0 if some limits are crossed
 *     unbounded   a feasible x, and the ray
 *     otherwise   the best x */
struct ipm_answer {
    double *x, *y, *z, *ray;
    wedge_status status;
    double objective;
    int64_t steps;
};

/* Q must be positive semidefinite. Integrality is ignored. */
success ipm_solve(const struct program *program, const struct ipm_request *request,
                  struct ipm_answer *answer, struct error *error);
