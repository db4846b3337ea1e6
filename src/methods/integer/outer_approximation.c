#include "methods/integer/outer_approximation.h"

#include "core/vector.h"

#include <inttypes.h>
#include <stdlib.h>

/* The variables that Q couples are factored as one dense block. */
enum { LARGEST_BLOCK = 2000 };

struct hessian_block {
    int64_t size;
    int32_t *columns;
    double *matrix, *cost, *diagonal, *form;
};

/* The variables that Q joins to `first`. `place` gives their positions, and is -1 until then. */
static void find_block(const struct sparse *quadratic, int32_t first, int32_t *place,
                       struct hessian_block *block) {
    block->size = 1;
    block->columns[0] = first;
    place[first] = 0;
    for (int64_t next = 0; next < block->size; next++) {
        struct row row = row_of(quadratic, block->columns[next], 0, 0);
        for (int64_t k = 0; k < row.count; k++)
            if (place[row.columns[k]] < 0) {
                place[row.columns[k]] = (int32_t)block->size;
                block->columns[block->size++] = row.columns[k];
            }
    }
}

/* The largest diagonal entry that is not rounding; -1 if there is none. */
static int64_t choose_pivot(const struct hessian_block *block) {
    int64_t best = -1;
    double largest = 0;
    for (int64_t p = 0; p < block->size; p++) {
        double pivot = block->matrix[p * block->size + p];
        if (pivot > UPDATE_ROUNDING * block->diagonal[p] && pivot > largest) {
            largest = pivot;
            best = p;
        }
    }
    return best;
}

static success take_square(struct outer_approximation *outer, struct hessian_block *block,
                           int64_t p) {
    int64_t size = block->size;
    double weight = block->matrix[p * size + p], slope = block->cost[p];
    for (int64_t q = 0; q < size; q++) {
        double entry = block->matrix[p * size + q];
        bool is_rounding =
            q != p && entry * entry <= SQUARE_ROUNDING * block->diagonal[p] * block->diagonal[q];
        block->form[q] = is_rounding ? 0 : entry / weight;
    }
    for (int64_t q = 0; q < size; q++) {
        double *row = block->matrix + q * size;
        if (block->form[q] != 0)
            vector_step(size, row, -weight * block->form[q], block->form, row);
        block->cost[q] -= slope * block->form[q];
        row[p] = 0;
    }
    TRY(array_reserve(&outer->items, &outer->capacity, outer->count + 1, sizeof(struct square),
                      outer->forms.error));
    outer->items[outer->count++] = (struct square){.weight = weight, .centre = -slope / weight};
    return row_set_add(&outer->forms, (struct row){size, block->columns, block->form, 0, 0});
}

static success factor_block(struct outer_approximation *outer, const struct program *source,
                            const int32_t *place, struct hessian_block *block) {
    int64_t size = block->size;
    if (size > LARGEST_BLOCK)
        return FAIL(outer->forms.error, WEDGE_ERROR_UNSUPPORTED,
                    "too large: with integer variables, Q may couple up to %d variables, not "
                    "%" PRId64 "; --relax ignores integrality",
                    LARGEST_BLOCK, size);
    struct arena arena = {.error = outer->forms.error};
    block->matrix = arena_matrix(&arena, size, size);
    block->cost = arena_vector(&arena, size);
    block->diagonal = arena_vector(&arena, size);
    block->form = arena_vector(&arena, size);
    success ok = arena_ok(&arena);
    for (int64_t p = 0; ok && p < size; p++) {
        struct row row = row_of(&source->quadratic, block->columns[p], 0, 0);
        for (int64_t k = 0; k < row.count; k++)
            block->matrix[p * size + place[row.columns[k]]] = row.values[k];
        block->diagonal[p] = fabs(block->matrix[p * size + p]);
        block->cost[p] = source->cost[block->columns[p]];
    }
    for (int64_t p = ok ? choose_pivot(block) : -1; ok && p >= 0; p = choose_pivot(block))
        ok = take_square(outer, block, p);
    arena_free(&arena);
    return ok;
}

static success factor(struct outer_approximation *outer, const struct program *source) {
    struct arena arena = {.error = outer->forms.error};
    int32_t *place = arena_allocate(&arena, source->columns, sizeof *place);
    struct hessian_block block = {.columns =
                                      arena_allocate(&arena, source->columns, sizeof(int32_t))};
    success ok = arena_ok(&arena);
    for (int64_t j = 0; ok && j < source->columns; j++)
        place[j] = -1;
    for (int32_t j = 0; ok && j < source->columns; j++)
        if (place[j] < 0 && source->quadratic.starts[j + 1] > source->quadratic.starts[j]) {
            find_block(&source->quadratic, j, place, &block);
            ok = factor_block(outer, source, place, &block);
        }
    arena_free(&arena);
    return ok;
}

/* The line through the parabola at `left` and `right`, which are the same for a tangent. */
static success add_line(const struct square *square, double at, struct row_set *rows) {
    double left = square->is_integer ? floor(at) : at, right = left + square->is_integer;
    return row_set_add(rows, (struct row){2, (int32_t[]){square->base, square->height},
                                          (double[]){0.5 * (left + right), -1}, -INFINITY,
                                          0.5 * left * right});
}

