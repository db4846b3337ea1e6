/* The dense kernel for one width of vector. dense.c includes this once for each instruction set,
 * with NAME, WIDTH (doubles in a vector) and TARGET defined. */

#define JOIN(name, suffix) name##suffix
#define ROWS_OF(name) JOIN(name, _rows)

TARGET SPECIALIZED void ROWS_OF(NAME)(const struct row_block *block, const struct operands operands,
                                      struct batch *batch, const bool is_full) {
    typedef double vector __attribute__((vector_size(WIDTH * sizeof(double)), aligned(1)));
    enum { PARTS = KERNEL_LANES / WIDTH };
    const int64_t n = block->width, whole = n - n % KERNEL_LANES, lead = rows_to_prefetch(n);
    const stored_double *values = block->values;
    const int64_t count = batch->count;
    for (int64_t k = 0; k < count; k++) {
        const stored_double *row = values + batch->rows[k] * n;
        const stored_double *ahead = values + row_ahead(block, batch, count, k + lead) * n;
        vector first[PARTS] = {{0}}, second[PARTS] = {{0}}, square[PARTS] = {{0}};
        for (int64_t j = 0; j < whole; j += KERNEL_LANES) {
            __builtin_prefetch(ahead + j);
#pragma GCC unroll 4
            for (int64_t part = 0; part < PARTS; part++) {
                int64_t at = j + part * WIDTH;
                vector entries = *(const vector *)(row + at);
                first[part] += entries * *(const vector *)(operands.first + at);
                if (!is_full)
                    continue;
                vector scaled = entries * *(const vector *)(operands.scale + at);
                second[part] += entries * *(const vector *)(operands.second + at);
                square[part] += scaled * scaled;
            }
        }
        __builtin_prefetch(ahead + n - 1);
#pragma GCC unroll 4
        for (int half = PARTS / 2; half > 0; half /= 2) {
            for (int part = 0; part < half; part++) {
                first[part] += first[part + half];
                second[part] += second[part + half];
                square[part] += square[part + half];
            }
        }
#define LANE(sums, i) (sums)[0][i]
        struct sums sums = {ADD_LANES(WIDTH, first), ADD_LANES(WIDTH, second),
                            ADD_LANES(WIDTH, square)};
#undef LANE
        for (int64_t j = whole; j < n; j++)
            add_entry(&sums, row[j], operands, j, is_full);
        store(sums, batch, k);
    }
}

TARGET static void NAME(const struct row_block *block, const struct operands *operands,
                        struct batch *batch) {
    if (operands->second)
        ROWS_OF(NAME)(block, *operands, batch, true);
    else
        ROWS_OF(NAME)(block, *operands, batch, false);
}

#undef NAME
#undef WIDTH
#undef TARGET
