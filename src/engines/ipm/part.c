#include "engines/ipm/part.h"

#include "core/vector.h"

bool part_create(struct part *part, const struct program *program, int64_t rows,
                 struct pool *pool) {
    int64_t n = program ? program->columns : 0;
    *part = (struct part){.pool = pool,
                          .columns = n,
                          .constraints = n + rows,
                          .lower = pool_vector(pool, n + rows),
                          .upper = pool_vector(pool, n + rows),
                          .unit = pool_vector(pool, n + rows)};
    TRY(pool_ok(pool));
    if (program) {
        vector_copy(n, program->lower, part->lower);
        vector_copy(n, program->upper, part->upper);
        part->offset = program->offset;
        part->cost = program->cost;
        part->quadratic = &program->quadratic;
        part->is_quadratic = sparse_count(part->quadratic) > 0;
    }
    return true;
}

/* Only counts while there is no array. */
static void list_sides(struct part *part) {
    part->side_count = 0;
    for (int64_t k = 0; k < part->constraints; k++) {
        struct side both[] = {{k, 1, part->lower[k]}, {k, -1, part->upper[k]}};
        for (int which = 0; which < 2 && !is_equality(part, k); which++) {
            if (isfinite(both[which].limit) && part->sides)
                part->sides[part->side_count] = both[which];
            part->side_count += isfinite(both[which].limit) ? 1 : 0;
        }
    }
}

bool part_list_sides(struct part *part) {
    list_sides(part);
    part->sides = pool_allocate(part->pool, part->side_count, sizeof *part->sides);
    TRY(part->sides);
    list_sides(part);
    return true;
}

void part_multiply_with_terms(const struct part *part, const double *vector, double *product,
                              double *terms, double *work) {
    for (int64_t k = 0; k < part->constraints; k++)
        work[k] = fabs(vector[k]);
    part_multiply(part, READ_VALUE, vector, product);
    part_multiply(part, READ_MAGNITUDE, work, terms);
}

double part_quadratic_terms(const struct part *part, int64_t j, const double *x) {
    const struct sparse *q = part->quadratic;
    double sum = 0;
    for (int64_t k = q->starts[j]; k < q->starts[j + 1]; k++)
        sum += fabs(q->values[k] * x[q->indices[k]]);
    return sum;
}

void part_sums(const struct part *part, double *values, int64_t count) {
    if (part->team)
        team_sum(part->team, values, count);
}

double part_sum(const struct part *part, double value) {
    part_sums(part, &value, 1);
    return value;
}

double part_largest(const struct part *part, double value) {
    value = isnan(value) ? INFINITY : value;
    if (part->team)
        team_largest(part->team, &value, 1);
    return value;
}

bool part_agree(const struct part *part, bool ok) {
    return part->team ? team_agree(part->team, ok) : ok && part->pool->error->code == WEDGE_OK;
}
