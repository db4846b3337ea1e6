/* A strongly sub-feasible primal-dual method, with the properties that Jian, Pan, Tang and Li
 * (2015) state for theirs. docs/explanation/subfeasible.md says what is wedge's own. */
#include "core/vector.h"
#include "engines/descent/saddle.h"
#include "methods/method.h"
#include "methods/nonlinear/hessian.h"
#include "methods/nonlinear/solve.h"
#include "methods/textbook/subfeasible/parameters.h"

enum { MOST_IDLE_STEPS = 30, MOST_STEPS = 3000 };

struct solver {
    struct local *local;
    struct sides sides;
    struct direction_system system;
    struct arc arc;
    struct hessian hessian;
    struct step_parameters parameters;
    double *gradient, *inward; /* of the goal, and the second system's solution */
};

/* At the start, and again when no side is violated any longer. */
static void take_up_goal(struct solver *solver) {
    struct sides *sides = &solver->sides;
    struct nlp_point *point = solver->local->point;
    bool is_feasible = sides->violated == 0;
    double steepness = is_feasible ? fmax(vector_largest(sides->nlp->n, point->gradient), 0.1) : 1;
    if (is_feasible)
        sides_add_equalities(sides);
    solver->parameters = parameters_start(sides, steepness);
    system_choose_sides(&solver->system, solver->parameters.radius, solver->parameters.push,
                        steepness);
    sides_to_rows(sides, true, point->y);
    hessian_reset(&solver->hessian, point, is_feasible);
}

/* Tilts the first system's direction into the feasible set, by as much as keeps half its descent.
 * The push fades faster than the step, so that the end is superlinear. Returns that share. */
static double tilt_inward(struct solver *solver) {
    const struct sides *sides = &solver->sides;
    int64_t size = sides->nlp->n + 1;
    double *direction = solver->arc.direction, gap = 0, working = 0;
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++) {
        gap += side->is_working ? side->weight * side->slack : 0;
        working += side->is_working;
    }
    for (int64_t k = 0; k < sides->count; k++)
        solver->arc.pushes[k] = !sides->items[k].is_pinched;
    system_solve(&solver->system, NULL, solver->arc.pushes, solver->inward);
    double fall = fmax(0, -vector_dot(size, solver->gradient, direction));
    double rise = vector_dot(size, solver->gradient, solver->inward);
    double room = arc_room(sides, direction, 0);
    double share =
        fmax(fmin(0.2, sqrt(system_length(&solver->system, direction))), 0.8 * pow(1 - room, 2));
    double push = share * fmax(gap, room * fall) / fmax(1, working);
    solver->parameters.push = rise > 0 ? fmin(push, fall / rise / 2) : push;
    vector_step(size, direction, solver->parameters.push, solver->inward, direction);
    system_find_multipliers(&solver->system, direction, solver->parameters.push);
    return share;
}

static success move_to_end(struct solver *solver, const char *kind) {
    struct sides *sides = &solver->sides;
    struct nlp_point *point = solver->local->point, *end = &solver->arc.end;
    bool was_feasible = sides->violated == 0;
    struct nlp_point from = *point;
    *point = *end;
    *end = from;
    sides->level = solver->arc.level;
    sides_measure(sides);
    parameters_revise_sides(&solver->parameters, sides, solver->arc.step);
    sides_to_rows(sides, true, point->y);
    if (!was_feasible && sides->violated == 0)
        take_up_goal(solver);
    else
        hessian_update(&solver->hessian, &from, point);
    return local_step(solver->local, kind);
}

/* Gives the point the multipliers of the first system, and tells what they prove. */
static enum local_ending judge(struct solver *solver) {
    const struct scaled_nlp *nlp = solver->local->nlp;
    struct nlp_point *point = solver->local->point;
    double tolerance = solver->local->tolerance;
    sides_to_rows(&solver->sides, false, point->y);
    if (residuals_for_aim(nlp, point) <= tolerance)
        return LOCAL_OPTIMUM;
    if (residuals_primal(nlp, point) <= nlp->run->tolerance)
        return LOCAL_UNFINISHED;
    /* The verifier asks more of a certificate: it must cancel in each column on its own scale. */
    vector_drop_noise(nlp->m, RATE_ROUNDING, point->y);
    return residuals_of_violation(nlp, point, NULL) <= tolerance / 100 ? LOCAL_INFEASIBLE
                                                                       : LOCAL_UNFINISHED;
}

