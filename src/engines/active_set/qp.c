#include "engines/active_set/qp.h"

#include "core/vector.h"
#include "engines/active_set/working_set.h"
#include "linalg/dense.h"
#include "linalg/envelope.h"

static const double least_pivot = 1e-11, rounding = 1e-14;

/* A row that depends on the held ones inherits their rounding, so this many times its own is
 * excused; more, if no exchange could help. */
static const double inherited = 30, inherited_at_most = 1e4;

/* A change of one item's multiplier, toward making the item meet one of its limits. */
struct entry_plan {
    int64_t item; /* -1 for none */
    enum hold hold;
    double sign, gap;
};

struct interval {
    double low, high;
};

bool qp_create(struct qp *program, struct run *run, int64_t n, int64_t m, struct arena *arena) {
    *program = (struct qp){.run = run,
                           .n = n,
                           .m = m,
                           .gradient = arena_vector(arena, n),
                           .normals = arena_matrix(arena, m, n),
                           .lower = arena_vector(arena, m + n),
                           .upper = arena_vector(arena, m + n),
                           .noise = arena_vector(arena, m + n),
                           .price = INFINITY,
                           .holds = arena_allocate(arena, m + n, sizeof(enum hold)),
                           .step = arena_vector(arena, n),
                           .multipliers = arena_vector(arena, m + n),
                           .members = arena_allocate(arena, n, sizeof(int64_t)),
                           .norms = arena_vector(arena, m + n),
                           .products = arena_vector(arena, m + n),
                           .is_ignored = arena_allocate(arena, m + n, sizeof(bool)),
                           .coordinates = arena_vector(arena, n),
                           .ratios = arena_vector(arena, n),
                           .work = arena_vector(arena, n)};
    return qr_create(&program->qr, n, arena);
}

/* Where the multiplier of an item at that limit may lie. */
static struct interval range(const struct qp *program, int64_t item, enum hold hold) {
    double cap = item < program->m ? program->price : INFINITY;
    bool is_equality = program->lower[item] == program->upper[item];
    return (struct interval){is_equality || hold == HOLD_UPPER ? -cap : 0,
                             is_equality || hold == HOLD_LOWER ? cap : 0};
}

bool qp_factor(struct qp *program, const double *curvature) {
    int64_t n = program->n, m = program->m;
    if (curvature) {
        vector_copy(n * n, curvature, program->qr.vectors);
        program->qr.count = 0;
        TRY(envelope_cholesky(n, program->qr.vectors) &&
            envelope_invert_lower(n, program->qr.vectors));
    } else {
        qr_clear(&program->qr);
    }
    for (int64_t item = m + n - 1; item >= 0; item--) {
        program->norms[item] = item < m ? vector_norm(n, program->normals + item * n) : 1;
        if (!hold_is_tight(program->holds[item]))
            continue;
        if (run_may_go_on(program->run) &&
            members_locate(program, item) > 1e-9 * vector_norm(n, program->coordinates))
            members_append(program, item, program->holds[item]);
        else
            program->holds[item] = HOLD_NONE;
    }
    return true;
}

static double nearest_in_range(const struct qp *program, int64_t item) {
    struct interval allowed = range(program, item, program->holds[item]);
    return fmin(fmax(program->multipliers[item], allowed.low), allowed.high);
}

static double out_of_range(const struct qp *program, int64_t item) {
    return fabs(program->multipliers[item] - nearest_in_range(program, item)) *
           program->norms[item];
}

/* Drops the members whose multiplier is out of its range, the worse ones first. */
static void make_dual_feasible(struct qp *program) {
    for (int64_t item = 0; item < program->m + program->n; item++) {
        enum hold hold = program->holds[item];
        bool is_paid = hold >= HOLD_BELOW && isfinite(program->price);
        if (!hold_is_tight(hold))
            members_release(program, item,
                            is_paid ? (hold == HOLD_BELOW ? 1 : -1) * program->price : 0);
        program->is_ignored[item] = false;
    }
    for (double largest = 1; largest > 0 && run_may_go_on(program->run);) {
        members_refresh(program);
        largest = 0;
        for (int64_t k = 0; k < program->qr.count; k++)
            largest = fmax(largest, out_of_range(program, program->members[k]));
        for (int64_t k = program->qr.count - 1; largest > 0 && k >= 0; k--)
            if (out_of_range(program, program->members[k]) >= largest / 10)
                members_drop(program, k, nearest_in_range(program, program->members[k]));
    }
}

/* A row that pays the price wants in when it holds with room to spare. */
static struct entry_plan plan_entry(const struct qp *program, int64_t item, double value) {
    double below = program->lower[item] - value, above = value - program->upper[item];
    enum hold hold = program->holds[item];
    if (hold == HOLD_BELOW)
        return (struct entry_plan){item, HOLD_LOWER, -1, -below};
    if (hold == HOLD_ABOVE)
        return (struct entry_plan){item, HOLD_UPPER, 1, -above};
    return below > above ? (struct entry_plan){item, HOLD_LOWER, 1, below}
                         : (struct entry_plan){item, HOLD_UPPER, -1, above};
}

