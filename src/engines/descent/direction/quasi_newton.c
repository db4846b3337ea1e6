#include "core/vector.h"
#include "engines/descent/direction/direction.h"
#include "linalg/dense.h"

/* The inverse Hessian H is `scale` times the preconditioner's inverse, plus `learnt`. */
struct inverse {
    int64_t n;
    double scale, *learnt;
    double *s, *y, *hy; /* the last step, the change in the gradient, and H y */
    double *work;
};

/* An update adds ss s s' + sh (s hy' + hy s') + hh hy hy'. */
struct update {
    double ss, sh, hh;
};

/* Given s'y and y'Hy. */
typedef struct update update_rule(double sy, double yhy);

static void *create(int64_t n, struct arena *arena) {
    struct inverse inverse = {.n = n,
                              .learnt = arena_matrix(arena, n, n),
                              .s = arena_vector(arena, n),
                              .y = arena_vector(arena, n),
                              .hy = arena_vector(arena, n),
                              .work = arena_vector(arena, n)};
    return arena_copy(arena, &inverse, 1, sizeof inverse);
}

static void multiply(const struct inverse *inverse, const struct situation *situation,
                     const double *vector, double *result) {
    dense_multiply(inverse->n, inverse->n, inverse->learnt, vector, result);
    situation_precondition(situation, vector, inverse->work);
    vector_step(inverse->n, result, inverse->scale, inverse->work, result);
}

static void learn(struct inverse *inverse, const struct situation *situation, update_rule *rule) {
    int64_t n = inverse->n;
    double *s = inverse->s, *y = inverse->y, *hy = inverse->hy;
    vector_step(n, situation->now.x, -1, situation->before.x, s);
    vector_step(n, situation->now.gradient, -1, situation->before.gradient, y);
    multiply(inverse, situation, y, hy);
    double sy = vector_dot(n, s, y), yhy = vector_dot(n, y, hy);
    if (!(sy > UPDATE_ROUNDING * vector_dot_magnitude(n, s, y)))
        return;
    if (situation->age == 1 && !situation->matrix) {
        /* The identity has the wrong units. The first step tells the right ones. */
        inverse->scale = 2 * sy / yhy;
        vector_scale(n, inverse->scale, hy);
        yhy *= inverse->scale;
    }
    struct update update = rule(sy, yhy);
    for (int64_t i = 0; i < n; i++) {
        double *row = inverse->learnt + i * n;
        vector_step(n, row, update.ss * s[i] + update.sh * hy[i], s, row);
        vector_step(n, row, update.sh * s[i] + update.hh * hy[i], hy, row);
    }
}

static bool choose(struct inverse *inverse, const struct situation *situation, update_rule *rule,
                   struct heading *heading) {
    if (situation->age == 0) {
        inverse->scale = 1;
        vector_fill(inverse->n * inverse->n, 0, inverse->learnt);
    } else {
        learn(inverse, situation, rule);
        heading->first = 1;
    }
    multiply(inverse, situation, situation->now.gradient, heading->direction);
    vector_scale(inverse->n, -1, heading->direction);
    return true;
}

static struct update bfgs_update(double sy, double yhy) {
    return (struct update){(1 + yhy / sy) / sy, -1 / sy, 0};
}

static struct update dfp_update(double sy, double yhy) {
    return (struct update){1 / sy, 0, -1 / yhy};
}

static struct update sr1_update(double sy, double yhy) {
    double weight = fabs(sy - yhy) > UPDATE_GUARD * sy ? 1 / (sy - yhy) : 0;
    return (struct update){weight, -weight, weight};
}

static bool bfgs(void *memory, const struct situation *situation, struct heading *heading) {
    return choose(memory, situation, bfgs_update, heading);
}

static bool dfp(void *memory, const struct situation *situation, struct heading *heading) {
    return choose(memory, situation, dfp_update, heading);
}

/* This H may be indefinite. Where it points uphill, the opposite way leads down. */
static bool sr1(void *memory, const struct situation *situation, struct heading *heading) {
    int64_t n = situation->function->n;
    if (!choose(memory, situation, sr1_update, heading))
        return false;
    if (vector_dot(n, situation->now.gradient, heading->direction) > 0)
        vector_scale(n, -1, heading->direction);
    return true;
}

#define QUASI_NEWTON(title, rule, steps, share)                                                    \
    {                                                                                              \
        .name = (title), .create = create, .choose = (rule), .period = (steps),                    \
        .line_search = "wolfe", .flatness = (share)                                                \
    }

const struct direction bfgs_direction = QUASI_NEWTON("bfgs", bfgs, 30, 0.9);
/* DFP is slow to correct a poor matrix unless its line searches are close. */
const struct direction dfp_direction = QUASI_NEWTON("dfp", dfp, 5, 0.1);
const struct direction sr1_direction = QUASI_NEWTON("sr1", sr1, 30, 0.9);