/* Adds l'x - u = 0. */
static success add_definition(struct row form, int32_t base, struct row_set *rows) {
    struct arena arena = {.error = rows->error};
    int32_t *columns = arena_allocate(&arena, form.count + 1, sizeof *columns);
    double *values = arena_vector(&arena, form.count + 1);
    success ok = arena_ok(&arena);
    for (int64_t k = 0; ok && k <= form.count; k++) {
        columns[k] = k < form.count ? form.columns[k] : base;
        values[k] = k < form.count ? form.values[k] : -1;
    }
    ok = ok && row_set_add(rows, (struct row){form.count + 1, columns, values, 0, 0});
    arena_free(&arena);
    return ok;
}

/* The first two tangents, on either side of the centre, keep a strictly convex objective bounded.
 */
static success add_square(struct square *square, struct row form, int32_t *next,
                          struct program *linear, struct row_set *rows) {
    square->base = form.count == 1 ? form.columns[0] : (*next)++;
    square->height = (*next)++;
    square->is_integer = linear->integer[square->base];
    linear->cost[square->height] = square->weight;
    linear->upper[square->height] = INFINITY;
    double least = 0, most = 0;
    for (int64_t k = 0; k < form.count; k++) {
        double a = form.values[k];
        least += a * (a > 0 ? linear->lower : linear->upper)[form.columns[k]];
        most += a * (a > 0 ? linear->upper : linear->lower)[form.columns[k]];
    }
    if (form.count > 1) {
        linear->lower[square->base] = -INFINITY;
        linear->upper[square->base] = INFINITY;
        TRY(add_definition(form, square->base, rows));
    }
    double centre = fmin(fmax(square->centre, least), most), reach = 1 + 0.01 * fabs(centre);
    return fabs(centre) > LARGEST_FIXING || (add_line(square, fmax(centre - reach, least), rows) &&
                                             add_line(square, fmin(centre + reach, most), rows));
}

success outer_create(struct outer_approximation *outer, const struct program *source,
                     struct program *linear, struct error *error) {
    *outer = (struct outer_approximation){.forms = row_set_empty(source->columns, error)};
    *linear = (struct program){0};
    TRY(factor(outer, source));
    int64_t columns = source->columns;
    for (int64_t k = 0; k < outer->count; k++)
        columns += row_set_at(&outer->forms, k).count == 1 ? 1 : 2;
    struct row_set rows = row_set_empty(columns, error);
    success ok =
        program_allocate(linear, columns, source, error) && row_set_add_program(&rows, source);
    int32_t next = (int32_t)source->columns;
    for (int64_t k = 0; ok && k < outer->count; k++)
        ok = add_square(&outer->items[k], row_set_at(&outer->forms, k), &next, linear, &rows);
    ok = ok && program_set_rows(linear, &rows);
    row_set_free(&rows);
    return ok;
}

void outer_free(struct outer_approximation *outer) {
    free(outer->items);
    row_set_free(&outer->forms);
}

void outer_complete(const struct outer_approximation *outer, double *x) {
    for (int64_t k = 0; k < outer->count; k++) {
        double u = sparse_dot(&outer->forms.matrix, k, x);
        x[outer->items[k].base] = u;
        x[outer->items[k].height] = 0.5 * u * u;
    }
}

static double shortfall(const struct square *square, const double *x) {
    double u = x[square->base], fraction = square->is_integer ? u - floor(u) : 0;
    return square->weight * (0.5 * (u * u + fraction * (1 - fraction)) - x[square->height]);
}

success outer_cut_point(const struct outer_approximation *outer, const double *x, double allowance,
                        struct row_set *rows) {
    double total = 0;
    for (int64_t k = 0; k < outer->count; k++)
        total += fmax(shortfall(&outer->items[k], x), 0);
    for (int64_t k = 0; total > allowance && k < outer->count; k++) {
        const struct square *square = &outer->items[k];
        if (shortfall(square, x) > 0.9 * total / (double)outer->count)
            TRY(add_line(square, x[square->base], rows));
    }
    return OK;
}

success outer_cut_ray(const struct outer_approximation *outer, const struct program *linear,
                      const double *ray, struct row_set *rows) {
    int64_t n = outer->forms.matrix.width;
    double noise = RAY_NOISE * vector_largest(n, ray), curvature = 0;
    for (int64_t k = 0; k < outer->count; k++) {
        double rate = ray[outer->items[k].base];
        curvature += fabs(rate) > noise ? outer->items[k].weight * rate * rate : 0;
    }
    for (int64_t k = 0; k < outer->count; k++) {
        const struct square *square = &outer->items[k];
        double rate = ray[square->base];
        if (fabs(rate) > noise) {
            double turn = -vector_dot(n, linear->cost, ray) / curvature;
            TRY(add_line(square, 2 * turn * rate + copysign(1, rate), rows));
        }
    }
    return OK;
}
