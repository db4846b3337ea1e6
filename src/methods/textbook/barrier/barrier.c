/* The logarithmic barrier method (Iqbal, 7.4.1). An equality has no interior, and takes a quadratic
 * penalty that grows as the barrier fades: Fiacco and McCormick's mixed method. */
#include "core/vector.h"
#include "methods/method.h"
#include "methods/nonlinear/solve.h"
#include "methods/sumt/sequence.h"

enum { MARGINS = 5, MOST_FADINGS = 8 };
static const double first_margin = 0.1, growth = 10;

static bool is_inside(const struct composite *composite, int64_t i) {
    double row = composite->point->rows[i], room = BARRIER_ROOM * (1 + fabs(row));
    return row - composite->nlp->row_lower[i] > room && composite->nlp->row_upper[i] - row > room;
}

static bool is_interior(const struct composite *composite) {
    const struct scaled_nlp *nlp = composite->nlp;
    for (int64_t i = 0; i < nlp->m; i++)
        if (!(nlp->row_lower[i] == nlp->row_upper[i] || is_inside(composite, i)))
            return false;
    return true;
}

/* Minimizes the violation of limits that are drawn in, by less each round, until the point is
 * strictly inside the true ones. */
static success find_interior(struct sequence *sequence) {
    struct composite *composite = &sequence->composite;
    composite->weight = 0;
    composite->penalty = 1;
    sequence->is_far_enough = is_interior;
    for (int k = 0; k < MARGINS && !is_interior(composite) && local_goes_on(sequence->local); k++) {
        composite->margin = first_margin * pow(0.02, k);
        TRY(sequence_minimize(sequence));
    }
    sequence->is_far_enough = NULL;
    sequence->rounds = 0;
    composite->margin = 0;
    composite->weight = 1;
    return OK;
}

/* A row whose inside was not found is treated as an equality is, until a round ends inside it. */
static void bar_rows_inside(struct composite *composite) {
    for (int64_t i = 0; i < composite->nlp->m; i++)
        composite->is_barred[i] |= is_inside(composite, i);
}

/* By about how much the barrier holds the objective back, if every row had its share. */
static double barrier_gap(const struct composite *composite) {
    return composite->barrier * (double)composite->nlp->m;
}

/* By about how much the other rows' violation lowers it. */
static double penalty_gap(const struct composite *composite) {
    double gap = 0;
    for (int64_t i = 0; i < composite->nlp->m; i++)
        if (!composite->is_barred[i])
            gap += composite->point->y[i] * composite->point->y[i] / composite->penalty;
    return gap;
}

/* A strong barrier pushes the steps back to the stationary point that an escape has just left, so
 * each escape makes it start fainter. */
static double first_barrier(const struct local *local) {
    const struct scaled_nlp *nlp = local->nlp;
    const struct nlp_point *point = local->point;
    double size = fmax(fabs(point->value), vector_dot_magnitude(nlp->n, point->gradient, point->x));
    return fmax(1, size) / (double)larger(1, nlp->m) /
           pow(growth, (double)smaller(local->escapes, MOST_FADINGS));
}

static success run_rounds(struct sequence *sequence) {
    struct composite *composite = &sequence->composite;
    TRY(find_interior(sequence));
    composite->penalty = sequence_first_penalty(sequence);
    composite->barrier = first_barrier(sequence->local);
    while (local_goes_on(sequence->local)) {
        bar_rows_inside(composite);
        TRY(sequence_take_round(sequence));
        if (sequence->ending == ROUND_UNFINISHED)
            continue;
        /* Steps creep along a barrier that is too faint, so it waits for the penalty. */
        if (sequence->ending == ROUND_SETTLED &&
            barrier_gap(composite) > penalty_gap(composite) / 100)
            composite->barrier /= growth;
        composite->penalty *= growth;
    }
    return OK;
}

static success solve(struct run *run) {
    return sequence_solve(run, run_rounds);
}

const struct method barrier_method = {"barrier", CONTINUOUS, nonlinear_takes, .solve = solve};
