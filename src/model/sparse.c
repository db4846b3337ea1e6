#include "model/sparse.h"

success sparse_create(struct sparse *matrix, int64_t lines, int64_t width, int64_t capacity,
                      struct arena *arena) {
    *matrix = (struct sparse){lines, width, arena_allocate(arena, lines + 1, sizeof(int64_t)),
                              arena_allocate(arena, capacity, sizeof(int32_t)),
                              arena_vector(arena, capacity)};
    return matrix->starts && matrix->indices && matrix->values;
}

success sparse_from_entries(struct sparse *matrix, int64_t lines, int64_t width,
                            const struct entries *entries, struct arena *arena) {
    TRY(sparse_create(matrix, lines, width, entries->count, arena));
    for (int64_t i = 0, k = 0; i < lines; matrix->starts[++i] = k)
        for (; k < entries->count && entries->items[k].row == i; k++) {
            matrix->indices[k] = (int32_t)entries->items[k].column;
            matrix->values[k] = entries->items[k].value;
        }
    return OK;
}

/* On entry, starts[i] is where line i ends. */
static void merge_repeats(struct sparse *matrix) {
    int64_t kept = 0, k = 0;
    for (int64_t i = 0; i < matrix->lines; i++) {
        int64_t end = matrix->starts[i];
        matrix->starts[i] = kept;
        while (k < end) {
            int32_t index = matrix->indices[k];
            double sum = matrix->values[k++];
            while (k < end && matrix->indices[k] == index)
                sum += matrix->values[k++];
            matrix->indices[kept] = index;
            matrix->values[kept] = sum;
            kept += sum != 0;
        }
    }
    matrix->starts[matrix->lines] = kept;
}

success sparse_transpose(const struct sparse *matrix, struct sparse *result, struct arena *arena) {
    TRY(sparse_create(result, matrix->width, matrix->lines, sparse_count(matrix), arena));
    for (int64_t k = 0; k < sparse_count(matrix); k++)
        result->starts[matrix->indices[k] + 1]++;
    for (int64_t j = 0; j < result->lines; j++)
        result->starts[j + 1] += result->starts[j];
    for (int64_t i = 0; i < matrix->lines; i++)
        for (int64_t k = matrix->starts[i]; k < matrix->starts[i + 1]; k++) {
            int64_t place = result->starts[matrix->indices[k]]++;
            result->indices[place] = (int32_t)i;
            result->values[place] = matrix->values[k];
        }
    merge_repeats(result);
    return OK;
}
