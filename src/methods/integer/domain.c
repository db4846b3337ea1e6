#include "methods/integer/domain.h"

#include "methods/integer/lattice.h"

#include <stdlib.h>

/* Larger bounds are not derived, nor smaller gains on a continuous variable: both could go on
 * without end, and help little. */
static const double largest_bound = 1e9, least_gain = 0.05;

enum { VISITS_PER_ROW = 10, FEWEST_VISITS = 200 };

static void add_term(double *sum, int32_t *infinite, double term, int32_t sign) {
    if (isinf(term))
        *infinite += sign;
    else
        *sum += sign * term;
}

static struct activity row_activity(const struct domain *domain, int64_t row) {
    const struct sparse *rows = &domain->program->by_row;
    struct activity activity = {0};
    for (int64_t k = rows->starts[row]; k < rows->starts[row + 1]; k++) {
        double a = rows->values[k];
        double low = a * (a > 0 ? domain->lower : domain->upper)[rows->indices[k]];
        double high = a * (a > 0 ? domain->upper : domain->lower)[rows->indices[k]];
        add_term(&activity.least, &activity.least_infinite, low, 1);
        add_term(&activity.most, &activity.most_infinite, high, 1);
        activity.widest = high - low > activity.widest ? high - low : activity.widest;
    }
    return activity;
}

static void enqueue(struct domain *domain, int64_t row) {
    if (domain->queued[row])
        return;
    domain->queued[row] = true;
    domain->queue[(domain->queue_start + domain->queue_count++) % domain->program->rows] = row;
}

static int64_t dequeue(struct domain *domain) {
    int64_t row = domain->queue[domain->queue_start];
    domain->queue_start = (domain->queue_start + 1) % domain->program->rows;
    domain->queue_count--;
    domain->queued[row] = false;
    return row;
}

success domain_create(struct domain *domain, const struct program *program, struct error *error) {
    *domain = (struct domain){.arena = {.error = error}, .program = program};
    struct arena *arena = &domain->arena;
    domain->lower = arena_copy(arena, program->lower, program->columns, sizeof(double));
    domain->upper = arena_copy(arena, program->upper, program->columns, sizeof(double));
    domain->activities = arena_allocate(arena, program->rows, sizeof(struct activity));
    domain->queue = arena_allocate(arena, program->rows, sizeof(int64_t));
    domain->queued = arena_allocate(arena, program->rows, sizeof(bool));
    TRY(arena_ok(arena));
    for (int64_t j = 0; j < program->columns; j++) {
        if (program->integer[j]) {
            domain->lower[j] = round_up(domain->lower[j]);
            domain->upper[j] = round_down(domain->upper[j]);
        }
        domain->is_empty |= domain->lower[j] > domain->upper[j];
    }
    for (int64_t i = 0; i < program->rows; i++) {
        domain->activities[i] = row_activity(domain, i);
        enqueue(domain, i);
    }
    return OK;
}

void domain_free(struct domain *domain) {
    free(domain->trail);
    domain->trail = NULL;
    arena_free(&domain->arena);
}

static void move_bound(struct domain *domain, struct bound bound, bool wakes_rows) {
    const struct program *program = domain->program;
    const struct sparse *columns = &program->by_column;
    double *place = (bound.is_upper ? domain->upper : domain->lower) + bound.column;
    for (int64_t k = columns->starts[bound.column]; k < columns->starts[bound.column + 1]; k++) {
        int64_t i = columns->indices[k];
        struct activity *activity = &domain->activities[i];
        double a = columns->values[k];
        bool moves_most = (a > 0) == bound.is_upper;
        double *sum = moves_most ? &activity->most : &activity->least;
        int32_t *infinite = moves_most ? &activity->most_infinite : &activity->least_infinite;
        add_term(sum, infinite, a * *place, -1);
        add_term(sum, infinite, a * bound.value, 1);
        double room = moves_most ? *sum - program->row_lower[i] : program->row_upper[i] - *sum;
        if (wakes_rows && *infinite <= 1 && room < activity->widest)
            enqueue(domain, i);
    }
    domain->work += columns->starts[bound.column + 1] - columns->starts[bound.column];
    *place = bound.value;
}

bool domain_tighten(struct domain *domain, struct bound bound) {
    double lower = domain->lower[bound.column], upper = domain->upper[bound.column];
    if (domain->is_empty || (bound.is_upper ? bound.value >= upper : bound.value <= lower))
        return !domain->is_empty;
    if (!array_reserve(&domain->trail, &domain->capacity, domain->length + 1, sizeof bound,
                       domain->arena.error))
        domain->arena.failed = true;
    domain->is_empty = domain->arena.failed || bound.value < lower || bound.value > upper;
    if (domain->is_empty)
        return false;
    domain->trail[domain->length++] =
        (struct bound){bound.column, bound.is_upper, bound.is_upper ? upper : lower};
    move_bound(domain, bound, true);
    return true;
}

