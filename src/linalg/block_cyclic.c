#include "linalg/block_cyclic.h"

#include "core/vector.h"

/* ScaLAPACK comes without a header. The last argument of each is the length of its string. */
void pdpotrf_(const char *triangle, const int *n, double *a, const int *row, const int *column,
              const int *descriptor, int *info, size_t length);
void pdpotrs_(const char *triangle, const int *n, const int *sides, const double *a, const int *row,
              const int *column, const int *descriptor, double *b, const int *b_row,
              const int *b_column, const int *b_descriptor, int *info, size_t length);

enum { BLOCK = 64, DENSE_DESCRIPTOR = 1 };
_Static_assert(PANEL_WIDTH % BLOCK == 0, "a panel holds whole blocks");

static const int one = 1;

/* How many of the first `count` indices belong to one of the `places` along a side of the grid. */
static int64_t owned(int64_t count, int place, int places) {
    int64_t round = (int64_t)BLOCK * places;
    return count / round * BLOCK +
           smaller(BLOCK, larger(0, count % round - (int64_t)place * BLOCK));
}

static int64_t global_index(int64_t local, int place, int places) {
    return (local / BLOCK * places + place) * BLOCK + local % BLOCK;
}

static void describe(const struct block_cyclic *matrix, int columns, int *descriptor) {
    int fields[] = {DENSE_DESCRIPTOR,
                    matrix->grid.context,
                    matrix->order,
                    columns,
                    BLOCK,
                    BLOCK,
                    0,
                    0,
                    (int)larger(1, matrix->local_rows)};
    memcpy(descriptor, fields, sizeof fields);
}

static success allocate(struct block_cyclic *matrix, struct arena *arena) {
    const struct comm *comm = matrix->grid.comm;
    double entries = (double)matrix->local_rows * matrix->local_columns;
    if (entries > INT32_MAX) /* ScaLAPACK's offsets are ints */
        return FAIL(arena->error, WEDGE_ERROR_UNSUPPORTED,
                    "too large: a dense matrix of order %d needs more than %d ranks", matrix->order,
                    comm->size);
    TRY(memory_check_fits(entries * sizeof(double) * comm->neighbours, "the dense factor",
                          arena->error));
    matrix->entries = arena_matrix(arena, matrix->local_rows, matrix->local_columns);
    matrix->vector = arena_vector(arena, matrix->local_rows);
    matrix->parts = arena_matrix(arena, matrix->order, smaller(matrix->order, PANEL_WIDTH));
    matrix->sums = arena_matrix(arena, matrix->local_rows, smaller(matrix->order, PANEL_WIDTH));
    matrix->counts = arena_allocate(arena, comm->size, sizeof(int));
    return arena_ok(arena);
}

success block_cyclic_create(struct block_cyclic *matrix, const struct comm *comm, int64_t order,
                            struct arena *arena) {
    *matrix = (struct block_cyclic){.order = (int)order};
    const struct grid *grid = &matrix->grid;
    grid_create(&matrix->grid, comm);
    matrix->local_rows = (int)owned(order, grid->row, grid->rows);
    matrix->local_columns = (int)owned(order, grid->column, grid->columns);
    describe(matrix, matrix->order, matrix->descriptor);
    describe(matrix, 1, matrix->vector_descriptor);
    return comm_agree(comm, allocate(matrix, arena));
}

void block_cyclic_free(struct block_cyclic *matrix) {
    grid_free(&matrix->grid);
}

/* Copies one rank's entries of a panel, in the order in which it stores them. Returns how many. */
static int64_t pack_part(const struct block_cyclic *matrix, int rank, int64_t first, int64_t end,
                         const double *panel, double *part) {
    const struct grid *grid = &matrix->grid;
    int row = rank / grid->columns, column = rank % grid->columns;
    int64_t count = 0, height = matrix->order - first;
    int64_t top = owned(first, row, grid->rows), bottom = owned(matrix->order, row, grid->rows);
    for (int64_t j = owned(first, column, grid->columns); j < owned(end, column, grid->columns);
         j++) {
        const double *source = panel + (global_index(j, column, grid->columns) - first) * height;
        for (int64_t i = top; i < bottom; i += BLOCK) {
            int64_t length = smaller(BLOCK, bottom - i);
            vector_copy(length, source + global_index(i, row, grid->rows) - first, part + count);
            count += length;
        }
    }
    return count;
}

success block_cyclic_sum_panel(struct block_cyclic *matrix, int64_t first, const double *panel) {
    const struct grid *grid = &matrix->grid;
    int64_t end = smaller(matrix->order, first + PANEL_WIDTH), packed = 0;
    for (int rank = 0; rank < grid->comm->size; rank++) {
        matrix->counts[rank] =
            (int)pack_part(matrix, rank, first, end, panel, matrix->parts + packed);
        packed += matrix->counts[rank];
    }
    TRY(grid_sum_parts(grid, matrix->parts, matrix->counts, matrix->sums));
    int64_t top = owned(first, grid->row, grid->rows), height = matrix->local_rows - top;
    int64_t left = owned(first, grid->column, grid->columns);
    for (int64_t j = left; j < owned(end, grid->column, grid->columns); j++)
        vector_copy(height, matrix->sums + (j - left) * height,
                    matrix->entries + j * matrix->local_rows + top);
    return OK;
}

bool block_cyclic_factor(struct block_cyclic *matrix) {
    int info = 0;
    pdpotrf_("L", &matrix->order, matrix->entries, &one, &one, matrix->descriptor, &info, 1);
    bool failed = info != 0;
    return comm_any(matrix->grid.comm, &failed) && !failed;
}

/* The vector lies on the grid's first column. */
success block_cyclic_solve(struct block_cyclic *matrix, double *x) {
    const struct grid *grid = &matrix->grid;
    int info = 0, own = grid->column == 0 ? matrix->local_rows : 0;
    for (int i = 0; i < own; i++)
        matrix->vector[i] = x[global_index(i, grid->row, grid->rows)];
    pdpotrs_("L", &matrix->order, &one, matrix->entries, &one, &one, matrix->descriptor,
             matrix->vector, &one, &one, matrix->vector_descriptor, &info, 1);
    vector_fill(matrix->order, 0, x);
    for (int i = 0; i < own; i++)
        x[global_index(i, grid->row, grid->rows)] = matrix->vector[i];
    TRY(comm_sum(grid->comm, x, matrix->order));
    return info == 0 || FAIL(grid->comm->error, WEDGE_ERROR_SYSTEM,
                             "ScaLAPACK's pdpotrs failed with code %d", info);
}
