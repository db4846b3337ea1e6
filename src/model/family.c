#include "model/family.h"

#include "core/random.h"
#include "core/vector.h"
#include "model/problem.h"

#include <inttypes.h>

struct family {
    const char *name;
    void (*prepare)(struct instance *instance, struct random *random);
    void (*row)(const struct instance *instance, int64_t row, struct generated_row *generated);
};

/* Marsaglia's polar method. */
static void draw_normals(struct random *random, int64_t count, double *values) {
    for (int64_t j = 0; j < count;) {
        double u = random_uniform(random, -1, 1), v = random_uniform(random, -1, 1);
        double square = u * u + v * v;
        if (square >= 1)
            continue;
        double factor = sqrt(-2 * log(square) / square);
        values[j++] = u * factor;
        if (j < count)
            values[j++] = v * factor;
    }
}

static struct random row_stream(const struct instance *instance, int64_t row) {
    return random_stream(instance->seed, (uint64_t)row + 1);
}

/* Tangent planes of the unit ball. */
static void prepare_sphere(struct instance *instance, struct random *random) {
    draw_normals(random, instance->columns, instance->linear);
    instance->lower = instance->diagonal = NULL;
}

static void sphere_row(const struct instance *instance, int64_t row, struct generated_row *out) {
    struct random random = row_stream(instance, row);
    draw_normals(&random, instance->columns, out->values);
    vector_normalize(instance->columns, out->values);
    out->upper = 1;
}

/* The two fits minimize their last variable, the worst error. The first half of the rows limits the
 * error at each point from above, the second half from below. */
static void prepare_fit(struct instance *instance, double largest_target) {
    instance->linear[instance->columns - 1] = 1;
    instance->start[instance->columns - 1] = 2 * largest_target;
    instance->lower = instance->diagonal = NULL;
}

static int64_t fit_points(const struct instance *instance) {
    return (instance->rows + 1) / 2;
}

static void finish_fit_row(const struct instance *instance, int64_t row, double target,
                           struct generated_row *out) {
    double sign = row < fit_points(instance) ? 1 : -1;
    vector_scale(instance->columns - 1, sign, out->values);
    out->values[instance->columns - 1] = -1;
    out->upper = sign * target;
}

/* Chebyshev polynomials fitted to |t - 0.1|. */
static void prepare_minimax(struct instance *instance, struct random *random) {
    (void)random;
    prepare_fit(instance, 1.1);
}

static void minimax_row(const struct instance *instance, int64_t row, struct generated_row *out) {
    int64_t points = fit_points(instance);
    double t = cos(M_PI * ((double)(row % points) + 0.5) / (double)points);
    out->values[0] = 1;
    out->values[1] = t;
    for (int64_t j = 2; j < instance->columns - 1; j++)
        out->values[j] = 2 * t * out->values[j - 1] - out->values[j - 2];
    finish_fit_row(instance, row, fabs(t - 0.1), out);
}

/* A linear law under uniform noise. No target is expected beyond nine standard deviations. */
static void prepare_regression(struct instance *instance, struct random *random) {
    draw_normals(random, instance->columns - 1, instance->hidden);
    prepare_fit(instance, 9 * vector_norm(instance->columns - 1, instance->hidden) + 1);
}

static void regression_row(const struct instance *instance, int64_t row,
                           struct generated_row *out) {
    struct random random = row_stream(instance, row % fit_points(instance));
    draw_normals(&random, instance->columns - 1, out->values);
    double law = vector_dot(instance->columns - 1, out->values, instance->hidden);
    finish_fit_row(instance, row, law + random_uniform(&random, -1, 1), out);
}

/* Profit under sampled resource limits, with log-normal column scales. */
static void prepare_packing(struct instance *instance, struct random *random) {
    draw_normals(random, instance->columns, instance->hidden);
    for (int64_t j = 0; j < instance->columns; j++) {
        instance->hidden[j] = exp(instance->hidden[j]);
        instance->linear[j] = random_uniform(random, 0, instance->hidden[j] / 2);
        instance->start[j] = 0.1;
    }
    instance->maximize = true;
    instance->diagonal = NULL;
}

static void packing_row(const struct instance *instance, int64_t row, struct generated_row *out) {
    struct random random = row_stream(instance, row);
    double sum = 0;
    for (int64_t j = 0; j < instance->columns; j++) {
        out->values[j] = random_uniform(&random, 0, instance->hidden[j]);
        sum += out->values[j];
    }
    out->upper = sum * random_uniform(&random, 0.9, 1.1);
}

/* The hard-margin classifier of two classes pushed apart along a hidden normal. */
static void prepare_margin(struct instance *instance, struct random *random) {
    draw_normals(random, instance->columns - 1, instance->hidden);
    vector_normalize(instance->columns - 1, instance->hidden);
    vector_fill(instance->columns - 1, 1, instance->diagonal);
    instance->lower = instance->start = NULL;
}

