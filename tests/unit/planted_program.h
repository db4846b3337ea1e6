/* Random degenerate linear programs, built around a known optimum, ray or contradiction. */
#pragma once

#include "core/random.h"
#include "core/vector.h"
#include "model/program.h"
#include "testing.h"

/* Its vectors cover the columns and then the rows. The data are small whole numbers in some unit
 * of each variable, so that ties are everywhere. */
struct planted {
    struct error error;
    struct random random;
    struct program program;
    int64_t count;
    double *unit, *lower, *upper, *values, *multipliers;
    double optimum;
};

static inline int draw(struct planted *planted, int least, int most) {
    return (int)floor(random_uniform(&planted->random, least, most + 1));
}

static inline void plant_matrix(struct planted *planted, int64_t m, int64_t n, double decades) {
    struct program *program = &planted->program;
    struct sparse rows;
    REQUIRE(sparse_create(&rows, m, n, m * n, &program->arena));
    for (int64_t j = 0; j < n + m; j++)
        planted->unit[j] = pow(10, random_uniform(&planted->random, -decades, decades));
    int per_row = draw(planted, 2, 8);
    for (int64_t i = 0, k = 0; i < m; rows.starts[++i] = k)
        for (int32_t j = 0; j < n; j++)
            if (draw(planted, 0, (int)n) < per_row) {
                rows.indices[k] = j;
                rows.values[k++] = draw(planted, -4, 4) * planted->unit[n + i] / planted->unit[j];
            }
    REQUIRE(program_set_rows(program, &(struct row_set){.matrix = rows,
                                                        .lower = planted->lower + n,
                                                        .upper = planted->upper + n}));
    program->lower = planted->lower;
    program->upper = planted->upper;
    program->row_lower = planted->lower + n;
    program->row_upper = planted->upper + n;
}

/* Draws a point, then limits around it and multipliers on those that it meets, then the costs. */
static inline void plant_optimum(struct planted *planted) {
    struct program *program = &planted->program;
    int64_t n = program->columns;
    static const double gaps[] = {0, 0, 1, 3, INFINITY, INFINITY};
    for (int64_t j = 0; j < planted->count; j++) {
        double unit = planted->unit[j];
        double value =
            j < n ? draw(planted, -3, 5) * unit
                  : round(sparse_dot(&program->by_row, j - n, planted->values) / unit) * unit;
        double below = gaps[draw(planted, 0, 5)], above = gaps[draw(planted, 1, 5)];
        planted->values[j] = value;
        planted->lower[j] = value - below * unit;
        planted->upper[j] = value + above * unit;
        planted->multipliers[j] = draw(planted, above == 0 ? -2 : 0, below == 0 ? 2 : 0) / unit;
    }
    for (int64_t j = 0; j < n; j++) {
        double sum =
            planted->multipliers[j] + sparse_dot(&program->by_column, j, planted->multipliers + n);
        program->cost[j] = round(sum * planted->unit[j]) / planted->unit[j];
    }
    planted->optimum = program->offset + vector_dot(n, program->cost, planted->values);
}

/* The caller frees its program. Units range over twice that many decades. */
static inline void plant(struct planted *planted, uint64_t seed, int size, double decades) {
    *planted = (struct planted){.random = random_stream(seed, 0)};
    int64_t m = draw(planted, 0, size), n = draw(planted, 1, size);
    planted->program =
        (struct program){.arena = {.error = &planted->error}, .columns = n, .offset = 7};
    planted->count = n + m;
    double **vectors[] = {&planted->unit,   &planted->lower,       &planted->upper,
                          &planted->values, &planted->multipliers, &planted->program.cost};
    for (int64_t k = 0; k < COUNT_OF(vectors); k++)
        REQUIRE((*vectors[k] = arena_vector(&planted->program.arena, n + m)));
    plant_matrix(planted, m, n, decades);
    plant_optimum(planted);
}

/* Lifts the limits in the way of a direction, and makes the cost fall along it. */
static inline void plant_ray(struct planted *planted) {
    struct program *program = &planted->program;
    int64_t n = program->columns;
    double *ray = planted->multipliers;
    for (int64_t j = 0; j < planted->count; j++) {
        ray[j] = j < n ? (j == 0 ? 1 : draw(planted, -1, 1)) * planted->unit[j]
                       : sparse_dot(&program->by_row, j - n, ray);
        if (ray[j] > 0.5 * planted->unit[j])
            planted->upper[j] = INFINITY;
        if (ray[j] < -0.5 * planted->unit[j])
            planted->lower[j] = -INFINITY;
    }
    program->cost[0] -= (round(vector_dot(n, program->cost, ray)) + 1) / ray[0];
}

/* Sets limits on which a combination of the rows presses, and moves one in by a unit. Returns false
 * if the combination is empty. */
static inline bool plant_contradiction(struct planted *planted) {
    const struct program *program = &planted->program;
    int64_t n = program->columns;
    double *weights = planted->multipliers, shift = 1;
    for (int64_t j = planted->count - 1; j >= 0; j--) {
        double unit = planted->unit[j];
        weights[j] = j >= n ? draw(planted, -1, 1) / unit
                            : -round(sparse_dot(&program->by_column, j, weights + n) * unit) / unit;
        if (weights[j] == 0)
            continue;
        double limit = planted->values[j] + copysign(shift * unit, weights[j]);
        planted->lower[j] = weights[j] > 0 ? limit : fmin(planted->lower[j], limit);
        planted->upper[j] = weights[j] < 0 ? limit : fmax(planted->upper[j], limit);
        shift = 0;
    }
    return shift == 0;
}
