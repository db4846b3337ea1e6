#include "methods/nonlinear/best_point.h"

#include "core/vector.h"
#include "methods/nonlinear/residuals.h"

success best_point_create(struct best_point *best, int64_t n, struct arena *arena) {
    *best = (struct best_point){arena_vector(arena, n), INFINITY, INFINITY, arena_vector(arena, n),
                                INFINITY};
    return arena_ok(arena);
}

void best_point_offer(struct best_point *best, const struct scaled_nlp *nlp,
                      const struct nlp_point *point) {
    struct run *run = nlp->run;
    double primal = residuals_primal(nlp, point), value = point->value / nlp->objective_scale;
    double size = vector_largest(nlp->n, point->x);
    primal = primal <= run->tolerance / 2 ? 0 : primal;
    if (primal == 0 && size < best->foothold_size) {
        vector_copy(nlp->n, point->x, best->foothold);
        best->foothold_size = size;
    }
    if (primal < best->primal || (primal == best->primal && value <= best->value)) {
        vector_copy(nlp->n, point->x, best->x);
        best->primal = primal;
        best->value = value;
    }
    if (best->primal == 0)
        run->progress.objective = run->objective->sign * best->value;
}

void best_point_archive(struct archive *archive, struct best_point *best, int64_t n) {
    archive_numbers(archive, "best", best->x, n);
    archive_number(archive, "best_primal", &best->primal);
    archive_number(archive, "best_value", &best->value);
    archive_numbers(archive, "foothold", best->foothold, n);
    archive_number(archive, "foothold_size", &best->foothold_size);
}
