#include "sweep/ratio_test.h"

#include "core/vector.h"
#include "sweep/screen.h"

#include <float.h>

/* Rounding moves every entry of a computed point by about this much of the point's length. */
static const double point_noise = 1e-14;

/* This many times the sweep's tolerance is still well within the verifier's. */
static const double leeway = 100;

/* One point of a sweep, with its length after scaling. */
struct end {
    const double *x;
    double margin, length;
};

struct pass {
    struct share *share;
    const struct sweep *sweep;
    const struct row_block *block;
    struct end anchor, target;
};

bool share_create(struct share *share, const struct problem *problem, kernel_function *kernel,
                  int64_t most_blockers, struct pool *pool) {
    int64_t n = problem->columns;
    *share = (struct share){
        .problem = problem,
        .kernel = kernel,
        .scale = pool_vector(pool, n),
        .anchor = pool_matrix(pool, 2, n),
        .collector = {.findings = pool_allocate(pool, 1, findings_size(most_blockers)),
                      .buffer = pool_allocate(pool, 4 * most_blockers, sizeof(struct ranked))},
        .batch = pool_allocate(pool, 1, sizeof(struct batch)),
        .row = pool_vector(pool, n),
        .memories = pool_allocate(pool, problem->block_count, sizeof(struct block_memory)),
        .old_targets = pool_matrix(pool, REMEMBERED_TARGETS, n)};
    TRY(pool_ok(pool));
    share->target = share->anchor + n;
    vector_fill(n, 1, share->scale);
    for (int64_t b = 0; b < problem->block_count; b++) {
        int64_t count = problem->blocks[b].count;
        share->memories[b] = (struct block_memory){pool_allocate(pool, count, sizeof(float)),
                                                   pool_allocate(pool, count, sizeof(uint8_t)),
                                                   pool_allocate(pool, count, sizeof(int64_t)), 0};
    }
    return pool_ok(pool);
}

/* The scaled distance between two points; `other` may be NULL for the origin. */
static double scaled_distance(const struct share *share, const double *x, const double *other) {
    for (int64_t j = 0; j < share->problem->columns; j++)
        share->row[j] = (x[j] - (other ? other[j] : 0)) / share->scale[j];
    return vector_norm(share->problem->columns, share->row);
}

static struct pass start_pass(struct share *share, const struct sweep *sweep) {
    struct pass pass = {share,
                        sweep,
                        NULL,
                        {share->anchor, sweep->anchor_margin, fabs(sweep->anchor_margin)},
                        {share->target, sweep->target_margin, fabs(sweep->target_margin)}};
    pass.anchor.length += scaled_distance(share, share->anchor, NULL);
    pass.target.length += scaled_distance(share, share->target, NULL);
    return pass;
}

/* For rows whose squared norm from the kernel is of no use. Returns 0 for a row to ignore. */
static double careful_norm(const struct pass *pass, int64_t i) {
    struct share *share = pass->share;
    row_expand(pass->block, i, share->row);
    for (int64_t j = 0; j < pass->block->width; j++)
        share->row[j] *= share->scale[j];
    double norm = vector_norm(pass->block->width, share->row);
    if (norm != 0)
        return norm;
    return !zero_row_holds(row_lower(pass->block, i), row_upper(pass->block, i));
}

static inline double row_norm(const struct pass *pass, int64_t k) {
    double square = pass->share->batch->squared_norm[k];
    if (square > SMALLEST_SQUARE && square < 1 / SMALLEST_SQUARE && !pass->block->repeats)
        return sqrt(square);
    return careful_norm(pass, pass->share->batch->rows[k]);
}

static double row_excess(const struct row_block *block, int64_t i, double product, bool is_ray) {
    return limit_excess(block->lower.values[i * block->lower.stride],
                        block->upper.values[i * block->upper.stride], product, is_ray);
}

/* A violation is measured against the row's terms, |a|.|x|. Where those are large and cancel, as in
 * an ill-conditioned fit, that would hide a real error, so there only their rounding is excused. An
 * equality is implied by the listed ones only as far as their limits agree, and has more leeway. */
static bool exceeds_rounding(const struct pass *pass, const struct end *end, int64_t i, double norm,
                             double limit, double violation) {
    double tolerance = pass->sweep->tolerance, noise = point_noise * end->length;
    if (violation > noise + leeway * tolerance * end->length)
        return true;
    double terms = row_magnitude(pass->block, i, end->x), excess = violation * norm;
    if (pass->sweep->is_ray)
        return excess > noise * norm + tolerance * terms;
    excess -= fmin(noise * norm, leeway * tolerance);
    if (row_lower(pass->block, i) == row_upper(pass->block, i))
        return excess >
               (pass->sweep->subset.kind == EQUALITY_ROWS ? 1 : leeway) * tolerance * terms;
    return excess > tolerance * fmin(terms, 1 + fabs(limit)) + point_noise * terms;
}

static void test_side(const struct pass *pass, int64_t k, double norm, bool is_upper) {
    const struct batch *batch = pass->share->batch;
    struct collector *collector = &pass->share->collector;
    struct findings *findings = collector->findings;
    int64_t i = batch->rows[k];
    double lower = row_lower(pass->block, i), upper = row_upper(pass->block, i);
    double limit = is_upper ? upper : lower, outward = is_upper ? 1 : -1;
    if (isinf(limit))
        return;
    bool has_margin = lower != upper;
    double slack = outward * (limit - batch->second[k]) / norm + has_margin * pass->anchor.margin;
    if (pass->sweep->check_anchor && has_margin && -slack > findings->anchor_violation &&
        exceeds_rounding(pass, &pass->anchor, i, norm, limit, -slack))
        findings->anchor_violation = -slack;

    double violation = outward * (batch->first[k] - (pass->sweep->is_ray ? 0 : limit)) / norm -
                       has_margin * pass->target.margin;
    if (!(violation > 0))
        return;
    slack = slack > 0 ? slack : 0;
    struct ranked blocker = {slack / (pass->sweep->is_ray ? violation : slack + violation),
                             violation, row_side(pass->block->first + i, is_upper)};
    bool wanted = collector_wants(collector, &blocker);
    if ((!wanted && violation <= findings->target_violation) ||
        !exceeds_rounding(pass, &pass->target, i, norm, limit, violation))
        return;
    findings->target_violation = fmax(findings->target_violation, violation);
    if (wanted && !side_set_holds(&pass->share->listed, blocker.id))
        collector_add(collector, &blocker);
}

