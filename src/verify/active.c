#include "verify/active.h"

#include "core/vector.h"
#include "verify/kkt_sums.h"

/* Of the linear rows, twice the number of variables and this many more are kept. */
enum { SPARE_ROWS = 1000 };

/* A row travels as these numbers and then its coefficients. */
enum { INDEX, SIDE, MULTIPLIER, HEADER };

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

static void consider_row(const struct active_query *query, const struct row_block *block, int64_t i,
                         double multiplier, struct finds *finds) {
    const double *x = query->solution->x;
    struct active_item item = {.index = block->first + i, .multiplier = multiplier};
    struct row_view view = row_view(block, i);
    double value = 0;
    for (int64_t k = 0; k < view.count; k++)
        value += view.values[k] * x[view_column(view, k)];
    if (is_active(query, &item, value, row_lower(block, i), row_upper(block, i),
                  1 + row_magnitude(block, i, x)) &&
        finds->count++ < finds->room)
        finds->items[finds->count - 1] = item;
}

static void find_binding_rows(const struct active_query *query, struct finds *finds) {
    const struct solution *solution = query->solution;
    for (int64_t k = 0; k < solution->binding_count; k++) {
        int64_t row = solution->binding_rows[k];
        const struct row_block *block = problem_find_block(query->problem, row);
        if (block)
            consider_row(query, block, row - block->first, solution->multipliers[k], finds);
    }
}

/* The norms bound |a|.|x|, which spares nearly every row a second look. */
static void find_other_rows(const struct active_query *query, const struct row_block *block,
                            const double *ones, struct batch *batch, struct finds *finds) {
    const double *x = query->solution->x;
    double length = vector_norm(block->width, x);
    for (int64_t first = 0; first < block->count; first += BATCH_ROWS) {
        batch_take_rows(batch, block, first);
        kernel_run(query->kernel, block, &(struct operands){x, x, ones}, batch);
        for (int64_t k = 0, i = first; k < batch->count; k++, i++) {
            double near = 2 * query->tolerance * (1 + length * sqrt(batch->squared_norm[k]));
            if ((fabs(batch->first[k] - row_lower(block, i)) <= near ||
                 fabs(batch->first[k] - row_upper(block, i)) <= near) &&
                solution_multiplier(query->solution, block->first + i) == 0)
                consider_row(query, block, i, 0, finds);
        }
    }
}

/* Each rank writes its rows into their own places of a zeroed table, so a sum collects them. */
static bool collect(struct active_set *active, const struct comm *comm,
                    const struct problem *problem, const struct finds *finds, struct arena *arena) {
    int64_t first = 0, total = 0, width = normal_width(problem), stride = HEADER + width;
    TRY(comm_number(comm, finds->count, &first, &total));
    int64_t kept = smaller(total, finds->room - active->count);
    double *table = arena_matrix(arena, kept, stride);
    TRY(comm_agree(comm, arena_ok(arena)));
    for (int64_t k = 0; k < finds->count && first + k < kept; k++) {
        const struct active_item *item = &finds->items[k];
        const struct row_block *block = problem_find_block(problem, item->index);
        double *line = table + (first + k) * stride;
        line[INDEX] = (double)item->index;
        line[SIDE] = item->side;
        line[MULTIPLIER] = item->multiplier;
        if (width > 0)
            row_expand(block, item->index - block->first, line + HEADER);
    }
    TRY(comm_sum(comm, table, kept * stride));
    for (double *line = table; line < table + kept * stride; line += stride)
        active->items[active->count++] =
            (struct active_item){.index = (int64_t)line[INDEX],
                                 .side = (enum active_side)(int)line[SIDE],
                                 .multiplier = line[MULTIPLIER],
                                 .normal = width > 0 ? line + HEADER : NULL};
    active->row_count += total;
    return true;
}

static bool add_nonlinear_rows(struct active_set *active, const struct active_query *query,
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
    return true;
}

static bool add_bounds(struct active_set *active, const struct active_query *query,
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
    return true;
}

bool active_set_gather(struct active_set *active, const struct comm *comm,
                       const struct active_query *query, struct arena *arena) {
    const struct problem *problem = query->problem;
    int64_t n = problem->columns, room = 2 * normal_width(problem) + SPARE_ROWS;
    *active = (struct active_set){
        .items = arena_allocate(arena, room + problem->nonlinear_count + n, sizeof *active->items)};
    struct finds finds = {arena_allocate(arena, room, sizeof *finds.items), 0, room};
    struct batch *batch = arena_allocate(arena, 1, sizeof *batch);
    double *ones = arena_vector(arena, n);
    TRY(comm_agree(comm, arena_ok(arena)));
    vector_fill(n, 1, ones);

    find_binding_rows(query, &finds);
    TRY(collect(active, comm, problem, &finds, arena));
    finds.count = 0;
    for (int64_t b = 0; b < problem->block_count; b++)
        find_other_rows(query, &problem->blocks[b], ones, batch, &finds);
    TRY(collect(active, comm, problem, &finds, arena));
    return comm_agree(comm, comm->rank != 0 || (add_nonlinear_rows(active, query, arena) &&
                                                add_bounds(active, query, arena)));
}
