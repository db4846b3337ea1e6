#include "sweep/ratio_test.h"

#include "core/vector.h"
#include "sweep/screen.h"

#include <float.h>

/* This many times the sweep's tolerance is still well within the verifier's. */
static const double tolerance_margin = 100;

/* One point of a sweep, with its length after scaling. */
struct end {
    const double *x;
    double margin, length;
};

struct pass {
    struct local_sweep *local;
    const struct sweep *sweep;
    const struct batch *batch;
    struct end anchor, target;
};

success local_sweep_create(struct local_sweep *local, const struct problem *problem,
                           kernel_function *kernel, int64_t most_blockers, struct arena *arena) {
    int64_t n = problem->columns, own = problem->own.count;
    *local = (struct local_sweep){
        .problem = problem,
        .kernel = kernel,
        .scale = arena_vector(arena, n),
        .anchor = arena_matrix(arena, 2, n),
        .collector = {.result = arena_allocate(arena, 1, sweep_result_size(most_blockers)),
                      .buffer = arena_allocate(arena, 4 * most_blockers, sizeof(struct ranked))},
        .batch = arena_allocate(arena, 1, sizeof(struct batch)),
        .row = arena_vector(arena, n),
        .memory = {.scaled_slack = arena_allocate(arena, own, sizeof(float)),
                   .target = arena_allocate(arena, own, sizeof(uint8_t)),
                   .near_rows = arena_allocate(arena, own, sizeof(int64_t))},
        .old_targets = arena_matrix(arena, REMEMBERED_TARGETS, n)};
    TRY(arena_ok(arena));
    local->target = local->anchor + n;
    vector_fill(n, 1, local->scale);
    return OK;
}

/* The scaled distance between two points; `other` may be NULL for the origin. */
static double scaled_distance(const struct local_sweep *local, const double *x,
                              const double *other) {
    for (int64_t j = 0; j < local->problem->columns; j++)
        local->row[j] = (x[j] - (other ? other[j] : 0)) / local->scale[j];
    return vector_norm(local->problem->columns, local->row);
}

static struct pass start_pass(struct local_sweep *local, const struct sweep *sweep) {
    struct pass pass = {local,
                        sweep,
                        local->batch,
                        {local->anchor, sweep->anchor_margin, fabs(sweep->anchor_margin)},
                        {local->target, sweep->target_margin, fabs(sweep->target_margin)}};
    pass.anchor.length += scaled_distance(local, local->anchor, NULL);
    pass.target.length += scaled_distance(local, local->target, NULL);
    return pass;
}

/* For rows whose squared norm from the kernel is of no use. Returns 0 for a row to ignore. */
static double careful_norm(const struct local_sweep *local, struct row row) {
    int64_t n = local->problem->columns;
    row_expand(row, n, local->row);
    for (int64_t j = 0; j < n; j++)
        local->row[j] *= local->scale[j];
    double norm = vector_norm(n, local->row);
    return norm != 0 ? norm : !zero_row_holds(row.lower, row.upper);
}

static inline double row_norm(const struct pass *pass, int64_t k) {
    double square = pass->batch->squared_norm[k];
    if (square > SMALLEST_SQUARE && square < 1 / SMALLEST_SQUARE && !pass->batch->norms_are_inexact)
        return sqrt(square);
    return careful_norm(pass->local, batch_row(pass->batch, k));
}

/* A violation is measured against the row's terms, |a|.|x|. Where those are large and cancel, as in
 * an ill-conditioned fit, that would hide a real error, so there only their rounding is excused. An
 * equality is implied by the listed ones only as far as their limits agree, and has more margin. */