/* A row whose norm needs care, or which the target or the anchor may violate. Returns its
 * clearance, or NaN for a row to ignore. */
static double test_closely(const struct pass *pass, int64_t k) {
    const struct batch *batch = pass->share->batch;
    double norm = row_norm(pass, k);
    if (!isfinite(batch->first[k] + norm)) {
        pass->share->collector.findings->broken_rows++;
        return NAN;
    }
    if (norm == 0)
        return NAN;
    test_side(pass, k, norm, false);
    test_side(pass, k, norm, true);
    return -row_excess(pass->block, batch->rows[k], batch->first[k], pass->sweep->is_ray) / norm;
}

/* `remembered` is the number under which the target is remembered, or 0. */
static void test_batch(const struct pass *pass, struct block_memory *memory, int remembered) {
    const struct batch *batch = pass->share->batch;
    const struct sweep *sweep = pass->sweep;
    const double margin = sweep->target_margin,
                 radius = sweep->near_radius > 0 ? sweep->near_radius : -INFINITY;
    /* Equalities have no margin, so a positive one must not hide them from the closer look. */
    struct screen screen = {sweep->is_ray, -fmin(margin, 0),
                            sweep->check_anchor ? sweep->anchor_margin : INFINITY};
    double clearances[BATCH_ROWS];
    screen_batch(screen, pass->block, batch, clearances);
    for (int64_t k = 0, count = batch->count; k < count; k++) {
        if (clearances[k] + margin >= radius)
            continue;
        if (isnan(clearances[k]))
            clearances[k] = test_closely(pass, k);
        if (clearances[k] + margin < radius)
            memory->near_rows[memory->near_count++] = batch->rows[k];
    }
    if (remembered)
        remember_batch(batch, clearances, (uint8_t)remembered, memory);
}

static void forget_targets(struct share *share) {
    for (int64_t b = 0; b < share->problem->block_count; b++)
        memset(share->memories[b].target, 0, (size_t)share->problem->blocks[b].count);
    share->old_target_count = 0;
}

/* A row cannot block, or be near, while the target is closer to an earlier target than the row
 * was. Fills `safe` accordingly, and returns the number given to this target. */
static int remember_target(const struct pass *pass, float *safe) {
    struct share *share = pass->share;
    int64_t n = share->problem->columns;
    if (share->old_target_count == REMEMBERED_TARGETS - 1)
        forget_targets(share);
    double needed =
        fmax(pass->sweep->near_radius - pass->target.margin, fmax(-pass->target.margin, 0)) +
        1e-11 * pass->target.length;
    for (int k = 0; k < REMEMBERED_TARGETS; k++)
        safe[k] = INFINITY;
    for (int k = 1; k <= share->old_target_count && !pass->sweep->check_anchor; k++) {
        double travel = scaled_distance(share, share->target, share->old_targets + k * n);
        safe[k] = -clearance_as_float(-(needed + travel));
    }
    share->old_target_count++;
    vector_copy(n, share->target, share->old_targets + share->old_target_count * n);
    return share->old_target_count;
}

static bool read_batch(struct share *share, struct walk *walk) {
    struct operands operands = {share->target, share->anchor, share->scale};
    TRY(walk_next(walk, share->batch));
    kernel_run(share->kernel, walk->block, &operands, share->batch);
    return true;
}

void share_sweep(struct share *share, const struct sweep *sweep) {
    struct pass pass = start_pass(share, sweep);
    float safe[REMEMBERED_TARGETS];
    int remembered =
        sweep->subset.kind == ALL_ROWS && !sweep->is_ray ? remember_target(&pass, safe) : 0;
    collector_start(&share->collector, sweep->nearest_count, sweep->block_count,
                    share->problem->rows);
    for (int64_t b = 0; b < share->problem->block_count; b++) {
        struct block_memory *memory = &share->memories[b];
        pass.block = &share->problem->blocks[b];
        if (sweep->near_radius > 0)
            memory->near_count = 0;
        struct walk walk = {pass.block, memory, sweep->subset, remembered > 1 ? safe : NULL, 0};
        while (read_batch(share, &walk))
            test_batch(&pass, memory, remembered);
    }
    collector_finish(&share->collector);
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

void share_histogram(struct share *share, const struct sweep *sweep, int64_t *bins) {
    struct pass pass = start_pass(share, sweep);
    const struct batch *batch = share->batch;
    for (int64_t b = 0; b < share->problem->block_count; b++) {
        pass.block = &share->problem->blocks[b];
        struct walk walk = {pass.block, &share->memories[b], sweep->subset, NULL, 0};
        while (read_batch(share, &walk)) {
            for (int64_t k = 0; k < batch->count; k++) {
                double norm = row_norm(&pass, k);
                double excess = row_excess(pass.block, batch->rows[k], batch->first[k], false);
                bins[histogram_bin(norm > 0 ? sweep->target_margin - excess / norm : INFINITY)]++;
            }
        }
    }
}
