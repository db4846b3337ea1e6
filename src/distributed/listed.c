#include "distributed/listed.h"

#include "core/ranking.h"
#include "core/vector.h"
#include "distributed/gather.h"

#include <stdlib.h>

/* A rate below this share of its terms is taken for the rounding error of a zero. */
static const double smallest_rate = 1e-11;

bool listed_gather(const struct comm *comm, const struct problem *problem,
                   const struct row_numbers *list, struct program *program) {
    struct row_set rows = row_set_empty(problem->columns, comm->error);
    struct row_request request = {list->count, 0, list->rows, {0, problem->columns}};
    bool ok = gather_rows(comm, problem, request, &rows) &&
              (!program || program_set_rows(program, &rows));
    row_set_free(&rows);
    return comm_agree(comm, ok);
}

typedef void row_visitor(struct row row, int64_t number, void *user);

static void visit_other_rows(const struct problem *problem, const struct row_numbers *list,
                             row_visitor *visit, void *user) {
    int64_t next = 0;
    for (struct row_cursor at = {.store = &problem->own}; store_next(&at);) {
        while (next < list->count && list->rows[next] < at.number)
            next++;
        if (next == list->count || list->rows[next] != at.number)
            visit(at.row, at.number, user);
    }
}

struct product {
    double value, magnitude, row_size; /* a'x, |a|'|x| and the sum of |a| */
};

static struct product multiply(struct row row, const double *x) {
    struct product product = {0};
    for (int64_t k = 0; k < row.count; k++) {
        double term = row.values[k] * x[row_column(row, k)];
        product.value += term;
        product.magnitude += fabs(term);
        product.row_size += fabs(row.values[k]);
    }
    return product;
}

struct worst_rows {
    struct listed_trial trial;
    struct ranked *items; /* room for twice `most` */
    int64_t count, most;
};

static void keep_worst(struct worst_rows *found) {
    if (found->count > found->most)
        ranking_select(found->items, found->count, found->most);
    found->count = smaller(found->count, found->most);
}

static void note_violation(struct row row, int64_t number, void *user) {
    struct worst_rows *found = user;
    struct listed_trial trial = found->trial;
    struct product product = multiply(row, trial.vector);
    double lower = row.lower, upper = row.upper;
    if (trial.is_ray) {
        lower = isfinite(lower) ? 0 : lower;
        upper = isfinite(upper) ? 0 : upper;
    }
    double violation = fmax(lower - product.value, product.value - upper);
    if (!(violation > trial.tolerance * (!trial.is_ray + product.magnitude)))
        return;
    found->items[found->count++] =
        (struct ranked){.key = -violation / product.row_size, .id = number};
    if (found->count == 2 * found->most)
        keep_worst(found);
}

static bool add_worst(const struct comm *comm, struct worst_rows *found, struct row_numbers *list) {
    int64_t total = found->count;
    TRY(comm_sum_counts(comm, &total, 1) &&
        comm_collect(comm, found->items, found->count, sizeof *found->items));
    found->count = total;
    if (comm->rank == 0)
        keep_worst(found);
    int64_t added = smaller(total, found->most);
    TRY(comm_broadcast(comm, found->items, added, sizeof *found->items));
    TRY(comm_agree(comm, array_reserve(&list->rows, &list->capacity, list->count + added + 1,
                                       sizeof *list->rows, comm->error)));
    for (int64_t k = 0; k < added; k++)
        list->rows[list->count++] = found->items[k].id;
    qsort(list->rows, (size_t)list->count, sizeof *list->rows, compare_counts);
    return true;
}

bool listed_add_violated(const struct comm *comm, const struct problem *problem,
                         struct listed_trial trial, int64_t most, struct row_numbers *list) {
    struct arena arena = {.error = comm->error};
    int64_t room = most * (comm->rank == 0 ? comm->size + 1 : 2);
    struct worst_rows found = {trial, arena_allocate(&arena, room, sizeof *found.items), 0, most};
    bool ok = comm_agree(comm, found.items != NULL);
    if (ok) {
        visit_other_rows(problem, list, note_violation, &found);
        keep_worst(&found);
        ok = add_worst(comm, &found, list);
    }
    arena_free(&arena);
    return ok;
}

struct ratio_tests {
    const double *x, *directions;
    int64_t count, n;
    double *steps, *largest; /* the largest entry of each direction */
};

/* Most rows are too far away for the steps found so far, and need no product with the direction. */
static void test_row(struct row row, int64_t number, void *user) {
    const struct ratio_tests *tests = user;
    (void)number;
    struct product at = multiply(row, tests->x);
    double above = fmax(row.upper - at.value, 0);
    double below = fmax(at.value - row.lower, 0);
    double distance = fmin(above, below) / at.row_size;
    for (int64_t k = 0; k < tests->count; k++) {
        double *steps = tests->steps + 2 * k;
        if (distance > 2 * tests->largest[k] * worst(steps[0], steps[1]))
            continue;
        struct product rate = multiply(row, tests->directions + k * tests->n);
        if (fabs(rate.value) <= smallest_rate * rate.magnitude)
            continue;
        steps[0] = fmin(steps[0], (rate.value > 0 ? below : above) / fabs(rate.value));
        steps[1] = fmin(steps[1], (rate.value > 0 ? above : below) / fabs(rate.value));
    }
}

bool listed_shorten_steps(const struct comm *comm, const struct problem *problem,
                          const struct row_numbers *list, const double *x, int64_t count,
                          const double *directions, double *steps) {
    struct arena arena = {.error = comm->error};
    struct ratio_tests tests = {
        x, directions, count, problem->columns, steps, arena_vector(&arena, count)};
    bool ok = comm_agree(comm, tests.largest != NULL);
    for (int64_t k = 0; ok && k < count; k++)
        tests.largest[k] = vector_largest(problem->columns, directions + k * problem->columns);
    if (ok)
        visit_other_rows(problem, list, test_row, &tests);
    arena_free(&arena);
    vector_scale(2 * count, -1, steps);
    ok = ok && comm_max(comm, steps, 2 * count);
    vector_scale(2 * count, -1, steps);
    return ok;
}
