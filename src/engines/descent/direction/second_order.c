#include "core/random.h"
#include "core/vector.h"
#include "engines/descent/direction/direction.h"
#include "linalg/dense.h"

enum { SHIFT_TRIALS = 60 };

/* Lengths are relative to the size of each variable, as the matrix's weights give it. */
struct trust_region_step {
    double radius, shift;
    double slope, curvature, length; /* of the model along the last direction */
    double *direction, *work;
};

static void *create(int64_t n, struct arena *arena) {
    struct trust_region_step region = {
        .radius = 1, .direction = arena_vector(arena, n), .work = arena_vector(arena, n)};
    return arena_copy(arena, &region, 1, sizeof region);
}

static void solve_downhill(const struct situation *situation, double *direction) {
    definite_solve(situation->matrix, situation->now.gradient, direction);
    vector_scale(situation->function->n, -1, direction);
}

static bool newton(void *memory, const struct situation *situation, struct heading *heading) {
    (void)memory;
    if (!definite_factor(situation->matrix, 0))
        return false;
    solve_downhill(situation, heading->direction);
    heading->first = 1;
    return true;
}

/* Leaves the direction for the factored matrix, and its length. Returns the change of shift that
 * Newton's method on 1 / length = 1 / radius asks for. */
static double try_shift(struct trust_region_step *region, const struct situation *situation) {
    int64_t n = situation->function->n;
    const double *weights = situation->matrix->weights;
    double *d = region->direction, *work = region->work, rate = 0;
    solve_downhill(situation, d);
    for (int64_t j = 0; j < n; j++)
        work[j] = weights[j] * d[j];
    double square = vector_dot(n, work, d);
    definite_solve(situation->matrix, work, work);
    for (int64_t j = 0; j < n; j++)
        rate += weights[j] * d[j] * work[j];
    region->length = sqrt(square);
    return square / rate * (region->length / region->radius - 1);
}

/* A shift that makes the step about as long as the radius, unless it is shorter with none, or with
 * nearly the least that leaves the matrix positive definite. */
static bool fit_to_radius(struct trust_region_step *region, const struct situation *situation) {
    double low = -1, high = INFINITY, shift = 0;
    for (int count = 0; count < SHIFT_TRIALS; count++) {
        double next = NAN;
        bool is_definite = definite_try(situation->matrix, shift);
        if (is_definite) {
            next = shift + try_shift(region, situation);
            bool is_short = region->length < 0.7 * region->radius;
            if (region->length <= 1.2 * region->radius &&
                (!is_short || shift <= fmax(1.5 * low, LEAST_SHIFT))) {
                region->shift = shift;
                return true;
            }
        }
        *(is_definite && region->length < region->radius ? &high : &low) = shift;
        if (high <= 1.5 * low && !is_definite)
            shift = high;
        else if (next > low && next < high)
            shift = next;
        else if (isinf(high))
            shift = shift > 0 ? 10 * shift : region->shift > 0 ? region->shift : FIRST_SHIFT;
        else
            shift = fmax(sqrt(low * high), SHIFT_BRACKET * high);
    }
    return false;
}

static double weighted_dot(const struct definite *matrix, const double *u, const double *v) {
    double sum = 0;
    for (int64_t j = 0; j < matrix->n; j++)
        sum += matrix->weights[j] * u[j] * v[j];
    return sum;
}

/* A step that is short though the matrix is shifted has missed a direction of negative curvature.
 * Inverse iteration finds it, and the step follows it to the edge (More and Sorensen's hard case).
 */
static void add_negative_curvature(struct trust_region_step *region,
                                   const struct definite *matrix) {
    int64_t n = matrix->n;
    double *z = region->work, *d = region->direction, stretch = 0;
    struct random random = random_stream(0, 0);
    for (int64_t j = 0; j < n; j++)
        z[j] = random_uniform(&random, -1, 1);
    for (int count = 0; count < 4; count++) {
        for (int64_t j = 0; j < n; j++)
            z[j] *= matrix->weights[j];
        definite_solve(matrix, z, z);
        stretch = sqrt(weighted_dot(matrix, z, z));
        vector_scale(n, 1 / stretch, z);
    }
    if (!(1 / stretch < 0.9 * region->shift))
        return;
    double along = weighted_dot(matrix, z, d);
    double room = region->radius * region->radius - region->length * region->length;
    vector_step(n, d, copysign(sqrt(along * along + room), along) - along, z, d);
    region->length = region->radius;
}

/* The line search may have cut the last step short, so the model is judged on the part taken. */
static void revise_radius(struct trust_region_step *region, const struct situation *situation) {
    vector_step(situation->function->n, situation->now.x, -1, situation->before.x, region->work);
    double square = weighted_dot(situation->matrix, region->work, region->work);
    double part = fmin(1, sqrt(square) / region->length);
    double promised = -part * (region->slope + part * region->curvature / 2);
    double gained = situation->before.value - situation->now.value + situation->noise;
    if (gained < promised / 4)
        region->radius = fmax(region->radius / 10, part * region->length / 2);
    else if (gained > 3 * promised / 4)
        region->radius = fmax(region->radius, 2 * part * region->length);
}

static bool trust_region(void *memory, const struct situation *situation, struct heading *heading) {
    struct trust_region_step *region = memory;
    int64_t n = situation->function->n;
    if (situation->age > 0)
        revise_radius(region, situation);
    else
        region->radius = fmax(region->radius, RESTART_RADIUS);
    if (!fit_to_radius(region, situation))
        return false;
    if (region->shift > NEGLIGIBLE_SHIFT && region->length < 0.7 * region->radius)
        add_negative_curvature(region, situation->matrix);
    region->slope = vector_dot(n, situation->now.gradient, region->direction);
    dense_multiply(n, n, situation->matrix->matrix, region->direction, region->work);
    region->curvature = vector_dot(n, region->direction, region->work);
    vector_copy(n, region->direction, heading->direction);
    heading->first = 1;
    heading->limit = fmax(1, region->radius / region->length);
    return true;
}

#define SECOND_ORDER(title, rule)                                                                  \
    {                                                                                              \
        .name = (title), .create = create, .choose = (rule), .uses_hessian = true, .period = 1000, \
        .line_search = "wolfe", .flatness = 0.9                                                    \
    }

const struct direction newton_direction = SECOND_ORDER("newton", newton);
const struct direction trust_region_direction = SECOND_ORDER("trust-region", trust_region);
