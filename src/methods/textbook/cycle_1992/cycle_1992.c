/* The algorithm of Vermeulen and Snyman (ORiON 8, 1992, section 4), with every step a sweep. Step
 * numbers are the paper's. docs/explanation/cycle.md says how its open points are read. */
#include "core/vector.h"
#include "methods/method.h"
#include "methods/textbook/cycle_1992/path.h"
#include "run/saved_state.h"
#include "tall/claim.h"
#include "tall/phase1.h"

/* The published stops do not always fire, so a run also ends when it no longer gains. */
enum { MOST_CYCLES = 2000, MOST_IDLE_CYCLES = 30, MOST_RESTARTS = 1000 };

/* What to do next. Each stage takes at most one sweep, and between two of them the state can be
 * saved. Checkpoints store these numbers. */
enum published_stage {
    CHECK_START,
    SEEK_START,
    BEGIN_CYCLE,
    STEP,
    COMPLETE_CYCLE,
    TRY_VERTEX,
    PROJECT
};

struct published {
    struct run *run;
    enum published_stage stage;
    int64_t steps;     /* of the cycle or the projection that is under way */
    double old_square; /* of the projection's last gradient */
    int64_t cycles, idle_cycles;
    double least_value; /* at the start of any cycle */
    struct phase1 phase1;
    struct interior_path path;
    bool ended_inside;       /* flag 1: the last cycle ended at an interior minimum */
    bool has_vertex;         /* flag 2: it did so on its last step, and `vertex` is its vertex */
    bool projection_blocked; /* flag 3 */
    bool has_edge;           /* the path's direction already holds the edge that leaves a vertex */
    int64_t last_met;        /* l' */
    double *vertex, *centroid, *conjugate;
};

static double evaluate(struct published *method, const double *x) {
    return master_evaluate(&method->path.objective, x, method->path.work);
}

/* Sets the direction to steepest descent along the face, and returns its squared norm. */
static double project_descent(struct interior_path *path) {
    face_project(&path->face, path->gradient, path->direction);
    vector_scale(path->n, -1, path->direction);
    double square = vector_dot(path->n, path->direction, path->direction);
    return square > SQUARE_ROUNDING * vector_dot(path->n, path->gradient, path->gradient) ? square
                                                                                          : 0;
}

static success stop_stationary(struct published *method) {
    return path_hand_over(&method->path, "The projected gradient vanished.");
}

static success begin_stage(struct published *method, enum published_stage stage) {
    method->stage = stage;
    method->steps = 0;
    return OK;
}

/* Step 5: Fletcher-Reeves along the face, restarted every n - 1 steps, until a row blocks. */
static success project(struct published *method) {
    struct interior_path *path = &method->path;
    int64_t period = larger(path->n - 1, 1);
    double square = project_descent(path);
    if (square < PAPER_EPSILON || method->steps >= MOST_RESTARTS * period)
        return stop_stationary(method);
    if (method->steps++ % period > 0)
        vector_step(path->n, path->direction, square / method->old_square, method->conjugate,
                    path->direction);
    vector_copy(path->n, path->direction, method->conjugate);
    method->old_square = square;
    struct arrival arrival;
    TRY(path_step(path, "projection", &arrival));
    if (arrival.is_interior)
        return OK;
    method->projection_blocked = method->has_vertex;
    method->ended_inside = false;
    return begin_stage(method, BEGIN_CYCLE);
}

/* The member with the most negative multiplier at the vertex, or -1. */
static int64_t member_to_drop(struct interior_path *path) {
    double *multipliers = path->work;
    int64_t chosen = -1;
    double lowest = -UPDATE_ROUNDING * vector_norm(path->n, path->gradient);
    face_multipliers(&path->face, path->gradient, multipliers, path->work + path->n);
    for (int64_t k = 0; k < path->n; k++) {
        if (!face_item(&path->face, k)->is_equality && multipliers[k] < lowest) {
            lowest = multipliers[k];
            chosen = k;
        }
    }
    return chosen;
}

/* Solves the face's n equations for `vertex`, and tests it if it is no worse than the path. */
static success test_vertex(struct published *method, bool *is_acceptable) {
    struct interior_path *path = &method->path;
    vector_copy(path->n, path->x, method->vertex);
    face_restore(&path->face, method->vertex, path->work);
    face_restore(&path->face, method->vertex, path->work);
    double allowance = UPDATE_ROUNDING *
                       (fabs(path->value) + vector_dot_magnitude(path->n, path->gradient, path->x));
    double violation = INFINITY;
    if (evaluate(method, method->vertex) <= path->value + allowance)
        TRY(path_violation(path, method->vertex, &violation));
    *is_acceptable = violation == 0;
    return OK;
}

