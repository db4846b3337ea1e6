/* Row-major doubles. All kernels give the same bits: a row is summed in eight lanes that are added
 * in one fixed order. */
#include "rows/source/products.h"

#include <string.h>

/* How far ahead memory is asked for. */
enum { PREFETCH_BYTES = 4096 };
enum { KERNEL_LANES = 8 };

/* The one order in which lanes are added: each with the one half a vector on, until one is left. */
#define ADD_LANES_2(sums) (LANE(sums, 0) + LANE(sums, 1))
#define ADD_LANES_4(sums) ((LANE(sums, 0) + LANE(sums, 2)) + (LANE(sums, 1) + LANE(sums, 3)))
#define ADD_LANES_8(sums)                                                                          \
    (((LANE(sums, 0) + LANE(sums, 4)) + (LANE(sums, 2) + LANE(sums, 6))) +                         \
     ((LANE(sums, 1) + LANE(sums, 5)) + (LANE(sums, 3) + LANE(sums, 7))))
#define ADD_LANES_OF(width, sums) ADD_LANES_##width(sums)
#define ADD_LANES(width, sums) ADD_LANES_OF(width, sums)

static inline int64_t rows_to_prefetch(int64_t width) {
    return 2 + PREFETCH_BYTES / (width * (int64_t)sizeof(double));
}

static void portable_kernel(const struct row_block *block, const struct operands *operands,
                            struct batch *batch) {
    const int64_t n = block->width, whole = n - n % KERNEL_LANES;
    const bool is_full = operands->second != NULL;
    for (int64_t k = 0; k < batch->count; k++) {
        const stored_double *row = (const stored_double *)block->values + batch->rows[k] * n;
        struct sums lanes[KERNEL_LANES] = {{0}};
        for (int64_t j = 0; j < whole; j++)
            add_entry(&lanes[j % KERNEL_LANES], row[j], *operands, j, is_full);
#define LANE(member, i) lanes[i].member
        struct sums sums = {ADD_LANES_8(first), ADD_LANES_8(second), ADD_LANES_8(square)};
#undef LANE
        for (int64_t j = whole; j < n; j++)
            add_entry(&sums, row[j], *operands, j, is_full);
        store(sums, batch, k);
    }
}

static bool always(void) {
    return true;
}

/* Two doubles are the baseline of both x86-64 and 64-bit ARM. */
#define NAME baseline_kernel
#define WIDTH 2
#define TARGET
#include "rows/source/dense_kernel.h"

#if defined(__x86_64__)
#define NAME avx2_kernel
#define WIDTH 4
#define TARGET __attribute__((target("avx2")))
#include "rows/source/dense_kernel.h"

#define NAME avx512_kernel
#define WIDTH 8
#define TARGET __attribute__((target("avx512f")))
#include "rows/source/dense_kernel.h"

static bool has_avx2(void) {
    return __builtin_cpu_supports("avx2");
}

static bool has_avx512(void) {
    return __builtin_cpu_supports("avx512f");
}
#endif

static const struct kernel {
    const char *name;
    bool (*is_supported)(void);
    kernel_function *function;
} kernels[] = {
#if defined(__x86_64__)
    {"avx512", has_avx512, avx512_kernel},
    {"avx2", has_avx2, avx2_kernel},
    {"sse2", always, baseline_kernel},
#elif defined(__aarch64__)
    {"neon", always, baseline_kernel},
#else
    {"vector", always, baseline_kernel},
#endif
    {"portable", always, portable_kernel},
};

const char *kernel_name(int64_t index) {
    if (index == 0)
        return "auto";
    for (int64_t i = 0; i < COUNT_OF(kernels); i++)
        if (kernels[i].is_supported() && --index == 0)
            return kernels[i].name;
    return NULL;
}

kernel_function *kernel_named(const char *name) {
    for (int64_t i = 0; i < COUNT_OF(kernels); i++)
        if (kernels[i].is_supported() &&
            (strcmp(name, "auto") == 0 || strcmp(name, kernels[i].name) == 0))
            return kernels[i].function;
    return portable_kernel;
}

static void dense_row(const struct row_block *block, int64_t i, struct row *row) {
    row->count = block->width;
    row->columns = NULL;
    row->values = (const stored_double *)block->values + i * block->width;
}

static void dense_multiply_batch(const struct row_block *block, kernel_function *dense,
                                 const struct operands *operands, struct batch *batch) {
    dense(block, operands, batch);
}

static const double *dense_matrix(const struct row_block *block) {
    return (uintptr_t)block->values % sizeof(double) == 0 ? block->values : NULL;
}

struct row_block dense_block(int64_t count, const void *values, const double *lower,
                             const double *upper) {
    static const struct row_source dense = {dense_row, dense_multiply_batch,
                                            .matrix = dense_matrix};
    return (struct row_block){.source = &dense,
                              .count = count,
                              .lower = lower_limits(lower),
                              .upper = upper_limits(upper),
                              .values = values};
}