static bool exceeds_rounding(const struct pass *pass, const struct end *end, int64_t k, double norm,
                             double limit, double violation) {
    double tolerance = pass->sweep->tolerance, noise = SUM_ROUNDING * end->length;
    if (violation > noise + tolerance_margin * tolerance * end->length)
        return true;
    struct row row = batch_row(pass->batch, k);
    double terms = row_magnitude(row, end->x), excess = violation * norm;
    if (pass->sweep->is_ray)
        return excess > noise * norm + tolerance * terms;
    excess -= fmin(noise * norm, tolerance_margin * tolerance);
    if (row.lower == row.upper)
        return excess > (pass->sweep->subset.kind == EQUALITY_ROWS ? 1 : tolerance_margin) *
                            tolerance * terms;
    return excess > tolerance * fmin(terms, 1 + fabs(limit)) + SUM_ROUNDING * terms;
}

/* The ratio test on one side a'x <= b, from the anchor p toward the target t. If a't > b, the side
 * blocks at the step (b - a'p) / (a't - a'p); a ray d is blocked at (b - a'p) / a'd. */
static void test_side(const struct pass *pass, int64_t k, double norm, bool is_upper) {
    const struct batch *batch = pass->batch;
    struct collector *collector = &pass->local->collector;
    struct sweep_result *result = collector->result;
    double lower = limit_value(batch->lower[k]), upper = limit_value(batch->upper[k]);
    double limit = is_upper ? upper : lower, outward = is_upper ? 1 : -1;
    if (isinf(limit))
        return;
    bool has_margin = lower != upper;
    double slack = outward * (limit - batch->second[k]) / norm + has_margin * pass->anchor.margin;
    if (pass->sweep->check_anchor && has_margin && -slack > result->anchor_violation &&
        exceeds_rounding(pass, &pass->anchor, k, norm, limit, -slack))
        result->anchor_violation = -slack;

    double violation = outward * (batch->first[k] - (pass->sweep->is_ray ? 0 : limit)) / norm -
                       has_margin * pass->target.margin;
    if (!(violation > 0))
        return;
    slack = slack > 0 ? slack : 0;
    struct ranked blocker = {slack / (pass->sweep->is_ray ? violation : slack + violation),
                             violation, row_side(batch->base + batch->rows[k], is_upper)};
    bool wanted = collector_wants(collector, &blocker);
    if ((!wanted && violation <= result->target_violation) ||
        !exceeds_rounding(pass, &pass->target, k, norm, limit, violation))
        return;
    result->target_violation = fmax(result->target_violation, violation);
    if (wanted && !side_set_holds(&pass->local->listed, blocker.id))
        collector_add(collector, &blocker);
}

/* A row whose norm needs care, or which the target or the anchor may violate. Returns its scaled
 * slack, or NaN for a row to ignore. */
static double test_closely(const struct pass *pass, int64_t k) {
    const struct batch *batch = pass->batch;
    double norm = row_norm(pass, k);
    if (!isfinite(batch->first[k] + norm)) {
        pass->local->collector.result->broken_rows++;
        return NAN;
    }
    if (norm == 0)
        return NAN;
    test_side(pass, k, norm, false);
    test_side(pass, k, norm, true);
    return -limit_excess(batch->lower[k], batch->upper[k], batch->first[k], pass->sweep->is_ray) /
           norm;
}

/* `remembered` is the number under which the target is remembered, or 0. */
static void test_batch(const struct pass *pass, int remembered) {
    struct row_memory *memory = &pass->local->memory;
    const struct batch *batch = pass->batch;
    const struct sweep *sweep = pass->sweep;
    const double margin = sweep->target_margin,
                 radius = sweep->near_radius > 0 ? sweep->near_radius : -INFINITY;
    /* Equalities have no margin, so a positive one must not hide them from the closer look. */
    struct screen screen = {sweep->is_ray, -fmin(margin, 0),
                            sweep->check_anchor ? sweep->anchor_margin : INFINITY};
    double slacks[BATCH_ROWS];
    screen_batch(screen, batch, slacks);
    for (int64_t k = 0, count = batch->count; k < count; k++) {
        if (slacks[k] + margin >= radius)
            continue;
        if (isnan(slacks[k]))
            slacks[k] = test_closely(pass, k);
        if (slacks[k] + margin < radius)
            memory->near_rows[memory->near_count++] = batch->own_base + batch->rows[k];
    }
    if (remembered)
        remember_batch(batch, slacks, (uint8_t)remembered, memory);
}

