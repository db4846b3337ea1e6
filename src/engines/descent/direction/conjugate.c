#include "core/vector.h"
#include "engines/descent/direction/direction.h"

/* With g the gradient, p the preconditioned one, d the last direction, and y the change in g. */
struct inner_products {
    double gp, earlier_gp, yp, yd;
};

struct conjugate {
    double *preconditioned;
    double gp;
};

static void *create(int64_t n, struct arena *arena) {
    struct conjugate conjugate = {.preconditioned = arena_vector(arena, n)};
    return arena_copy(arena, &conjugate, 1, sizeof conjugate);
}

static struct inner_products measure(struct conjugate *conjugate, const struct situation *situation,
                                     const struct heading *heading) {
    const double *g = situation->now.gradient, *p = conjugate->preconditioned;
    situation_precondition(situation, g, conjugate->preconditioned);
    struct inner_products products = {.earlier_gp = conjugate->gp};
    for (int64_t j = 0; j < situation->function->n; j++) {
        double y = g[j] - situation->before.gradient[j];
        products.gp += g[j] * p[j];
        products.yp += y * p[j];
        products.yd += y * heading->direction[j];
    }
    conjugate->gp = products.gp;
    return products;
}

/* d = -p + beta d. After a rough line search that may hardly descend. */
static bool turn(const struct conjugate *conjugate, const struct situation *situation, double beta,
                 struct heading *heading) {
    int64_t n = situation->function->n;
    double *d = heading->direction;
    for (int64_t j = 0; j < n; j++)
        d[j] = (situation->age > 0 ? beta * d[j] : 0) - conjugate->preconditioned[j];
    return vector_dot(n, situation->now.gradient, d) <= -0.1 * conjugate->gp;
}

static bool steepest(void *memory, const struct situation *situation, struct heading *heading) {
    measure(memory, situation, heading);
    return turn(memory, situation, 0, heading);
}

static bool fletcher_reeves(void *memory, const struct situation *situation,
                            struct heading *heading) {
    struct inner_products products = measure(memory, situation, heading);
    return turn(memory, situation, products.gp / products.earlier_gp, heading);
}

static bool polak_ribiere(void *memory, const struct situation *situation,
                          struct heading *heading) {
    struct inner_products products = measure(memory, situation, heading);
    return turn(memory, situation, fmax(0, products.yp / products.earlier_gp), heading);
}

static bool hestenes_stiefel(void *memory, const struct situation *situation,
                             struct heading *heading) {
    struct inner_products products = measure(memory, situation, heading);
    return turn(memory, situation, fmax(0, products.yp / products.yd), heading);
}

#define CONJUGATE(title, rule, steps)                                                              \
    {                                                                                              \
        .name = (title), .create = create, .choose = (rule), .period = (steps),                    \
        .line_search = "wolfe", .flatness = 0.1                                                    \
    }

const struct direction steepest_direction = CONJUGATE("steepest", steepest, 1);
const struct direction fletcher_reeves_direction = CONJUGATE("fletcher-reeves", fletcher_reeves, 1);
const struct direction polak_ribiere_direction = CONJUGATE("polak-ribiere", polak_ribiere, 4);
const struct direction hestenes_stiefel_direction =
    CONJUGATE("hestenes-stiefel", hestenes_stiefel, 4);