static double noise(const struct qp *program, int64_t item, double length) {
    return program->noise[item] + rounding * program->norms[item] * length;
}

static struct entry_plan choose_entry(struct qp *program) {
    int64_t n = program->n, m = program->m;
    dense_multiply(m, n, program->normals, program->step, program->products);
    vector_copy(n, program->step, program->products + m);
    struct entry_plan best = {.item = -1};
    double furthest = 0, length = vector_largest(n, program->step);
    for (int64_t item = 0; item < m + n; item++) {
        if (hold_is_tight(program->holds[item]) || program->is_ignored[item])
            continue;
        struct entry_plan plan = plan_entry(program, item, program->products[item]);
        if (plan.gap > noise(program, item, length) && plan.gap > furthest * program->norms[item]) {
            furthest = plan.gap / fmax(program->norms[item], 1e-150);
            best = plan;
        }
    }
    return best;
}

struct exit {
    int64_t position; /* -1 for the entering item itself */
    double rise, multiplier;
};

/* The multiplier that reaches an end of its range first, as the entering one moves. */
static struct exit first_exit(const struct qp *program, struct entry_plan plan) {
    struct interval own = range(program, plan.item, plan.hold);
    double end = plan.sign > 0 ? own.high : own.low, largest = program->norms[plan.item];
    struct exit exit = {-1, fabs(end - program->multipliers[plan.item]), end};
    for (int64_t k = 0; k < program->qr.count; k++)
        largest = fmax(largest, fabs(program->ratios[k]) * program->norms[program->members[k]]);
    for (int64_t k = 0; k < program->qr.count; k++) {
        int64_t item = program->members[k];
        double rate = -plan.sign * program->ratios[k];
        if (!(fabs(rate) * program->norms[item] > least_pivot * largest))
            continue;
        struct interval allowed = range(program, item, program->holds[item]);
        end = rate > 0 ? allowed.high : allowed.low;
        double rise = fmax((end - program->multipliers[item]) / rate, 0);
        if (rise < exit.rise)
            exit = (struct exit){k, rise, end};
    }
    return exit;
}

static void raise_multiplier(struct qp *program, int64_t item, double change, bool moves) {
    struct qr *qr = &program->qr;
    if (moves) {
        qr_combine(qr, qr->count, program->n, program->coordinates, program->work);
        vector_step(program->n, program->step, change, program->work, program->step);
    }
    for (int64_t k = 0; k < qr->count; k++)
        program->multipliers[program->members[k]] -= change * program->ratios[k];
    program->multipliers[item] += change;
}

/* Moves the item's multiplier until the item is tight or pays its price, dropping members on the
 * way. False if nothing can make it hold. */
static bool enter(struct qp *program, struct entry_plan plan) {
    double usual = noise(program, plan.item, vector_largest(program->n, program->step));
    for (bool is_first = true;; is_first = false) {
        double distance = members_locate(program, plan.item);
        vector_copy(program->qr.count, program->coordinates, program->ratios);
        qr_solve(&program->qr, program->ratios);
        struct exit exit = first_exit(program, plan);
        double excused = usual * (exit.position < 0 ? inherited_at_most : inherited);
        if (is_first && distance == 0 && plan.gap <= excused) {
            program->is_ignored[plan.item] = true;
            return true;
        }
        double full = distance > 0 ? plan.gap / distance / distance : INFINITY;
        double rise = fmin(full, exit.rise);
        TRY(isfinite(rise));
        raise_multiplier(program, plan.item, plan.sign * rise, distance > 0);
        plan.gap -= rise * distance * distance;
        if (full <= exit.rise) {
            members_append(program, plan.item, plan.hold);
            return true;
        }
        if (exit.position < 0) {
            members_release(program, plan.item, exit.multiplier);
            return true;
        }
        members_drop(program, exit.position, exit.multiplier);
    }
}

bool qp_solve(struct qp *program) {
    make_dual_feasible(program);
    double peak = 0; /* the longest step since the last refresh; 0 just after one */
    for (int64_t left = 200 + 20 * program->n + 5 * program->m; left > 0; left--) {
        double length = vector_largest(program->n, program->step);
        TRY(isfinite(length) && run_may_go_on(program->run));
        struct entry_plan plan = choose_entry(program);
        if (plan.item < 0 && peak == 0)
            return true;
        /* A step that has come back from far away still carries the rounding of that distance. */
        if (plan.item < 0 || peak > 1e3 * (length + 1e-300)) {
            members_refresh(program);
            peak = 0;
            continue;
        }
        TRY(enter(program, plan));
        if (!program->is_ignored[plan.item])
            peak = fmax(peak, length + 1e-300);
    }
    return false;
}
