/* A convex quadratic objective as a linear one. Q = L D L' makes x'Qx/2 a sum of terms d u^2/2 with
 * u = l'x. Each gets a variable t with the cost d, held above u^2/2 by tangents that are added as
 * they are needed. Every such program bounds the true one from below. */
#pragma once

#include "model/program.h"
#include "model/row_set.h"

struct square {
    int32_t base, height; /* the columns of u and t; u is a variable of the source if l = 1 */
    bool is_integer;      /* u, so that chords between whole numbers can stand for tangents */
    double weight;
    double centre; /* the u at which the objective is least without constraints */
};

struct outer_approximation {
    struct square *items;
    int64_t count, capacity;
    struct row_set forms; /* l, for each square */
};

/* Writes the linear program, whose first columns and rows are those of the source. The caller frees
 * both results, also after a failure. */
success outer_create(struct outer_approximation *outer, const struct program *source,
                     struct program *linear, struct error *error);
void outer_free(struct outer_approximation *outer);

/* Sets each u and t from the source's variables, so that the linear objective is the true one. */
void outer_complete(const struct outer_approximation *outer, double *x);

/* Adds tangents that cut off x, if its objective falls short by more than `allowance`. */
success outer_cut_point(const struct outer_approximation *outer, const double *x, double allowance,
                        struct row_set *rows);

/* Adds tangents that turn the objective upward along a ray, unless it has no curvature there. */
success outer_cut_ray(const struct outer_approximation *outer, const struct program *linear,
                      const double *ray, struct row_set *rows);