static success stop_at_vertex(struct published *method) {
    run_trace(method->run, "vertex", NO_CONSTRAINT, method->path.x);
    return path_hand_over(&method->path, "The vertex meets every constraint and the conditions for "
                                         "an optimum.");
}

/* Step 4. */
static success complete_cycle(struct published *method) {
    struct interior_path *path = &method->path;
    bool is_acceptable = false;
    TRY(begin_stage(method, BEGIN_CYCLE) && test_vertex(method, &is_acceptable));
    if (!is_acceptable || !path_move_to(path, method->vertex))
        return OK;
    int64_t dropped = member_to_drop(path);
    if (dropped < 0)
        return stop_at_vertex(method);
    run_trace(method->run, "vertex", NO_CONSTRAINT, path->x);
    vector_fill(path->n, 0, path->work);
    path->work[dropped] = 1;
    working_set_move(&path->face.set, path->work, path->direction);
    method->has_edge = true;
    return OK;
}

/* Step 3.4 on a cycle's last step: the row that lay ahead completes a vertex, which is taken only
 * if it is optimal. */
static success try_vertex_ahead(struct published *method) {
    struct interior_path *path = &method->path;
    bool is_acceptable = false;
    method->has_vertex = true;
    TRY(begin_stage(method, BEGIN_CYCLE) && test_vertex(method, &is_acceptable));
    vector_copy(path->n, path->x, method->centroid);
    if (!is_acceptable || !path_move_to(path, method->vertex))
        return OK;
    if (member_to_drop(path) < 0)
        return stop_at_vertex(method);
    path_move_to(path, method->centroid);
    return OK;
}

/* Step 2. False if the gradient vanishes. */
static bool choose_first_direction(struct published *method) {
    struct interior_path *path = &method->path;
    bool toward_vertex = method->has_vertex && method->projection_blocked;
    if (toward_vertex)
        method->has_vertex = method->projection_blocked = false;
    if (method->has_edge) {
        method->has_edge = false;
        return true;
    }
    if (!toward_vertex || !(evaluate(method, method->vertex) < path->value))
        return project_descent(path) >=
               (path->objective.function.degree > 1 ? PAPER_EPSILON : TINY);
    vector_step(path->n, method->vertex, -1, path->x, path->direction);
    return true;
}

/* With dependent normals the cycle restarts from the centroid of its boundary points. */
static success restart_from_centroid(struct published *method) {
    if (path_move_to(&method->path, method->centroid))
        run_trace(method->run, "centroid", NO_CONSTRAINT, method->path.x);
    return begin_stage(method, BEGIN_CYCLE);
}

/* Step 3.4, for a minimum inside. */
static success end_inside(struct published *method, int64_t item_ahead) {
    struct interior_path *path = &method->path;
    if (method->steps == 1)
        return begin_stage(method, PROJECT);
    method->ended_inside = true;
    bool makes_vertex = face_size(&path->face) >= path->n - 1 && item_ahead >= 0 &&
                        face_add(&path->face, item_ahead, CYCLE_INDEPENDENCE);
    return begin_stage(method, makes_vertex ? TRY_VERTEX : BEGIN_CYCLE);
}

/* Step 3. */
static success step(struct published *method) {
    struct interior_path *path = &method->path;
    struct arrival arrival;
    TRY(path_step(path, "cycle", &arrival));
    if (method->run->is_over)
        return OK;
    method->steps++;
    if (arrival.is_interior)
        return end_inside(method, arrival.item);
    int64_t met = path->list.items[arrival.item].constraint;
    bool is_met_again = method->ended_inside && met == method->last_met;
    method->last_met = met;
    vector_between(path->n, path->x, method->centroid, 1 - 1 / (double)method->steps,
                   method->centroid);
    if (!face_add(&path->face, arrival.item, CYCLE_INDEPENDENCE))
        return restart_from_centroid(method);
    if (face_size(&path->face) == path->n)
        return begin_stage(method, COMPLETE_CYCLE);
    if (is_met_again)
        return begin_stage(method, PROJECT);
    method->ended_inside = method->has_vertex = false;
    return face_wedge_direction(&path->face, path->gradient, path->direction, path->work) ||
           restart_from_centroid(method);
}

static bool has_stalled(struct published *method) {
    double value = method->path.value, least = method->least_value;
    method->idle_cycles =
        value >= least - ENTRY_ROUNDING * fabs(least) ? method->idle_cycles + 1 : 0;
    method->least_value = fmin(least, value);
    return method->cycles++ >= MOST_CYCLES || method->idle_cycles >= MOST_IDLE_CYCLES;
}

