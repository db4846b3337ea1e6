#include "testing.h"

#include "core/random.h"
#include "core/vector.h"
#include "rows/source/source.h"
#include "sweep/ratio_test.h"

enum { ROWS = 3000, COLUMNS = 11, NEAREST = 7, BLOCKS = 5 };

static double *draw(struct arena *arena, int64_t count, uint64_t stream, double low, double high) {
    struct random random = random_stream(1, stream);
    double *values = arena_vector(arena, count);
    REQUIRE(values);
    for (int64_t k = 0; k < count; k++)
        values[k] = random_uniform(&random, low, high);
    return values;
}

static void compare_kernels(int64_t n, struct arena *arena) {
    struct row_block block = {.count = 20, .width = n, .values = draw(arena, 20 * n, 0, -1, 1)};
    struct operands operands = {draw(arena, n, 1, -9, 9), draw(arena, n, 2, -1, 1),
                                draw(arena, n, 3, 1, 2)};
    struct batch *batches = arena_allocate(arena, 2, sizeof *batches);
    REQUIRE(batches);
    batches[0] = batches[1] = (struct batch){.count = 4, .rows = {19, 0, 7, 8}};
    kernel_named("portable")(&block, &operands, &batches[0]);
    REQUIRE_NEAR(batches[0].first[1], vector_dot(n, (const double *)block.values, operands.first),
                 1e-13);
    for (int64_t k = 0; kernel_name(k); k++) {
        kernel_named(kernel_name(k))(&block, &operands, &batches[1]);
        assert_memory_equal(&batches[0], &batches[1], sizeof *batches);
    }
}

TEST(all_kernels_give_the_same_bits) {
    struct arena arena = {.error = &(struct error){0}};
    for (int64_t n = 1; n <= 70; n++)
        compare_kernels(n, &arena);
    arena_free(&arena);
}

struct fixture {
    struct error error;
    struct problem problem;
    struct local_sweep local;
};

/* Random rows a.x <= b around the origin, held as blocks that begin at `cuts`. */
static void set_up(struct fixture *fixture, const int64_t *cuts) {
    *fixture = (struct fixture){.problem = {.arena = {.error = &fixture->error}, .rows = ROWS}};
    struct problem *problem = &fixture->problem;
    REQUIRE(problem_set_columns(problem, COLUMNS));
    const double *values = draw(&problem->arena, ROWS * COLUMNS, 4, -1, 1);
    const double *limits = draw(&problem->arena, ROWS, 5, 1, 3);
    for (; *cuts < ROWS; cuts++) {
        struct row_block block =
            dense_block(cuts[1] - cuts[0], values + cuts[0] * COLUMNS, NULL, limits + cuts[0]);
        block.first = cuts[0];
        block.width = COLUMNS;
        REQUIRE(store_prepare(&problem->own, &block, &fixture->error));
        store_add(&problem->own, &block);
    }
    REQUIRE(local_sweep_create(&fixture->local, problem, kernel_named("auto"), NEAREST + BLOCKS,
                               &problem->arena));
}

static const struct sweep_result *sweep_to(struct fixture *fixture, const double *target,
                                           struct subset subset) {
    struct sweep sweep = {
        .subset = subset, .tolerance = 1e-10, .nearest_count = NEAREST, .block_count = BLOCKS};
    sweep.near_radius = subset.kind == ALL_ROWS ? 0.05 : 0;
    vector_copy(COLUMNS, target, fixture->local.target);
    local_sweep_run(&fixture->local, &sweep);
    return fixture->local.collector.result;
}

