/* The seam for rows: a source that the library has never heard of serves every part of it. */
#include "testing.h"

#include "api/handles.h"
#include "distributed/gather.h"
#include "distributed/validation.h"
#include "rows/source/source.h"

enum { TANGENTS = 40000 };

/* Row i is the tangent cos(t) x + sin(t) y <= 1 of the unit circle, and is made when asked for. */
static void tangent_row(const struct row_block *block, int64_t i, struct row *row) {
    static double entries[2];
    double angle = 2 * M_PI * (double)(block->first + i) / TANGENTS;
    entries[0] = cos(angle);
    entries[1] = sin(angle);
    *row = (struct row){2, NULL, entries, row->lower, row->upper};
}

static void multiply_tangents(const struct row_block *block, kernel_function *dense,
                              const struct operands *operands, struct batch *batch) {
    (void)dense;
    for (int64_t k = 0; k < batch->count; k++) {
        struct row row = {0};
        tangent_row(block, batch->rows[k], &row);
        batch->first[k] = row_dot(row, operands->first);
        batch->second[k] = operands->second ? row_dot(row, operands->second) : 0;
        batch->squared_norm[k] = 0;
        for (int j = 0; operands->second && j < 2; j++)
            batch->squared_norm[k] += pow(row.values[j] * operands->scale[j], 2);
    }
}

/* The tangent at 45 degrees is among the rows, so the least of -x - y is -sqrt(2). */
TEST(a_new_source_needs_no_change_elsewhere) {
    static const struct row_source tangents = {.row = tangent_row, .multiply = multiply_tangents};
    static const char *const methods[] = {"cycle", "sqp", "interior-point", "simplex"};
    const double one = 1;
    struct row_block block = {&tangents, TANGENTS, .lower = lower_limits(NULL), .upper = {&one, 0}};
    wedge_context *context = NULL;
    wedge_problem *problem = NULL;
    REQUIRE(wedge_context_create(MPI_COMM_WORLD, &context) == WEDGE_OK);
    REQUIRE(wedge_problem_create(context, 2, &problem) == WEDGE_OK);
    REQUIRE(distributed_add_block(&context->comm, &problem->problem, &block));
    REQUIRE(problem_set_linear(&problem->problem, (double[]){-1, -1}, 0));
    for (int64_t k = 0; k < COUNT_OF(methods); k++) {
        wedge_solution *solution = NULL;
        REQUIRE(options_set(&context->options, OPTION_METHOD, methods[k], &context->error));
        REQUIRE(wedge_solve(problem, NULL, &solution) == WEDGE_OK);
        assert_int_equal(solution->solution.summary.status, WEDGE_OPTIMAL);
        REQUIRE_NEAR(solution->solution.summary.objective, -sqrt(2), 1e-7);
        wedge_solution_free(solution);
    }
    wedge_problem_free(problem);
    wedge_context_free(context);
}

static void add_block(struct row_store *store, struct row_block block, int64_t first) {
    block.first = first;
    block.width = 4;
    REQUIRE(store_prepare(store, &block, &(struct error){0}));
    store_add(store, &block);
}

TEST(a_row_is_found_only_in_its_own_block) {
    const double values[8] = {0}, limits[] = {1, 2, 3, 6, 7};
    struct row_store store = {0};
    struct row row;
    assert_false(store_find(&store, 0, &row));
    add_block(&store, dense_block(2, values, NULL, limits), 1);
    add_block(&store, dense_block(1, values, NULL, limits + 2), 3);
    add_block(&store, dense_block(2, values, NULL, limits + 3), 6);
    for (int64_t number = 0; number < 9; number++) {
        bool is_own = number % 4 != 0 && number != 5;
        assert_int_equal(store_find(&store, number, &row), is_own);
        REQUIRE(!is_own || row.upper == (double)number);
    }
    for (struct row_cursor at = {.store = &store}; store_next(&at);)
        REQUIRE(limits[at.own] == (double)at.number);
    struct row_cursor at = {&store, .omitted = (bool[]){true, true, true, false, true}};
    REQUIRE(store_next(&at) && at.own == 3 && at.number == 6 && at.row.upper == 6);
    assert_false(store_next(&at));
    store_free(&store);
}

TEST(gathered_rows_are_sorted_and_cut_to_the_columns_asked_for) {
    const int64_t starts[] = {0, 6}, numbers[] = {1, 0};
    const int32_t columns[] = {3, 1, 0, 2, 1, 2};
    const double values[] = {7, 2, 9, 4, 3, -4}, dense[] = {1, 0, 6, 8};
    struct problem problem = {0};
    struct row_set rows = row_set_empty(4, &(struct error){0});
    add_block(&problem.own, csr_block(1, starts, columns, values, NULL, NULL), 0);
    add_block(&problem.own, dense_block(1, dense, NULL, NULL), 1);
    REQUIRE(gather_rows(NULL, &problem, (struct row_request){2, 0, numbers, {1, 3}}, &rows));
    assert_memory_equal(rows.matrix.starts, ((int64_t[]){0, 2, 4}), 3 * sizeof(int64_t));
    assert_memory_equal(rows.matrix.indices, ((int32_t[]){2, 3, 1, 3}), 4 * sizeof(int32_t));
    assert_memory_equal(rows.matrix.values, ((double[]){6, 8, 5, 7}), 4 * sizeof(double));
    row_set_free(&rows);
    store_free(&problem.own);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_source_needs_no_change_elsewhere),
        cmocka_unit_test(a_row_is_found_only_in_its_own_block),
        cmocka_unit_test(gathered_rows_are_sorted_and_cut_to_the_columns_asked_for),
    };
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    if (MPI_Init(&argc, &argv) != MPI_SUCCESS)
        return 1;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return MPI_Finalize() != MPI_SUCCESS || failures != 0;
}
