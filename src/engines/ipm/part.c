#include "engines/ipm/part.h"

#include "core/vector.h"

success part_create(struct ipm_part *part, const struct program *program, int64_t rows,
                    struct arena *arena) {
    int64_t n = program ? program->columns : 0;
    *part = (struct ipm_part){.arena = arena,
                              .columns = n,
                              .constraints = n + rows,
                              .lower = arena_vector(arena, n + rows),
                              .upper = arena_vector(arena, n + rows),
                              .unit = arena_vector(arena, n + rows)};
    TRY(arena_ok(arena));
    if (program) {
        vector_copy(n, program->lower, part->lower);
        vector_copy(n, program->upper, part->upper);
        part->offset = program->offset;
        part->cost = program->cost;
        part->quadratic = &program->quadratic;
        part->is_quadratic = sparse_count(part->quadratic) > 0;
    }
    return OK;
}

/* Only counts while there is no array. */
static void list_sides(struct ipm_part *part) {
    part->side_count = 0;
    for (int64_t k = 0; k < part->constraints; k++) {
        struct ipm_side both[] = {{k, 1, part->lower[k]}, {k, -1, part->upper[k]}};
        for (int which = 0; which < 2 && !is_equality(part, k); which++) {
            if (isfinite(both[which].limit) && part->sides)
                part->sides[part->side_count] = both[which];
            part->side_count += isfinite(both[which].limit) ? 1 : 0;
        }
    }
}

success part_list_sides(struct ipm_part *part) {
    list_sides(part);
    part->sides = arena_allocate(part->arena, part->side_count, sizeof *part->sides);
    TRY(part->sides);
    list_sides(part);
    return OK;
}

void part_multiply_with_terms(const struct ipm_part *part, const double *vector, double *product,
                              double *terms, double *work) {
    for (int64_t k = 0; k < part->constraints; k++)
        work[k] = fabs(vector[k]);
    part_multiply(part, READ_VALUE, vector, product);
    part_multiply(part, READ_MAGNITUDE, work, terms);
}

double part_quadratic_terms(const struct ipm_part *part, int64_t j, const double *x) {
    const struct sparse *q = part->quadratic;
    double sum = 0;
    for (int64_t k = q->starts[j]; k < q->starts[j + 1]; k++)
        sum += fabs(q->values[k] * x[q->indices[k]]);
    return sum;
}

void part_sums(const struct ipm_part *part, double *values, int64_t count) {
    if (part->group)
        part->reductions->sum(part->group, values, count);
}

double part_sum(const struct ipm_part *part, double value) {
    part_sums(part, &value, 1);
    return value;
}

double part_largest(const struct ipm_part *part, double value) {
    value = isnan(value) ? INFINITY : value;
    if (part->group)
        part->reductions->max(part->group, &value, 1);
    return value;
}

success part_agree(const struct ipm_part *part, success ok) {
    return part->group ? part->reductions->agree(part->group, ok)
                       : ok && part->arena->error->code == WEDGE_OK;
}