static void forget_targets(struct local_sweep *local) {
    memset(local->memory.target, 0, (size_t)local->problem->own.count);
    local->old_target_count = 0;
}

/* A row cannot block, or be near, while the target is closer to an earlier target than the row
 * was. Fills `safe` accordingly, and returns the number given to this target. */
static int remember_target(const struct pass *pass, float *safe) {
    struct local_sweep *local = pass->local;
    int64_t n = local->problem->columns;
    if (local->old_target_count == REMEMBERED_TARGETS - 1)
        forget_targets(local);
    double needed =
        fmax(pass->sweep->near_radius - pass->target.margin, fmax(-pass->target.margin, 0)) +
        RATE_ROUNDING * pass->target.length;
    for (int k = 0; k < REMEMBERED_TARGETS; k++)
        safe[k] = INFINITY;
    for (int k = 1; k <= local->old_target_count && !pass->sweep->check_anchor; k++) {
        double travel = scaled_distance(local, local->target, local->old_targets + k * n);
        safe[k] = -slack_as_float(-(needed + travel));
    }
    local->old_target_count++;
    vector_copy(n, local->target, local->old_targets + local->old_target_count * n);
    return local->old_target_count;
}

static void begin_batches(struct local_sweep *local, struct subset subset,
                          const float *safe_slack) {
    batch_begin(local->batch, &local->problem->own, subset);
    local->memory.safe_slack = safe_slack;
    local->batch->memory = &local->memory;
}

static bool read_batch(struct local_sweep *local) {
    struct operands operands = {local->target, local->anchor, local->scale};
    if (!batch_next(local->batch))
        return false;
    batch_multiply(local->batch, local->kernel, &operands);
    return true;
}

void local_sweep_run(struct local_sweep *local, const struct sweep *sweep) {
    struct pass pass = start_pass(local, sweep);
    float safe[REMEMBERED_TARGETS];
    int remembered =
        sweep->subset.kind == ALL_ROWS && !sweep->is_ray ? remember_target(&pass, safe) : 0;
    collector_start(&local->collector, sweep->nearest_count, sweep->block_count,
                    local->problem->rows);
    if (sweep->near_radius > 0)
        local->memory.near_count = 0;
    for (begin_batches(local, sweep->subset, remembered > 1 ? safe : NULL); read_batch(local);)
        test_batch(&pass, remembered);
    local->memory.safe_slack = NULL;
    collector_finish(&local->collector);
}

/* The bins are those of a float's exponent and first three bits. */
enum { BIN_SHIFT = 20 };

static int64_t histogram_bin(double distance) {
    float single = distance > 0 ? (float)fmin(distance, FLT_MAX) : 0;
    uint32_t bits = 0;
    memcpy(&bits, &single, sizeof bits);
    return bits >> BIN_SHIFT;
}

double histogram_edge(int64_t bin) {
    uint32_t bits = (uint32_t)bin << BIN_SHIFT;
    float edge = 0;
    memcpy(&edge, &bits, sizeof edge);
    return edge;
}

void local_sweep_histogram(struct local_sweep *local, const struct sweep *sweep, int64_t *bins) {
    struct pass pass = start_pass(local, sweep);
    const struct batch *batch = local->batch;
    for (begin_batches(local, sweep->subset, NULL); read_batch(local);)
        for (int64_t k = 0; k < batch->count; k++) {
            double norm = row_norm(&pass, k);
            double excess = limit_excess(batch->lower[k], batch->upper[k], batch->first[k], false);
            bins[histogram_bin(norm > 0 ? sweep->target_margin - excess / norm : INFINITY)]++;
        }
}