/* Follows negative curvature, or else ends the solve. */
static success leave_saddle_or_end(struct solver *solver, enum local_ending ending) {
    const struct sides *sides = &solver->sides;
    struct arc *arc = &solver->arc;
    bool is_saddle = false;
    TRY(saddle_direction(&solver->system.matrix, arc->direction, &is_saddle, arc->nlp->run->error));
    double goal = sides_goal(sides, sides->point),
           gap = sides->violated > 0 ? sides->level - goal : 0;
    struct arc_demands demands = {.fall = gap + ESCAPE_FALL * (1 + fabs(goal)), .kept = 0.01};
    is_saddle = is_saddle && definite_factor(&solver->system.matrix, 0);
    for (int way = 0; is_saddle && way < 2; way++) {
        if (arc_search(arc, demands))
            return move_to_end(solver, "curvature");
        vector_scale(arc->nlp->n + 1, -1, arc->direction);
    }
    solver->local->ending = ending;
    return OK;
}

/* By how much the goal may rise. Cancellation can make it far rougher than its size suggests, which
 * matters only once a step promises next to nothing. */
static double goal_noise(const struct solver *solver, double slope) {
    const struct nlp_point *point = solver->local->point;
    const struct scaled_nlp *nlp = solver->local->nlp;
    double rough = RATE_ROUNDING * (nlp->objective_scale + fabs(point->value));
    if (solver->sides.violated > 0)
        return 0;
    return -slope < rough
               ? rough
               : ENTRY_ROUNDING * (fabs(point->value) +
                                   vector_dot_magnitude(nlp->n, solver->gradient, point->x));
}

static success iterate(struct solver *solver, bool is_idle) {
    struct arc *arc = &solver->arc;
    int64_t n = arc->nlp->n;
    system_choose_sides(&solver->system, solver->parameters.radius, solver->parameters.push,
                        solver->parameters.heaviest);
    /* With no objective to hold them, the pushes alone would drive slack variables ever further. */
    double damping = fmax(solver->parameters.damping,
                          solver->sides.violated > 0 ? solver->parameters.push / 10 : 0);
    if (!system_factor(&solver->system, solver->hessian.matrix, damping)) {
        solver->local->ending = LOCAL_STALLED;
        return OK;
    }
    sides_goal_gradient(&solver->sides, solver->gradient);
    system_solve(&solver->system, solver->gradient, NULL, arc->direction);
    system_find_multipliers(&solver->system, arc->direction, 0);
    enum local_ending ending = judge(solver);
    if (ending != LOCAL_UNFINISHED || is_idle)
        return leave_saddle_or_end(solver, is_idle ? LOCAL_STALLED : ending);
    double share = tilt_inward(solver), slope = vector_dot(n + 1, solver->gradient, arc->direction);
    if (!arc_search(arc, (struct arc_demands){slope, -goal_noise(solver, slope), 0.05 * share}))
        return sides_loosen(&solver->sides) || leave_saddle_or_end(solver, LOCAL_STALLED);
    parameters_follow_search(&solver->parameters, arc, slope);
    return move_to_end(solver, arc->is_corrected ? "corrected" : "straight");
}

static success run_iterations(struct solver *solver) {
    const struct sides *sides = &solver->sides;
    take_up_goal(solver);
    double earlier = INFINITY;
    for (int64_t steps = 0, idle = 0; local_goes_on(solver->local); steps++) {
        double goal = sides_goal(sides, sides->point);
        idle = fabs(goal - earlier) <= UPDATE_ROUNDING * (LEAST_LEVEL + fabs(goal)) ? idle + 1 : 0;
        earlier = goal;
        TRY(iterate(solver, idle >= MOST_IDLE_STEPS || steps >= MOST_STEPS + 10 * sides->nlp->n));
    }
    return OK;
}

static success solve_locally(struct local *local) {
    struct scaled_nlp *nlp = local->nlp;
    struct arena arena = {.error = nlp->run->error};
    struct solver solver = {.local = local,
                            .gradient = arena_vector(&arena, nlp->n + 1),
                            .inward = arena_vector(&arena, nlp->n + 1)};
    /* The arc's end trades places with the point, so it must live as long. */
    success ok = sides_create(&solver.sides, nlp, local->point, &arena) &&
                 system_create(&solver.system, &solver.sides, &arena) &&
                 arc_create(&solver.arc, nlp, &solver.system, &nlp->arena) &&
                 hessian_create(&solver.hessian, nlp, &arena) && run_iterations(&solver);
    arena_free(&arena);
    return ok;
}

static success solve(struct run *run) {
    return nonlinear_solve(run, &(struct local_method){.solve = solve_locally, .keeps_rows = true});
}

const struct method subfeasible_method = {"subfeasible", CONTINUOUS, nonlinear_takes,
                                          .solve = solve};
