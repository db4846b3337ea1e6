#include "methods/nonlinear/best_point.h"

#include "core/vector.h"
#include "methods/nonlinear/residuals.h"

bool record_create(struct record *record, int64_t n, struct pool *pool) {
    *record =
        (struct record){pool_vector(pool, n), INFINITY, INFINITY, pool_vector(pool, n), INFINITY};
    return pool_ok(pool);
}

void record_offer(struct record *record, const struct view *view, const struct point *point) {
    struct run *run = view->run;
    double primal = residuals_primal(view, point), value = point->value / view->objective_scale;
    double size = vector_largest(view->n, point->x);
    primal = primal <= run->tolerance / 2 ? 0 : primal;
    if (primal == 0 && size < record->foothold_size) {
        vector_copy(view->n, point->x, record->foothold);
        record->foothold_size = size;
    }
    if (primal < record->primal || (primal == record->primal && value <= record->value)) {
        vector_copy(view->n, point->x, record->x);
        record->primal = primal;
        record->value = value;
    }
    if (record->primal == 0)
        run->progress.objective = run->objective->sign * record->value;
}

void record_list(struct archive *archive, struct record *record, int64_t n) {
    archive_numbers(archive, "best", record->x, n);
    archive_number(archive, "best_primal", &record->primal);
    archive_number(archive, "best_value", &record->value);
    archive_numbers(archive, "foothold", record->foothold, n);
    archive_number(archive, "foothold_size", &record->foothold_size);
}