/* Takes a derived bound, which may be wrong by `error`, if it is safe and worth having. */
static void derive(struct domain *domain, struct bound bound, double error) {
    double lower = domain->lower[bound.column], upper = domain->upper[bound.column];
    double size = fmax(1, fabs(bound.value));
    if (!(size < largest_bound))
        return;
    if (domain->program->integer[bound.column]) {
        bound.value =
            bound.is_upper ? round_down(bound.value + error) : round_up(bound.value - error);
    } else {
        double gain = bound.is_upper ? upper - bound.value : bound.value - lower;
        double left = bound.is_upper ? bound.value - lower : upper - bound.value;
        if (error > TIE * size || (left > 0 && left < CANCELLED_ACTIVITY * size) ||
            (left > 0 && gain < least_gain * fmin(upper - lower, size)))
            return;
    }
    bound.value = fmin(fmax(bound.value, lower), upper);
    domain_tighten(domain, bound);
}

/* Propagates sign * row <= limit. */
static void propagate_side(struct domain *domain, int64_t row, double sign, double limit) {
    const struct sparse *rows = &domain->program->by_row;
    double room = limit, terms = fabs(limit), widest = 0;
    int64_t first = rows->starts[row], end = rows->starts[row + 1], infinite = -1;
    domain->work += end - first;
    for (int64_t k = first; k < end; k++) {
        double a = sign * rows->values[k];
        double lower = domain->lower[rows->indices[k]], upper = domain->upper[rows->indices[k]];
        double term = a * (a > 0 ? lower : upper), width = fabs(a) * (upper - lower);
        if (isinf(term) && infinite >= 0)
            return;
        infinite = isinf(term) ? k : infinite;
        room -= isinf(term) ? 0 : term;
        terms += isinf(term) ? 0 : fabs(term);
        widest = width > widest ? width : widest;
    }
    domain->is_empty |= infinite < 0 && room < -ROW_FEASIBILITY * (1 + terms);
    if (domain->is_empty || widest <= room)
        return;
    for (int64_t k = infinite < 0 ? first : infinite; k < (infinite < 0 ? end : infinite + 1);
         k++) {
        int32_t j = rows->indices[k];
        double a = sign * rows->values[k];
        if (fabs(a) * (domain->upper[j] - domain->lower[j]) <= room)
            continue;
        double from = infinite >= 0 ? 0 : (a > 0 ? domain->lower : domain->upper)[j];
        if (!domain_is_fixed(domain, j))
            derive(domain, (struct bound){j, a > 0, from + room / a},
                   SUM_ROUNDING * terms / fabs(a));
    }
}

static bool may_bind(double room, int32_t infinite, double widest) {
    return infinite <= 1 && (room < widest || room < 0);
}

bool domain_propagate(struct domain *domain) {
    const struct program *program = domain->program;
    for (int64_t visits = VISITS_PER_ROW * program->rows + FEWEST_VISITS; domain->queue_count > 0;
         visits--) {
        int64_t i = dequeue(domain);
        const struct activity *activity = &domain->activities[i];
        double lower = program->row_lower[i], upper = program->row_upper[i];
        if (domain->is_empty || visits <= 0)
            continue;
        if (may_bind(upper - activity->least, activity->least_infinite, activity->widest))
            propagate_side(domain, i, 1, upper);
        if (may_bind(activity->most - lower, activity->most_infinite, activity->widest))
            propagate_side(domain, i, -1, -lower);
    }
    return !domain->is_empty;
}

void domain_undo(struct domain *domain, int64_t length) {
    while (domain->queue_count > 0)
        dequeue(domain);
    while (domain->length > length)
        move_bound(domain, domain->trail[--domain->length], false);
    domain->is_empty = domain->arena.failed;
}

int64_t count_locks(const struct program *program, int64_t column, bool is_up) {
    const struct sparse *columns = &program->by_column;
    int64_t count = 0;
    for (int64_t k = columns->starts[column]; k < columns->starts[column + 1]; k++) {
        bool raises_row = (columns->values[k] > 0) == is_up;
        const double *limits = raises_row ? program->row_upper : program->row_lower;
        count += isfinite(limits[columns->indices[k]]) != 0;
    }
    return count;
}
