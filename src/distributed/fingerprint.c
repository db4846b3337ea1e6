/* Stored checkpoints depend on every detail here: change none within a format version. */
#include "distributed/fingerprint.h"

#include "core/random.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { PREFETCH_BYTES = 4096, CACHE_LINE = 64 };

static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static uint64_t chain(uint64_t hash, uint64_t next) {
    return random_mix(hash ^ next);
}

static uint64_t hash_row(struct row row, int64_t number) {
    size_t bytes = (size_t)row.count * sizeof(double);
    for (size_t at = 0; at < bytes; at += CACHE_LINE)
        __builtin_prefetch((const char *)row.values + at + PREFETCH_BYTES);
    uint64_t hash = chain(XXH3_64bits(row.values, bytes), (uint64_t)number);
    if (row.columns)
        hash = chain(hash, XXH3_64bits(row.columns, (size_t)row.count * sizeof *row.columns));
    return chain(chain(hash, bits_of(row.lower)), bits_of(row.upper));
}

/* Each row's hash depends on its number, so their sum does too, but not on the order of adding. The
 * ranks add halves, which cannot overflow. */
static success hash_rows(const struct comm *comm, const struct problem *problem, uint64_t *hash) {
    uint64_t sum = 0;
    for (struct row_cursor at = {.store = &problem->own}; store_next(&at);)
        sum += hash_row(at.row, at.number);
    int64_t halves[] = {(int64_t)(sum >> 32), (int64_t)(sum & UINT32_MAX)};
    TRY(comm_sum_counts(comm, halves, COUNT_OF(halves)));
    *hash = ((uint64_t)halves[0] << 32) + (uint64_t)halves[1];
    return OK;
}

static uint64_t chain_bytes(uint64_t hash, const void *items, int64_t count, size_t size) {
    return chain(hash, XXH3_64bits(items, (size_t)count * size));
}

static uint64_t chain_function(uint64_t hash, const struct expression *expression) {
    for (int64_t k = 0; k < expression->count; k++) {
        const struct node *node = &expression->nodes[k];
        hash = chain(hash, (uint64_t)node->operation);
        if (node->operation == CONSTANT || node->operation == VARIABLE)
            hash = chain(hash, node->operation == CONSTANT ? bits_of(node->constant)
                                                           : (uint64_t)node->variable);
    }
    return chain(hash, (uint64_t)expression->count);
}

static uint64_t hash_the_rest(const struct problem *problem, bool is_relaxed) {
    int64_t n = problem->columns;
    const int64_t facts[] = {problem->rows, n, problem->maximize, problem->callback.value != NULL};
    uint64_t hash = chain_bytes(bits_of(problem->offset), facts, COUNT_OF(facts), sizeof *facts);
    hash = chain_bytes(hash, problem->lower, n, sizeof(double));
    hash = chain_bytes(hash, problem->upper, n, sizeof(double));
    hash = chain_bytes(hash, problem->linear, n, sizeof(double));
    hash = chain_bytes(hash, problem->start, problem->has_start ? n : 0, sizeof(double));
    hash =
        chain_bytes(hash, problem->quadratic.items, problem->quadratic.count, sizeof(struct entry));
    hash = chain_function(hash, &problem->expression);
    for (int64_t j = 0; j < n; j++)
        hash = problem->integer[j] && !is_relaxed ? chain(hash, (uint64_t)j) : hash;
    for (int64_t j = 0; j < problem->column_names.count; j++) {
        const char *name = problem->column_names.items[j];
        hash = chain_bytes(hash, name, (int64_t)strlen(name), 1);
    }
    for (int64_t i = 0; i < problem->nonlinear_count; i++) {
        const struct nonlinear_row *row = &problem->nonlinear[i];
        hash = chain(chain(chain_function(hash, &row->expression), bits_of(row->lower)),
                     bits_of(row->upper));
    }
    return hash;
}

success fingerprint_problem(const struct comm *comm, const struct problem *problem, bool is_relaxed,
                            struct fingerprint *fingerprint) {
    uint64_t rows = 0;
    TRY(hash_rows(comm, problem, &rows));
    snprintf(fingerprint->digits, sizeof fingerprint->digits, "%016" PRIx64 "%016" PRIx64, rows,
             hash_the_rest(problem, is_relaxed));
    return OK;
}
