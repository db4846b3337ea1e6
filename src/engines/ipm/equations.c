#include "engines/ipm/equations.h"

#include "core/vector.h"

/* A solve is inaccurate if it leaves this many times the error that was allowed. */
static const double inaccurate = 100;

enum { MOST_FACTORIZATIONS = 6 };

success equations_create(struct equations *equations, const struct ipm_part *part) {
    int64_t count = part->constraints;
    *equations = (struct equations){.diagonal = arena_vector(part->arena, count),
                                    .allowed = arena_vector(part->arena, count),
                                    .unknowns = arena_vector(part->arena, count),
                                    .residual = arena_vector(part->arena, count)};
    for (int k = 0; k < MOST_REFINEMENTS; k++) {
        equations->corrections[k] = arena_vector(part->arena, count);
        equations->images[k] = arena_vector(part->arena, count);
    }
    return arena_ok(part->arena);
}

static void regularize(const struct ipm_part *part, struct sizes sizes, double amount,
                       const double *diagonal, double *result) {
    for (int64_t k = 0; k < part->constraints; k++) {
        double weight = typical_weight(part, sizes, k);
        result[k] = diagonal[k] + (k < part->columns ? amount * weight : amount / weight);
    }
}

bool equations_factor(struct equations *equations, const struct ipm_part *part,
                      struct sizes sizes) {
    const struct ipm_system *system = &part->system;
    equations->with_pivoting |= equations->was_inaccurate && system->can_pivot;
    equations->was_inaccurate = false;
    regularize(part, sizes, LASTING_REGULARIZATION, equations->diagonal, equations->diagonal);
    double amount = equations->with_pivoting ? PIVOTED_REGULARIZATION : PLAIN_REGULARIZATION;
    double *scale = equations->unknowns;
    regularize(part, sizes, 1, equations->diagonal, scale);
    for (int64_t k = 0; k < part->constraints; k++)
        scale[k] = 1 / sqrt(scale[k]);
    for (int tries = 0; tries < MOST_FACTORIZATIONS; tries++) {
        regularize(part, sizes, amount, equations->diagonal, equations->residual);
        if (system->factor(system->self, equations->residual, scale, equations->with_pivoting))
            return true;
        amount *= 30;
    }
    return false;
}

void equations_allow(struct equations *equations, const struct ipm_part *part, double primal,
                     double dual) {
    for (int64_t k = 0; k < part->constraints; k++)
        equations->allowed[k] = k < part->columns ? dual / part->unit[k] : primal * part->unit[k];
}

/* The left-hand sides at u, each over the error that it may keep. */
static void apply(const struct equations *equations, const struct ipm_part *part, const double *u,
                  double *image) {
    part_multiply(part, READ_VALUE, u, image);
    for (int64_t k = 0; k < part->constraints; k++) {
        double diagonal = equations->diagonal[k];
        double own = k < part->columns ? sparse_dot(part->quadratic, k, u) + diagonal * u[k]
                                       : -diagonal * u[k];
        image[k] = isinf(diagonal) ? 0 : (image[k] + own) / equations->allowed[k];
    }
}

static double dot(const struct ipm_part *part, const double *a, const double *b) {
    return part_sum(part, vector_dot(part->constraints, a, b));
}

/* One step of the generalized conjugate residual method, with the factor as its preconditioner.
 * Unlike plain refinement, it soon removes the few directions that the regularization damps. */
static bool refine(struct equations *equations, const struct ipm_part *part, int step) {
    int64_t count = part->constraints;
    double *correction = equations->corrections[step], *image = equations->images[step];
    for (int64_t k = 0; k < count; k++)
        correction[k] = equations->residual[k] * equations->allowed[k];
    part->system.solve(part->system.self, correction);
    apply(equations, part, correction, image);
    for (int earlier = 0; earlier < step; earlier++) {
        double overlap = dot(part, image, equations->images[earlier]);
        vector_step(count, image, -overlap, equations->images[earlier], image);
        vector_step(count, correction, -overlap, equations->corrections[earlier], correction);
    }
    double norm = sqrt(dot(part, image, image));
    if (!isnormal(norm))
        return false;
    vector_scale(count, 1 / norm, image);
    vector_scale(count, 1 / norm, correction);
    double length = dot(part, image, equations->residual);
    vector_step(count, equations->unknowns, length, correction, equations->unknowns);
    vector_step(count, equations->residual, -length, image, equations->residual);
    return true;
}

static double largest_error(const struct equations *equations, const struct ipm_part *part) {
    return part_largest(part, vector_largest(part->constraints, equations->residual));
}

void equations_solve(struct equations *equations, const struct ipm_part *part) {
    int64_t count = part->constraints;
    double *u = equations->unknowns, *residual = equations->residual;
    for (int64_t k = 0; k < count; k++) {
        u[k] = isinf(equations->diagonal[k]) ? 0 : u[k];
        residual[k] = u[k] / equations->allowed[k];
    }
    part->system.solve(part->system.self, u);
    apply(equations, part, u, equations->images[0]);
    vector_step(count, residual, -1, equations->images[0], residual);
    double error = largest_error(equations, part);
    for (int step = 0; step < MOST_REFINEMENTS && error > 1 && refine(equations, part, step);
         step++)
        error = largest_error(equations, part);
    equations->was_inaccurate |= error > inaccurate;
}
