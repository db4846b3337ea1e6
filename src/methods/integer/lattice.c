#include "methods/integer/lattice.h"

#include "core/memory.h"

static const double largest_multiple = 1e10;

static int64_t greatest_common_divisor(int64_t a, int64_t b) {
    while (b != 0) {
        int64_t remainder = a % b;
        a = b;
        b = remainder;
    }
    return a;
}

static double step_in_units(int64_t count, const double *values, double units_per_one) {
    int64_t divisor = 0;
    for (int64_t k = 0; k < count; k++) {
        double multiple = fabs(values[k]) * units_per_one;
        if (!(multiple < largest_multiple) ||
            distance_to_whole(multiple) > ENTRY_ROUNDING * multiple)
            return 0;
        divisor = greatest_common_divisor((int64_t)rint(multiple), divisor);
    }
    return (double)divisor / units_per_one;
}

double common_step(int64_t count, const double *values) {
    static const double denominators[] = {1, 60, 100, 5040, 1e4, 1e6};
    double least = INFINITY, step = 0;
    for (int64_t k = 0; k < count; k++)
        least = values[k] != 0 ? fmin(least, fabs(values[k])) : least;
    for (int64_t k = 0; step == 0 && k < COUNT_OF(denominators); k++)
        step = step_in_units(count, values, denominators[k]);
    return step > 0 || isinf(least) ? step : step_in_units(count, values, 2520 / least);
}

struct lattice objective_lattice(const struct program *program) {
    for (int64_t j = 0; j < program->columns; j++)
        if (program->cost[j] != 0 && !program->integer[j])
            return (struct lattice){0};
    return (struct lattice){program->offset, common_step(program->columns, program->cost)};
}

/* How far above the truth the bound of an LP is allowed to lie. */
static double doubt(struct lattice lattice, double value) {
    return LATTICE_SLACK * lattice.step +
           BOUND_ERROR * (fabs(value) + fabs(value - lattice.origin));
}

double lattice_raise(struct lattice lattice, double bound) {
    if (lattice.step == 0 || !isfinite(bound))
        return bound;
    double steps = ceil((bound - doubt(lattice, bound) - lattice.origin) / lattice.step);
    return fmax(bound, lattice.origin + steps * lattice.step);
}

double lattice_cutoff(struct lattice lattice, double value) {
    if (isinf(value))
        return value;
    if (lattice.step == 0)
        return value - TIE * fmax(1, fabs(value));
    double steps = ceil((value - lattice.origin) / lattice.step - INTEGRALITY) - 1;
    double better = lattice.origin + steps * lattice.step;
    return fmin(value, better + fmin(doubt(lattice, value), 0.5 * lattice.step));
}
