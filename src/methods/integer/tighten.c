#include "methods/integer/tighten.h"

#include "core/vector.h"
#include "methods/integer/domain.h"
#include "methods/integer/lattice.h"

#include <float.h>

static const double largest_whole_coefficient = 1e6;

/* A row without its fixed variables, as it is being rewritten. */
struct row_draft {
    int64_t count;
    int32_t *columns;
    double *values;
    double lower, upper;
    double least, most, terms; /* its range over the bounds, and the size of what made that */
    double fixed_terms;        /* the size of what was taken from its limits */
};

struct presolve_pass {
    struct domain domain;
    bool *integer; /* of the result */
    struct row_draft draft;
    bool has_changed;
};

/* What is left of a limit that fixed terms cancel is 0. The simplex method would take a remainder
 * of 1e-12 for the scale of the problem, and could prove it infeasible. */
static double without_noise(long double limit, double fixed_terms) {
    double noise = 4 * DBL_EPSILON * fixed_terms + FIXED_TERMS_NOISE * fmin(1, fixed_terms);
    return fabsl(limit) <= noise ? 0 : (double)limit;
}

static void copy_free_part(struct presolve_pass *pass, struct row row) {
    const struct domain *domain = &pass->domain;
    struct row_draft *draft = &pass->draft;
    *draft = (struct row_draft){.columns = draft->columns, .values = draft->values};
    long double fixed = 0; /* may cancel most of a limit */
    for (int64_t k = 0; k < row.count; k++) {
        int32_t j = row.columns[k];
        double a = row.values[k], at_lower = a * domain->lower[j], at_upper = a * domain->upper[j];
        draft->terms +=
            (isinf(at_lower) ? 0 : fabs(at_lower)) + (isinf(at_upper) ? 0 : fabs(at_upper));
        if (domain_is_fixed(domain, j)) {
            fixed += (long double)a * domain->lower[j];
            draft->fixed_terms += fabs(at_lower);
            continue;
        }
        draft->least += a > 0 ? at_lower : at_upper;
        draft->most += a > 0 ? at_upper : at_lower;
        draft->columns[draft->count] = j;
        draft->values[draft->count++] = a;
    }
    draft->lower = without_noise(row.lower - fixed, draft->fixed_terms);
    draft->upper = without_noise(row.upper - fixed, draft->fixed_terms);
}

/* An upper limit in whole steps; NaN if it falls short of one by more than rounding but within a
 * tolerance. Raising it could then fix a variable at a value that no candidate may have, and
 * lowering it could lose the point that the user meant. */
static double floor_limit(double limit, double step, double fixed_terms) {
    double reach = limit + SOLVE_ROUNDING * (fixed_terms + fabs(limit)),
           steps = floor(reach / step);
    double doubt = fmin(INTEGRALITY * step, LIMIT_DOUBT * (1 + fabs(limit)));
    return floor((reach + doubt) / step) == steps ? steps : NAN;
}

/* A sum of integer variables takes only multiples of its coefficients' common step. */
static void round_limits(struct presolve_pass *pass) {
    struct row_draft *draft = &pass->draft;
    for (int64_t k = 0; k < draft->count; k++)
        if (!pass->integer[draft->columns[k]])
            return;
    double step = common_step(draft->count, draft->values);
    if (step == 0 || vector_largest(draft->count, draft->values) > largest_whole_coefficient * step)
        return;
    double lower = -floor_limit(-draft->lower, step, draft->fixed_terms);
    double upper = floor_limit(draft->upper, step, draft->fixed_terms);
    if (isnan(lower) || isnan(upper))
        return;
    for (int64_t k = 0; k < draft->count; k++)
        draft->values[k] = rint(draft->values[k] / step);
    draft->lower = lower;
    draft->upper = upper;
    draft->least /= step;
    draft->most /= step;
    draft->terms /= step;
    pass->domain.is_empty |= draft->lower > draft->upper;
}

/* The one continuous variable of an equation is whole if the rest, divided by its coefficient, is.
 */
static void find_implied_integer(struct presolve_pass *pass) {
    const struct row_draft *draft = &pass->draft;
    int64_t found = -1;
    for (int64_t k = 0; k < draft->count; k++) {
        if (!pass->integer[draft->columns[k]] && found >= 0)
            return;
        found = pass->integer[draft->columns[k]] ? found : k;
    }
    for (int64_t k = 0; found >= 0 && k <= draft->count; k++) {
        double ratio = (k < draft->count ? draft->values[k] : draft->upper) / draft->values[found];
        if (ratio != rint(ratio) || fabs(ratio) > largest_whole_coefficient)
            return;
    }
    if (found >= 0)
        pass->integer[draft->columns[found]] = pass->has_changed = true;
}

/* How far rounding can take limit - (a - shrunk) * bound from its true value. */
static double shift_error(double limit, double a, double shrunk, double bound) {
    double terms = fabs(limit) + fabs(a * bound);
    bool is_whole = limit == rint(limit) && a == rint(a) && shrunk == rint(shrunk);
    return bound == 0 || (is_whole && terms * DBL_EPSILON < 1) ? 0 : 2 * DBL_EPSILON * terms;
}

