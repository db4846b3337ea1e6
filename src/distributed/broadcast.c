#include "distributed/broadcast.h"

static bool spread_ranges(const struct team *team, struct solution *solution) {
    struct ranges *ranges = &solution->ranges;
    int64_t n = solution->summary.columns, rows = ranges->costs ? ranges->row_count : -1;
    TRY(team_broadcast(team, &rows, 1, sizeof rows));
    return rows < 0 ||
           (team_agree(team, team->rank == 0 || solution_reserve_ranges(solution, rows)) &&
            team_broadcast(team, ranges->costs, n, sizeof(struct stable_range)) &&
            team_broadcast(team, ranges->bounds, n, sizeof(struct stable_range)) &&
            team_broadcast(team, ranges->rows, rows, sizeof(int64_t)) &&
            team_broadcast(team, ranges->limits, rows, sizeof(struct stable_range)) &&
            team_broadcast(team, ranges->activities, rows, sizeof(double)));
}

bool spread_solution(const struct team *team, struct solution *solution) {
    int64_t head[] = {solution->binding_count, solution->has_point, solution->has_multipliers,
                      solution->has_ray};
    TRY(team_broadcast(team, head, COUNT_OF(head), sizeof *head));
    TRY(team_broadcast(team, &solution->summary, 1, sizeof solution->summary));
    int64_t n = solution->summary.columns, binding = head[0];
    TRY(team_agree(team, team->rank == 0 || (solution_set_columns(solution, n) &&
                                             solution_reserve_binding(solution, binding))));
    solution->binding_count = binding;
    solution->has_point = head[1];
    solution->has_multipliers = head[2];
    solution->has_ray = head[3];
    return team_broadcast(team, solution->x, n, sizeof(double)) &&
           team_broadcast(team, solution->z, n, sizeof(double)) &&
           team_broadcast(team, solution->ray, n, sizeof(double)) &&
           team_broadcast(team, solution->binding_rows, binding, sizeof(int64_t)) &&
           team_broadcast(team, solution->multipliers, binding, sizeof(double)) &&
           spread_ranges(team, solution);
}
