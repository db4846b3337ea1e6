#include "engines/ipm/sparse_system.h"

#include "core/vector.h"

/* A factorization is costly from this many operations for each unknown. */
static const double costly_operations = 1e5;

static void multiply(void *self, enum reading reading, const double *vector, double *product) {
    const struct program *program = ((const struct sparse_system *)self)->program;
    const struct sparse *a = &program->by_row;
    int64_t n = program->columns;
    vector_fill(n, 0, product);
    for (int64_t i = 0; i < program->rows; i++) {
        double sum = 0, y = vector[n + i];
        for (int64_t k = a->starts[i]; k < a->starts[i + 1]; k++) {
            double entry = read_entry(a->values[k], reading);
            sum += entry * vector[a->indices[k]];
            product[a->indices[k]] += entry * y;
        }
        product[n + i] = sum;
    }
}

static bool factor(void *self, const double *diagonal, const double *scale, bool with_pivoting) {
    struct sparse_system *system = self;
    const struct sparse *triangle = &system->triangle;
    for (int64_t i = 0; i < triangle->lines; i++) {
        int64_t last = triangle->starts[i + 1] - 1;
        system->scale[i] = scale[i];
        for (int64_t k = triangle->starts[i]; k <= last; k++)
            system->values[k] = scale[i] * triangle->values[k] * scale[triangle->indices[k]];
        double sign = i < system->program->columns ? 1 : -1;
        system->values[last] += sign * (isinf(diagonal[i]) ? 1 : scale[i] * diagonal[i] * scale[i]);
    }
    struct inertia inertia;
    symmetric_set_pivoting(system->factor, with_pivoting ? PIVOTING_STABLE : PIVOTING_NONE);
    return symmetric_factor(system->factor, system->values, &inertia) &&
           (!inertia.is_singular && (with_pivoting || inertia.negative == system->program->rows));
}

static void solve(void *self, double *vector) {
    struct sparse_system *system = self;
    for (int64_t i = 0; i < system->triangle.lines; i++)
        vector[i] *= system->scale[i];
    symmetric_solve(system->factor, vector);
    for (int64_t i = 0; i < system->triangle.lines; i++)
        vector[i] *= system->scale[i];
}

/* Fixed variables and rows without limits are always out, so they need cause no fill. */
static void add_line(struct sparse *triangle, const struct ipm_part *part, int64_t line,
                     const struct sparse *source, int64_t source_line) {
    int64_t count = triangle->starts[line];
    double diagonal = 0;
    for (int64_t k = source->starts[source_line]; k < source->starts[source_line + 1]; k++) {
        int32_t column = source->indices[k];
        diagonal += column == line ? source->values[k] : 0;
        if (column < line && takes_part(part, line) && takes_part(part, column)) {
            triangle->indices[count] = column;
            triangle->values[count++] = source->values[k];
        }
    }
    triangle->indices[count] = (int32_t)line;
    triangle->values[count] = diagonal;
    triangle->starts[line + 1] = count + 1;
}

success sparse_system_create(struct sparse_system *system, const struct program *program,
                             struct ipm_part *part, struct arena *arena) {
    int64_t n = program->columns, order = n + program->rows;
    int64_t most = order + sparse_count(&program->by_row) + sparse_count(&program->quadratic);
    *system = (struct sparse_system){.program = program,
                                     .values = arena_vector(arena, most),
                                     .scale = arena_vector(arena, order)};
    TRY(sparse_create(&system->triangle, order, order, most, arena));
    TRY(part_create(part, program, program->rows, arena));
    vector_copy(program->rows, program->row_lower, part->lower + n);
    vector_copy(program->rows, program->row_upper, part->upper + n);
    for (int64_t j = 0; j < n; j++)
        add_line(&system->triangle, part, j, &program->quadratic, j);
    for (int64_t i = 0; i < program->rows; i++)
        add_line(&system->triangle, part, n + i, &program->by_row, i);
    system->factor = symmetric_create(&system->triangle, PIVOTING_NONE, arena->error);
    TRY(system->factor);
    bool is_costly = symmetric_operations(system->factor) > costly_operations * (double)order;
    part->system = (struct ipm_system){system, true, is_costly, multiply, factor, solve};
    return part_list_sides(part);
}

void sparse_system_free(struct sparse_system *system) {
    symmetric_free(system->factor);
}