/* In sign * row <= limit, whose largest value passes the limit by `excess`, an integer variable
 * needs no larger coefficient than that: one step from its worst bound frees the row. The new limit
 * errs outward, since a later pass takes it as exact beside terms that may be far smaller. */
static void shrink_coefficients(struct presolve_pass *pass, double sign, double *limit,
                                double excess) {
    struct row_draft *draft = &pass->draft;
    double least_trusted = TRUSTED_EXCESS * draft->terms;
    excess = fmax(excess, least_trusted > 1 ? floor(least_trusted) : least_trusted);
    for (int64_t k = 0; k < draft->count; k++) {
        int32_t j = draft->columns[k];
        double a = draft->values[k], shrunk = copysign(excess, a);
        if (!pass->domain.program->integer[j] || fabs(a) <= excess * (1 + TRUSTED_EXCESS))
            continue;
        double bound = (sign * a > 0 ? pass->domain.upper : pass->domain.lower)[j];
        *limit = *limit - (a - shrunk) * bound + sign * shift_error(*limit, a, shrunk, bound);
        draft->values[k] = shrunk;
        pass->has_changed = true;
    }
}

/* Returns whether the bounds now say all that the row did. */
static bool turn_into_bounds(struct presolve_pass *pass) {
    const struct row_draft *draft = &pass->draft;
    int32_t j = draft->columns[0];
    double a = draft->values[0];
    double lower = (a > 0 ? draft->lower : draft->upper) / a;
    double upper = (a > 0 ? draft->upper : draft->lower) / a;
    if (pass->domain.program->integer[j] && (lower != rint(lower) || upper != rint(upper)))
        return false;
    return lower <= pass->domain.upper[j] && upper >= pass->domain.lower[j] &&
           domain_tighten(&pass->domain, at_least(j, lower)) &&
           domain_tighten(&pass->domain, at_most(j, upper));
}

static success rewrite_row(struct presolve_pass *pass, struct row row, struct row_set *rows) {
    struct row_draft *draft = &pass->draft;
    copy_free_part(pass, row);
    if (draft->count == 0) {
        pass->domain.is_empty |=
            fmax(draft->lower, -draft->upper) > ROW_FEASIBILITY * (1 + draft->terms);
        return OK;
    }
    round_limits(pass);
    bool lower_binds = draft->least < draft->lower - SOLVE_ROUNDING * fabs(draft->lower);
    bool upper_binds = draft->most > draft->upper + SOLVE_ROUNDING * fabs(draft->upper);
    if ((!lower_binds && !upper_binds) || (draft->count == 1 && turn_into_bounds(pass))) {
        pass->has_changed = true;
        return OK;
    }
    if (draft->lower == draft->upper) {
        find_implied_integer(pass);
    } else if (!lower_binds) {
        draft->lower = -INFINITY;
        shrink_coefficients(pass, 1, &draft->upper, draft->most - draft->upper);
    } else if (!upper_binds) {
        draft->upper = INFINITY;
        shrink_coefficients(pass, -1, &draft->lower, draft->lower - draft->least);
    }
    return row_set_add(rows, (struct row){draft->count, draft->columns, draft->values, draft->lower,
                                          draft->upper});
}

static void fix_unopposed(struct domain *domain) {
    const struct program *program = domain->program;
    for (int64_t j = 0; j < program->columns; j++) {
        bool may_fall = program->cost[j] >= 0 && count_locks(program, j, false) == 0;
        bool may_rise = program->cost[j] <= 0 && count_locks(program, j, true) == 0;
        if (may_fall && fabs(domain->lower[j]) < LARGEST_FIXING)
            domain_tighten(domain, at_most(j, domain->lower[j]));
        else if (may_rise && fabs(domain->upper[j]) < LARGEST_FIXING)
            domain_tighten(domain, at_least(j, domain->upper[j]));
    }
}

success tighten_program(const struct program *source, bool hidden_rows, struct program *result,
                        enum tightening *outcome, struct error *error) {
    int64_t n = source->columns;
    struct presolve_pass pass = {0};
    struct domain *domain = &pass.domain;
    struct row_set rows = row_set_empty(n, error);
    success ok = program_allocate(result, n, source, error) && domain_create(domain, source, error);
    if (ok) {
        pass.integer = result->integer;
        pass.draft.columns = arena_allocate(&domain->arena, n, sizeof(int32_t));
        pass.draft.values = arena_vector(&domain->arena, n);
        if (!hidden_rows)
            fix_unopposed(domain);
        domain_propagate(domain);
        ok = arena_ok(&domain->arena);
    }
    for (int64_t i = 0; ok && !domain->is_empty && i < source->rows; i++)
        ok = rewrite_row(&pass, program_row(source, i), &rows);
    ok = ok && arena_ok(&domain->arena) && program_set_rows(result, &rows);
    if (ok) {
        vector_copy(n, domain->lower, result->lower);
        vector_copy(n, domain->upper, result->upper);
        *outcome = pass.has_changed || domain->length > 0 ? TIGHTENED : UNCHANGED;
        *outcome = domain->is_empty ? FOUND_EMPTY : *outcome;
    }
    row_set_free(&rows);
    domain_free(domain);
    return ok;
}
