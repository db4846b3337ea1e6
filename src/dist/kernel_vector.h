/* The dense kernel for one width of vector. kernel.c includes this once for each instruction set,
 * with NAME, WIDTH (doubles in a vector) and TARGET defined. */

TARGET static void NAME(const struct row_block *block, const struct operands *operands,
                        struct batch *batch) {
    typedef double vector __attribute__((vector_size(WIDTH * sizeof(double)), aligned(1)));
    enum { PARTS = KERNEL_LANES / WIDTH };
    const int64_t n = block->width, whole = n - n % KERNEL_LANES;
    const double *x = operands->first, *y = operands->second, *scale = operands->scale;
    for (int64_t k = 0; k < batch->count; k++) {
        const stored_double *row = block->values + batch->rows[k] * n;
        const stored_double *ahead = row_ahead(block, batch, k);
        vector first[PARTS] = {{0}}, second[PARTS] = {{0}}, square[PARTS] = {{0}};
        for (int64_t j = 0; j < whole; j += KERNEL_LANES) {
            __builtin_prefetch(ahead + j);
#pragma GCC unroll 4
            for (int64_t part = 0; part < PARTS; part++) {
                int64_t at = j + part * WIDTH;
                vector entries = *(const vector *)(row + at);
                vector scaled = entries * *(const vector *)(scale + at);
                first[part] += entries * *(const vector *)(x + at);
                second[part] += entries * *(const vector *)(y + at);
                square[part] += scaled * scaled;
            }
        }
        __builtin_prefetch(ahead + n - 1);
#define LANE(sums, i) (sums)[(i) / WIDTH][(i) % WIDTH]
        struct sums sums = {ADD_LANES(first), ADD_LANES(second), ADD_LANES(square)};
#undef LANE
        finish_row(row, whole, n, operands, sums, batch, k);
    }
}

#undef NAME
#undef WIDTH
#undef TARGET
