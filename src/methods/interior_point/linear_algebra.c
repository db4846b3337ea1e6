#include "methods/interior_point/linear_algebra.h"

#include "tall/tall.h"

/* Normal equations pay from this share of non-zeros and this many entries, unless the rows are so
 * few that eliminating the variables leaves less. */
static const double least_density = 0.2, least_entries = 2000, least_rows_per_column = 0.2;

enum { MOST_FALLBACK_ENTRIES = 20000000 };

const char *linear_algebra_name(int64_t index) {
    static const char *const names[] = {"auto", "scalapack", "mumps"};
    return index < COUNT_OF(names) ? names[index] : NULL;
}

static enum linear_algebra asked_for(const struct problem_class *problem_class) {
    return (enum linear_algebra)find_word(
        options_text(problem_class->options, OPTION_LINEAR_ALGEBRA), linear_algebra_name);
}

enum linear_algebra linear_algebra_for(const struct problem_class *problem_class) {
    if (asked_for(problem_class) != LINEAR_ALGEBRA_AUTO)
        return asked_for(problem_class);
    double m = (double)problem_class->problem->rows, n = (double)problem_class->problem->columns;
    bool has_dense_rows = (double)problem_class->stored_entries >= least_density * m * n &&
                          m * n >= least_entries && m >= least_rows_per_column * n;
    bool has_dense_objective = (double)problem_class->quadratic_entries >= least_density * n * n &&
                               n * n >= least_entries && m <= 10 * n;
    bool is_tall = problem_is_tall(problem_class->problem, TALL_FOR_NORMAL_EQUATIONS);
    return has_dense_rows || has_dense_objective || is_tall ? LINEAR_ALGEBRA_SCALAPACK
                                                            : LINEAR_ALGEBRA_MUMPS;
}

bool linear_algebra_may_fall_back(const struct problem_class *problem_class) {
    return asked_for(problem_class) == LINEAR_ALGEBRA_AUTO &&
           problem_class->stored_entries + problem_class->problem->rows <= MOST_FALLBACK_ENTRIES;
}