TEST(a_sweep_finds_the_least_ratios) {
    struct fixture fixture;
    set_up(&fixture, (int64_t[]){0, ROWS});

    const double *target = draw(&fixture.problem.arena, COLUMNS, 6, -2, 2);
    struct ranked expected[ROWS];
    for (struct row_cursor at = {.store = &fixture.problem.own}; store_next(&at);) {
        double rate = row_dot(at.row, target);
        expected[at.number] = (struct ranked){rate > 0 ? at.row.upper / rate : INFINITY, 0,
                                              row_side(at.number, true)};
    }
    ranking_sort(expected, ROWS);
    const struct sweep_result *result = sweep_to(&fixture, target, sample_subset(0));
    for (int k = 0; k < NEAREST; k++) {
        assert_int_equal(result->blockers[k].id, expected[k].id);
        REQUIRE_NEAR(result->blockers[k].key, expected[k].key, 1e-14);
    }
    problem_free(&fixture.problem);
}

/* One rank remembers more targets than it has room for; the other is cut up and starts afresh. */
TEST(neither_skipping_nor_cutting_changes_a_result) {
    struct fixture seasoned, fresh;
    set_up(&seasoned, (int64_t[]){0, ROWS});
    double *target = draw(&seasoned.problem.arena, COLUMNS, 7, -1, 1);
    const struct subset subsets[] = {{ALL_ROWS, 0}, {NEAR_ROWS, 0}, {SAMPLED_ROWS, 2}};
    for (uint64_t round = 0; round < REMEMBERED_TARGETS + 10; round++) {
        set_up(&fresh, (int64_t[]){0, 1 + (int64_t)round, 1777, ROWS});
        vector_step(COLUMNS, target, 1, draw(&fresh.problem.arena, COLUMNS, 8 + round, -0.05, 0.05),
                    target);
        for (int64_t k = 0; k < COUNT_OF(subsets); k++)
            assert_memory_equal(sweep_to(&seasoned, target, subsets[k]),
                                sweep_to(&fresh, target, subsets[k]),
                                sweep_result_size(NEAREST + BLOCKS));
        problem_free(&fresh.problem);
    }
    int64_t skipped = 0;
    for (int64_t i = 0; i < ROWS; i++)
        skipped += seasoned.local.memory.target[i] != seasoned.local.old_target_count;
    REQUIRE(skipped > ROWS / 2);
    problem_free(&seasoned.problem);
}

static int64_t mark_sample(struct row_block *block, int level, int *marks) {
    struct row_store store = {.blocks = block, .block_count = 1};
    struct batch batch;
    int64_t count = 0;
    for (batch_begin(&batch, &store, sample_subset(level)); batch_next(&batch);
         count += batch.count)
        for (int64_t k = 0; k < batch.count; k++)
            marks[batch.rows[k]]++;
    return count;
}

TEST(a_coarse_sample_lies_within_a_fine_one_past_four_billion_rows) {
    struct row_block block = {.first = (int64_t)5 << 32, .count = 4096};
    int marks[4096] = {0}, in_both = 0;
    assert_int_equal(mark_sample(&block, 1, marks), 1024);
    assert_int_equal(mark_sample(&block, 3, marks), 64);
    for (int i = 0; i < 4096; i++)
        in_both += marks[i] == 2;
    assert_int_equal(in_both, 64);
}

TEST(a_side_set_holds_its_last_filling_and_no_more) {
    struct side_set set = {0};
    int64_t sides[100];
    for (int64_t k = 0; k < 100; k++)
        sides[k] = k << 33;
    REQUIRE(side_set_reserve(&set, 100, &(struct error){0}));
    for (int64_t count = 100; count >= 0; count--) {
        side_set_fill(&set, count, sides);
        for (int64_t k = 0; k < 100; k++) {
            assert_int_equal(side_set_holds(&set, sides[k]), k < count);
            assert_false(side_set_holds(&set, sides[k] + 1));
        }
    }
    side_set_free(&set);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_kernels_give_the_same_bits),
        cmocka_unit_test(a_sweep_finds_the_least_ratios),
        cmocka_unit_test(neither_skipping_nor_cutting_changes_a_result),
        cmocka_unit_test(a_coarse_sample_lies_within_a_fine_one_past_four_billion_rows),
        cmocka_unit_test(a_side_set_holds_its_last_filling_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
