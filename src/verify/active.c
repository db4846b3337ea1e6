#include "verify/active.h"

#include "core/vector.h"
#include "distributed/gather.h"

/* Of the linear rows, twice the number of variables and this many more are kept. */
enum { SPARE_ROWS = 1000 };

struct finds {
    struct active_item *items;
    int64_t count, room; /* the count goes on past the room */
};

static int64_t normal_width(const struct problem *problem) {
    return problem->columns <= DENSE_TEST_LIMIT ? problem->columns : 0;
}

/* Also sets the item's side. */
static bool is_active(const struct active_query *query, struct active_item *item, double value,
                      double lower, double upper, double scale) {
    double below = fabs(value - lower) / scale, above = fabs(value - upper) / scale;
    bool is_equality = (upper - lower) / scale <= query->tolerance;
    item->side = is_equality ? BOTH_SIDES : below < above ? LOWER_SIDE : UPPER_SIDE;
    return fmin(below, above) <= (item->multiplier != 0 ? query->reach : query->tolerance);
}

static void consider_row(const struct active_query *query, struct row row, int64_t number,
                         double multiplier, struct finds *finds) {
    const double *x = query->solution->x;
    struct active_item item = {.index = number, .multiplier = multiplier};
    if (is_active(query, &item, row_dot(row, x), row.lower, row.upper, 1 + row_magnitude(row, x)) &&
        finds->count++ < finds->room)
        finds->items[finds->count - 1] = item;
}

static void find_binding_rows(const struct active_query *query, struct finds *finds) {
    const struct solution *solution = query->solution;
    struct row row;
    for (int64_t k = 0; k < solution->binding_count; k++)
        if (store_find(&query->problem->own, solution->binding_rows[k], &row))
            consider_row(query, row, solution->binding_rows[k], solution->multipliers[k], finds);
}

/* The norms bound |a|'|x|, which spares nearly every row a second look. */
static void find_other_rows(const struct active_query *query, const double *ones,
                            struct finds *finds) {
    const double *x = query->solution->x;
    double length = vector_norm(query->problem->columns, x);
    struct batch batch;
    for (batch_begin(&batch, &query->problem->own, sample_subset(0)); batch_next(&batch);) {
        batch_multiply(&batch, query->kernel, &(struct operands){x, x, ones});
        for (int64_t k = 0; k < batch.count; k++) {
            double near = 2 * query->tolerance * (1 + length * sqrt(batch.squared_norm[k]));
            int64_t number = batch.base + batch.rows[k];
            if ((fabs(batch.first[k] - batch.lower[k]) <= near ||
                 fabs(batch.first[k] - batch.upper[k]) <= near) &&
                solution_multiplier(query->solution, number) == 0)
                consider_row(query, batch_row(&batch, k), number, 0, finds);
        }
    }
}

/* Appends the first of the ranks' finds to the set, on every rank, as far as there is room. */
static success collect(struct active_set *active, const struct comm *comm,
                       const struct finds *finds) {
    int64_t first = 0, total = 0;
    TRY(comm_number(comm, finds->count, &first, &total));
    int64_t kept = smaller(total, finds->room - active->count);
    int64_t own = smaller(finds->count, larger(kept - first, 0));
    struct active_item *items = active->items + active->count;
    memcpy(items, finds->items, (size_t)own * sizeof *items);
    active->count += kept;
    active->row_count += total;
    return comm_collect(comm, items, own, sizeof *items) &&
           comm_broadcast(comm, items, kept, sizeof *items);
}

static success gather_normals(struct active_set *active, const struct comm *comm,
                              const struct problem *problem, struct arena *arena) {
    int64_t n = problem->columns, *numbers = arena_allocate(arena, active->count, sizeof *numbers);
    double *normals = arena_matrix(arena, comm->rank == 0 ? active->count : 0, n);
    TRY(comm_agree(comm, numbers && normals));
    for (int64_t k = 0; k < active->count; k++)
        numbers[k] = active->items[k].index;
    struct row_set rows = row_set_empty(n, comm->error);
    success ok =
        gather_rows(comm, problem, (struct row_request){active->count, 0, numbers, {0, n}}, &rows);
    for (int64_t k = 0; k < row_set_count(&rows); k++) {
        active->items[k].normal = normals + k * n;
        row_expand(row_set_at(&rows, k), n, normals + k * n);
    }
    row_set_free(&rows);
    return comm_agree(comm, ok);
}

static success add_nonlinear_rows(struct active_set *active, const struct active_query *query,
                                  struct arena *arena) {
    const struct problem *problem = query->problem;
    struct nonlinear_rows *rows = query->nonlinear;
    for (int64_t i = 0; i < problem->nonlinear_count; i++) {
        struct active_item item = {.index = problem->rows + i, .multiplier = rows->multipliers[i]};
        if (!is_active(query, &item, rows->values[i], problem->nonlinear[i].lower,
                       problem->nonlinear[i].upper, rows->scales[i]))
            continue;
        item.is_flat = nonlinear_row_is_flat(rows, i, query->tolerance);
        if (normal_width(problem) > 0) {
            item.normal = arena_vector(arena, problem->columns);
            TRY(item.normal);
            sparse_add_line(&rows->constraints.jacobian, i, 1, item.normal);
        }
        active->items[active->count++] = item;
        active->row_count++;
    }
    return OK;
}

static success add_bounds(struct active_set *active, const struct active_query *query,
                          struct arena *arena) {
    const struct problem *problem = query->problem;
    const double *x = query->solution->x;
    for (int64_t j = 0; j < problem->columns; j++) {
        struct active_item item = {
            .index = j, .is_bound = true, .multiplier = query->solution->z[j]};
        bool is_fixed = query->fixes_integers && problem->integer[j];
        if (!is_active(query, &item, x[j], is_fixed ? x[j] : problem->lower[j],
                       is_fixed ? x[j] : problem->upper[j], 1 + fabs(x[j])))
            continue;
        if (normal_width(problem) > 0) {
            item.normal = arena_vector(arena, problem->columns);
            TRY(item.normal);
            item.normal[j] = 1;
        }
        active->items[active->count++] = item;
        active->bound_count++;
    }
    return OK;
}

success active_set_gather(struct active_set *active, const struct comm *comm,
                          const struct active_query *query, struct arena *arena) {
    const struct problem *problem = query->problem;
    int64_t n = problem->columns, room = 2 * normal_width(problem) + SPARE_ROWS;
    *active = (struct active_set){
        .items = arena_allocate(arena, room + problem->nonlinear_count + n, sizeof *active->items)};
    struct finds finds = {arena_allocate(arena, room, sizeof *finds.items), 0, room};

    double *ones = arena_vector(arena, n);
    TRY(comm_agree(comm, arena_ok(arena)));
    vector_fill(n, 1, ones);

    find_binding_rows(query, &finds);
    TRY(collect(active, comm, &finds));
    finds.count = 0;
    find_other_rows(query, ones, &finds);
    TRY(collect(active, comm, &finds));
    TRY(normal_width(problem) == 0 || gather_normals(active, comm, problem, arena));
    return comm_agree(comm, comm->rank != 0 || (add_nonlinear_rows(active, query, arena) &&
                                                add_bounds(active, query, arena)));
}
