/* The sparse factors, against products with the matrix itself. */
#include "core/random.h"
#include "linalg/sparse_lu.h"
#include "testing.h"

/* Column j has a large entry in row j modulo the size, and a few smaller ones. */
static struct sparse random_columns(struct random *random, int32_t size, int32_t others,
                                    struct arena *arena) {
    struct sparse loose, by_row, columns;
    REQUIRE(sparse_create(&loose, 3 * size, size, 3 * size * (others + 1), arena));
    int64_t k = 0;
    for (int32_t j = 0; j < 3 * size; loose.starts[++j] = k)
        for (int32_t entry = (int32_t)random_uniform(random, 0, others + 1); entry >= 0; entry--) {
            loose.indices[k] = entry == 0 ? j % size : (int32_t)random_uniform(random, 0, size);
            loose.values[k++] = entry == 0 ? 3 : random_uniform(random, -1, 1);
        }
    REQUIRE(sparse_transpose(&loose, &by_row, arena) && sparse_transpose(&by_row, &columns, arena));
    return columns;
}

static void load_line(const struct sparse *matrix, int32_t line, struct scattered *vector) {
    scattered_clear(vector);
    for (int64_t k = matrix->starts[line]; k < matrix->starts[line + 1]; k++)
        scattered_add(vector, matrix->indices[k], matrix->values[k]);
}

/* B^-1 takes column `place` of B to a unit vector, and row `place` of B^-1 takes B to one. */
static void require_inverse(struct sparse_lu *lu, const struct sparse *matrix,
                            const int32_t *placed, int32_t place, struct scattered *vector) {
    load_line(matrix, placed[place], vector);
    sparse_lu_solve(lu, vector);
    for (int32_t i = 0; i < lu->size; i++)
        REQUIRE_NEAR(vector->values[i], i == place, 1e-9);
    sparse_lu_inverse_row(lu, place, vector);
    for (int32_t i = 0; i < lu->size; i++)
        REQUIRE_NEAR(sparse_dot(matrix, placed[i], vector->values), i == place, 1e-9);
}

static void replace_until_full(uint64_t seed, int32_t size, int32_t others) {
    struct error error = {0};
    struct arena arena = {.error = &error};
    struct random random = random_stream(seed, 0);
    struct sparse matrix = random_columns(&random, size, others, &arena);
    struct scattered column = scattered_create(size, &arena), row = scattered_create(size, &arena);
    int32_t *chosen = arena_allocate(&arena, 2 * size, sizeof *chosen), *placed = chosen + size;
    struct sparse_lu lu, copy;
    REQUIRE(sparse_lu_create(&lu, size, &error) && sparse_lu_create(&copy, size, &error));
    for (int32_t j = 0; j < size; j++)
        chosen[j] = j;
    REQUIRE(sparse_lu_factor(&lu, &matrix, chosen, size, 0.1, placed));
    while (!sparse_lu_is_full(&lu)) {
        int32_t entering = (int32_t)random_uniform(&random, 0, 3 * size), place = 0;
        load_line(&matrix, entering, &column);
        sparse_lu_solve_entering(&lu, &column);
        for (int32_t i = 0; i < size; i++)
            place = fabs(column.values[i]) > fabs(column.values[place]) ? i : place;
        sparse_lu_inverse_row(&lu, place, &row);
        REQUIRE(sparse_lu_update(&lu, place, column.values[place]) && sparse_lu_copy(&lu, &copy));
        placed[place] = entering;
        require_inverse(&copy, &matrix, placed, (int32_t)random_uniform(&random, 0, size), &row);
    }
    sparse_lu_free(&lu);
    sparse_lu_free(&copy);
    arena_free(&arena);
}

TEST(updated_factors_invert_the_matrix) {
    for (uint64_t seed = 0; seed < 5; seed++) {
        replace_until_full(seed, 1, 0);
        replace_until_full(seed, 40, 40);
        replace_until_full(seed, 150, 6);
        replace_until_full(seed, 700, 2);
    }
}

TEST(a_dependent_column_gives_way_to_a_unit_vector) {
    struct error error = {0};
    struct sparse matrix = {3, 3, (int64_t[]){0, 2, 4, 7}, (int32_t[]){0, 1, 1, 2, 0, 1, 2},
                            (double[]){0.1, 0.2, 0.3, 0.7, 0.1, 0.2 + 0.3, 0.7}};
    struct sparse_lu lu;
    int32_t placed[3];
    REQUIRE(sparse_lu_create(&lu, 3, &error));
    REQUIRE(sparse_lu_factor(&lu, &matrix, (int32_t[]){0, 1, 2}, 3, 0.1, placed));
    REQUIRE((placed[0] < 0) + (placed[1] < 0) + (placed[2] < 0) == 1);
    struct scattered row = scattered_create(3, &lu.arena);
    for (int32_t place = 0; place < 3; place++) {
        sparse_lu_inverse_row(&lu, place, &row);
        for (int32_t i = 0; i < 3; i++)
            REQUIRE_NEAR(placed[i] < 0 ? -row.values[i]
                                       : sparse_dot(&matrix, placed[i], row.values),
                         i == place, 1e-13);
    }
    sparse_lu_free(&lu);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(updated_factors_invert_the_matrix),
        cmocka_unit_test(a_dependent_column_gives_way_to_a_unit_vector)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
