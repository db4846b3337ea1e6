#include "rows/source/kernel.h"

#include "core/memory.h"

#include <string.h>

/* How far ahead memory is asked for. */
enum { PREFETCH_BYTES = 4096, PREFETCH_SPARSE_ROWS = 24 };

/* Compiled anew for each constant argument. */
#define SPECIALIZED static inline __attribute__((always_inline))

struct sums {
    double first, second, square;
};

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

/* Past the batch, the next is guessed to go on where this one ends. */
static inline int64_t row_ahead(const struct row_block *block, const struct batch *batch,
                                int64_t count, int64_t k) {
    return k < count ? batch->rows[k]
                     : smaller(batch->rows[count - 1] + k - count, block->count - 1);
}

SPECIALIZED void add_entry(struct sums *sums, double entry, const struct operands operands,
                           int64_t column, const bool is_full) {
    sums->first += entry * operands.first[column];
    if (!is_full)
        return;
    double scaled = entry * operands.scale[column];
    sums->second += entry * operands.second[column];
    sums->square += scaled * scaled;
}

static inline void store(struct sums sums, struct batch *batch, int64_t k) {
    batch->first[k] = sums.first;
    batch->second[k] = sums.second;
    batch->squared_norm[k] = sums.square;
}

static void portable_kernel(const struct row_block *block, const struct operands *operands,
                            struct batch *batch) {
    const int64_t n = block->width, whole = n - n % KERNEL_LANES;
    const bool is_full = operands->second != NULL;
    for (int64_t k = 0; k < batch->count; k++) {
        const stored_double *row = block->values + batch->rows[k] * n;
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

SPECIALIZED void sparse_rows(const struct row_block block, const struct operands operands,
                             struct batch *batch, const bool is_full) {
    const int64_t count = batch->count;
    /* The processor foresees a run of neighbouring rows by itself. */
    const bool is_scattered = batch_span(batch) > 2 * count;
    for (int64_t k = 0; k < count; k++) {
        if (is_scattered) {
            int64_t ahead = block.starts[row_ahead(&block, batch, count, k + PREFETCH_SPARSE_ROWS)];
            __builtin_prefetch(block.starts +
                               row_ahead(&block, batch, count, k + 2L * PREFETCH_SPARSE_ROWS));
            __builtin_prefetch(block.values + ahead);
            __builtin_prefetch(block.columns + ahead);
        }
        struct sums sums = {0};
#pragma GCC unroll 4
        for (int64_t at = block.starts[batch->rows[k]], end = block.starts[batch->rows[k] + 1];
             at < end; at++)
            add_entry(&sums, block.values[at], operands, block.columns[at], is_full);
        store(sums, batch, k);
    }
}

static void sparse_kernel(const struct row_block *block, const struct operands *operands,
                          struct batch *batch) {
    if (operands->second)
        sparse_rows(*block, *operands, batch, true);
    else
        sparse_rows(*block, *operands, batch, false);
}

static bool always(void) {
    return true;
}

/* Two doubles are the baseline of both x86-64 and 64-bit ARM. */
#define NAME baseline_kernel
#define WIDTH 2
#define TARGET
#include "rows/source/kernel_vector.h"

#if defined(__x86_64__)
#define NAME avx2_kernel
#define WIDTH 4
#define TARGET __attribute__((target("avx2")))
#include "rows/source/kernel_vector.h"

#define NAME avx512_kernel
#define WIDTH 8
#define TARGET __attribute__((target("avx512f")))
#include "rows/source/kernel_vector.h"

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

/* Whoever runs a kernel reads the limits next. */
static void prefetch_limits(struct limits limits, const struct batch *batch) {
    int64_t step = batch_span(batch) > 2 * batch->count ? 1 : KERNEL_LANES;
    for (int64_t k = 0; limits.stride > 0 && k < batch->count; k += step)
        __builtin_prefetch(limits.values + batch->rows[k], 0, 2);
}

void kernel_run(kernel_function *dense, const struct row_block *block,
                const struct operands *operands, struct batch *batch) {
    prefetch_limits(block->lower, batch);
    prefetch_limits(block->upper, batch);
    (block->starts ? sparse_kernel : dense)(block, operands, batch);
}