static void margin_row(const struct instance *instance, int64_t row, struct generated_row *out) {
    struct random random = row_stream(instance, row);
    int64_t features = instance->columns - 1;
    draw_normals(&random, features, out->values);
    double label = vector_dot(features, out->values, instance->hidden) > 0.2 ? 1 : -1;
    vector_step(features, out->values, 0.05 * label, instance->hidden, out->values);
    out->values[features] = -1;
    vector_scale(instance->columns, -label, out->values);
    out->upper = -1;
}

/* A few entries a row, between two limits. */
static void prepare_sparse(struct instance *instance, struct random *random) {
    draw_normals(random, instance->columns, instance->linear);
    instance->row_entries = smaller(SPARSE_FAMILY_ENTRIES, instance->columns);
    instance->is_sparse = instance->has_row_lower = true;
    instance->lower = instance->start = instance->diagonal = NULL;
}

static void sparse_row(const struct instance *instance, int64_t row, struct generated_row *out) {
    struct random random = row_stream(instance, row);
    int64_t n = instance->columns, gap_limit = larger(2, n / SPARSE_FAMILY_ENTRIES);
    int64_t column = (int64_t)random_uniform(&random, 0, (double)n);
    for (int64_t k = 0; k < instance->row_entries; k++) {
        column += smaller((int64_t)random_uniform(&random, 1, (double)gap_limit), gap_limit - 1);
        int64_t place = k;
        for (; place > 0 && out->columns[place - 1] > column % n; place--)
            out->columns[place] = out->columns[place - 1];
        out->columns[place] = (int32_t)(column % n);
    }
    draw_normals(&random, instance->row_entries, out->values);
    out->lower = -random_uniform(&random, 1, 2);
    out->upper = random_uniform(&random, 1, 2);
}

/* The flattest mix that meets scenarios drawn around a hidden one. Row 0 makes it sum to 1. */
static void prepare_entropy(struct instance *instance, struct random *random) {
    double sum = 0;
    for (int64_t j = 0; j < instance->columns; j++) {
        instance->hidden[j] = -log(random_uniform(random, 0, 1));
        sum += instance->hidden[j];
        text_print(&instance->expression, "%sx%" PRId64 "*log(x%" PRId64 ")", j > 0 ? " + " : "",
                   j + 1, j + 1);
    }
    vector_scale(instance->columns, 1 / sum, instance->hidden);
    instance->has_row_lower = true;
    instance->linear = instance->start = instance->diagonal = NULL;
}

static void entropy_row(const struct instance *instance, int64_t row, struct generated_row *out) {
    struct random random = row_stream(instance, row);
    if (row == 0) {
        vector_fill(instance->columns, 1, out->values);
        out->lower = out->upper = 1;
        return;
    }
    draw_normals(&random, instance->columns, out->values);
    out->upper = vector_dot(instance->columns, out->values, instance->hidden) +
                 random_uniform(&random, 0.05, 0.3);
}

static const struct family families[] = {
    {"sphere", prepare_sphere, sphere_row},
    {"minimax", prepare_minimax, minimax_row},
    {"regression", prepare_regression, regression_row},
    {"packing", prepare_packing, packing_row},
    {"margin", prepare_margin, margin_row},
    {"sparse", prepare_sparse, sparse_row},
    {"entropy", prepare_entropy, entropy_row},
};

static const char *family_name(int64_t index) {
    return index < COUNT_OF(families) ? families[index].name : NULL;
}

success instance_create(struct instance *instance, const char *family, int64_t rows,
                        int64_t columns, uint64_t seed, struct error *error) {
    *instance = (struct instance){.arena = {.error = error},
                                  .rows = rows,
                                  .columns = columns,
                                  .seed = seed,
                                  .row_entries = columns,
                                  .expression = {.error = error}};
    int64_t index = find_word(family, family_name);
    if (index < 0)
        return fail_unknown_word(error, "family", family, family_name);
    if (rows < 1 || columns < 2 || columns > COLUMN_LIMIT)
        return FAIL(error, WEDGE_ERROR_ARGUMENT,
                    "a generated problem needs at least 1 row, and from 2 to %d columns",
                    COLUMN_LIMIT);
    instance->family = &families[index];
    instance->linear = arena_vector(&instance->arena, columns);
    instance->lower = arena_vector(&instance->arena, columns);
    instance->start = arena_vector(&instance->arena, columns);
    instance->diagonal = arena_vector(&instance->arena, columns);
    instance->hidden = arena_vector(&instance->arena, columns);
    TRY(arena_ok(&instance->arena));
    struct random random = random_stream(seed, 0);
    instance->family->prepare(instance, &random);
    return !instance->expression.failed;
}

void instance_row(const struct instance *instance, int64_t row, struct generated_row *generated) {
    generated->lower = -INFINITY;
    instance->family->row(instance, row, generated);
}

void instance_free(struct instance *instance) {
    text_free(&instance->expression);
    arena_free(&instance->arena);
}