static success begin_cycle(struct published *method) {
    if (has_stalled(method))
        return path_hand_over(&method->path,
                              "The cycles stalled, and their last point is optimal.");
    method->run->solution->summary.cycles++;
    TRY(path_clear_face(&method->path));
    return choose_first_direction(method) ? begin_stage(method, STEP) : stop_stationary(method);
}

static success take_start(struct published *method) {
    struct interior_path *path = &method->path;
    shortlist_unscale(&method->phase1.equalities, method->phase1.guess, path->x);
    if (method->run->is_over || method->phase1.stage != PHASE1_IDLE)
        return OK;
    if (path_move_to(path, path->x))
        run_trace(method->run, "start", NO_CONSTRAINT, path->x);
    return begin_stage(method, BEGIN_CYCLE);
}

/* The paper assumes a feasible start; phase 1 supplies one where there is none. */
static success check_start(struct published *method) {
    double violation = 0;
    TRY(path_violation(&method->path, method->path.x, &violation));
    if (method->run->is_over || (violation == 0 && phase1_is_defined(&method->phase1)))
        return take_start(method);
    return begin_stage(method, SEEK_START) && phase1_begin(&method->phase1, 0, 0);
}

static success seek_start(struct published *method) {
    return phase1_advance(&method->phase1) && take_start(method);
}

static success create_path(struct published *method) {
    struct interior_path *path = &method->path;
    TRY(path_create(path, method->run, &method->phase1.equalities));
    method->vertex = arena_vector(&path->arena, path->n);
    method->centroid = arena_vector(&path->arena, path->n);
    method->conjugate = arena_vector(&path->arena, path->n);
    shortlist_unscale(&method->phase1.equalities, method->phase1.guess, path->x);
    return arena_ok(&path->arena);
}

static success archive_published(struct archive *archive, void *state) {
    struct published *method = state;
    int64_t n = method->run->problem->columns;
    TRY(phase1_archive(archive, &method->phase1) && (!archive->is_loading || create_path(method)));
    archive->prefix = "cycle_1992/";
    method->stage =
        (enum published_stage)archive_choice(archive, "stage", (int)method->stage, PROJECT);
    archive_require(archive, "stage", method->stage != SEEK_START || method->phase1.has_master);
    archive_count(archive, "steps", &method->steps);
    archive_number(archive, "old_square", &method->old_square);
    archive_count(archive, "cycles", &method->cycles);
    archive_count(archive, "idle_cycles", &method->idle_cycles);
    archive_number(archive, "least_value", &method->least_value);
    archive_flag(archive, "ended_inside", &method->ended_inside);
    archive_flag(archive, "has_vertex", &method->has_vertex);
    archive_flag(archive, "projection_blocked", &method->projection_blocked);
    archive_flag(archive, "has_edge", &method->has_edge);
    archive_count(archive, "last_met", &method->last_met);
    archive_numbers(archive, "vertex", method->vertex, n);
    archive_numbers(archive, "centroid", method->centroid, n);
    archive_numbers(archive, "conjugate", method->conjugate, n);
    archive->prefix = "cycle_1992/path/";
    return path_archive(archive, &method->path);
}

static success run_stages(struct published *method) {
    static success (*const stages[])(struct published *) = {[CHECK_START] = check_start,
                                                            [SEEK_START] = seek_start,
                                                            [BEGIN_CYCLE] = begin_cycle,
                                                            [STEP] = step,
                                                            [COMPLETE_CYCLE] = complete_cycle,
                                                            [TRY_VERTEX] = try_vertex_ahead,
                                                            [PROJECT] = project};
    struct run *run = method->run;
    TRY(phase1_create(&method->phase1, run));
    TRY(run_is_resumed(run) ? run_restore(run, archive_published, method) : create_path(method));
    while (!run->is_over)
        TRY(run_save(run, archive_published, method) && stages[method->stage](method));
    if (!run->solution->has_point)
        claim_point(&method->path.objective, method->path.x);
    bool is_seeking = method->stage == SEEK_START;
    return !is_seeking || !run_should_save_midway(run) || run_save(run, archive_published, method);
}

static success solve_as_published(struct run *run) {
    struct published method = {.run = run, .least_value = NAN, .last_met = NO_CONSTRAINT};
    success ok = run_stages(&method);
    path_free(&method.path);
    phase1_free(&method.phase1);
    return ok;
}

const struct method cycle_1992_method = {
    .name = "cycle-1992", .takes = master_takes, .solve = solve_as_published};
