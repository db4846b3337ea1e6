#include "methods/textbook/subfeasible/system.h"

#include "core/vector.h"

/* The level's curvature makes a free step aim this far below zero, in levels, so that the violated
 * sides are met after finitely many steps and not just in the limit. */
static const double overshoot = 0.5;

success system_create(struct direction_system *system, struct sides *sides, struct arena *arena) {
    const struct scaled_nlp *nlp = sides->nlp;
    *system = (struct direction_system){.sides = sides,
                                        .held = arena_allocate(arena, nlp->n + 1, sizeof(bool)),
                                        .work = arena_vector(arena, nlp->n + 1)};
    TRY(definite_create(&system->matrix, nlp->n + 1, arena));
    for (int64_t j = 0; j < nlp->n; j++)
        system->held[j] = nlp->lower[j] == nlp->upper[j];
    return OK;
}

static double safe_slack(const struct sides *sides, const struct side *side) {
    return SOLVE_ROUNDING * side_size(sides, side);
}

static double matrix_slack(const struct sides *sides, const struct side *side) {
    return fmax(side->slack, safe_slack(sides, side));
}

/* The most that g changes, to first order, when each variable changes by its size. */
static double sensitivity(const struct sides *sides, const struct side *side) {
    const struct scaled_nlp *nlp = sides->nlp;
    double sum = side_size(sides, side);
    for (int64_t j = 0; !side->is_bound && j < nlp->n; j++)
        sum += fabs(point_normal(nlp, sides->point, side->index)[j]);
    return sum;
}

void system_choose_sides(struct direction_system *system, double radius, double product,
                         double heaviest) {
    struct sides *sides = system->sides;
    for (struct side *side = sides->items; side < sides->items + sides->count; side++) {
        if (!side->is_working)
            side->weight = side->is_equality ? sides->price
                                             : fmin(product / matrix_slack(sides, side), heaviest);
        side->is_working = side->is_equality || side->is_violated || side->weight > side->slack ||
                           side->slack <= radius * sensitivity(sides, side);
    }
}

bool system_factor(struct direction_system *system, const double *hessian, double damping) {
    const struct sides *sides = system->sides;
    int64_t n = sides->nlp->n, size = n + 1;
    double *matrix = system->matrix.matrix, *normal = system->work;
    vector_fill(size * size, 0, matrix);
    for (int64_t j = 0; j < n; j++)
        vector_copy(n, hessian + j * n, matrix + j * size);
    matrix[size * size - 1] = 1 / ((1 + overshoot) * sides->level + LEAST_OVERSHOOT);
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++) {
        if (!side->is_working)
            continue;
        vector_fill(size, 0, normal);
        side_add_normal(sides, side, 1, normal);
        add_outer_product(size, side->weight / matrix_slack(sides, side), normal, matrix);
    }
    system->held[n] = sides->violated == 0;
    vector_copy(n, sides->point->x, system->work);
    definite_select(&system->matrix, system->held, system->work);
    system->matrix.weights[n] = 0;
    return definite_factor(&system->matrix, damping);
}

void system_solve(const struct direction_system *system, const double *gradient,
                  const double *pushes, double *direction) {
    const struct sides *sides = system->sides;
    for (int64_t j = 0; j <= sides->nlp->n; j++)
        direction[j] = gradient ? -gradient[j] : 0;
    for (int64_t k = 0; k < sides->count; k++) {
        const struct side *side = &sides->items[k];
        if (!side->is_working)
            continue;
        double push = pushes ? pushes[k] : side->weight * safe_slack(sides, side);
        side_add_normal(sides, side, -push / matrix_slack(sides, side), direction);
    }
    definite_solve(&system->matrix, direction, direction);
}

void system_find_multipliers(struct direction_system *system, const double *direction,
                             double push) {
    struct sides *sides = system->sides;
    for (struct side *side = sides->items; side < sides->items + sides->count; side++)
        if (side->is_working)
            side->multiplier =
                (side->weight * (side_rate(sides, side, direction) + safe_slack(sides, side)) +
                 (side->is_pinched ? 0 : push)) /
                matrix_slack(sides, side);
}

double system_length(const struct direction_system *system, const double *direction) {
    const struct sides *sides = system->sides;
    double length = 0;
    for (int64_t j = 0; j < sides->nlp->n; j++)
        length = worst(length, fabs(direction[j]) / fmax(1, fabs(sides->point->x[j])));
    return length;
}
