#include "distributed/broadcast.h"

static success broadcast_ranges(const struct comm *comm, struct solution *solution) {
    struct ranges *ranges = &solution->ranges;
    int64_t n = solution->summary.columns, rows = ranges->costs ? ranges->row_count : -1;
    TRY(comm_broadcast(comm, &rows, 1, sizeof rows));
    return rows < 0 ||
           (comm_agree(comm, comm->rank == 0 || solution_reserve_ranges(solution, rows)) &&
            comm_broadcast(comm, ranges->costs, n, sizeof(struct stable_range)) &&
            comm_broadcast(comm, ranges->bounds, n, sizeof(struct stable_range)) &&
            comm_broadcast(comm, ranges->rows, rows, sizeof(int64_t)) &&
            comm_broadcast(comm, ranges->limits, rows, sizeof(struct stable_range)) &&
            comm_broadcast(comm, ranges->activities, rows, sizeof(double)));
}

success broadcast_solution(const struct comm *comm, struct solution *solution) {
    int64_t head[] = {solution->binding_count, solution->has_point, solution->has_multipliers,
                      solution->has_ray};
    TRY(comm_broadcast(comm, head, COUNT_OF(head), sizeof *head));
    TRY(comm_broadcast(comm, &solution->summary, 1, sizeof solution->summary));
    int64_t n = solution->summary.columns, binding = head[0];
    TRY(comm_agree(comm, comm->rank == 0 || (solution_set_columns(solution, n) &&
                                             solution_reserve_binding(solution, binding))));
    solution->binding_count = binding;
    solution->has_point = head[1];
    solution->has_multipliers = head[2];
    solution->has_ray = head[3];
    return comm_broadcast(comm, solution->x, n, sizeof(double)) &&
           comm_broadcast(comm, solution->z, n, sizeof(double)) &&
           comm_broadcast(comm, solution->ray, n, sizeof(double)) &&
           comm_broadcast(comm, solution->binding_rows, binding, sizeof(int64_t)) &&
           comm_broadcast(comm, solution->multipliers, binding, sizeof(double)) &&
           broadcast_ranges(comm, solution);
}
