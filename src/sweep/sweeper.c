#include "sweep/sweeper.h"

#include "comm/interrupt.h"
#include "core/vector.h"
#include "distributed/gather.h"

#include <stdlib.h>

enum command_kind {
    DISMISS,
    MEASURE_COLUMNS,
    SET_SCALE,
    SWEEP,
    HISTOGRAM,
    FETCH,
    GATHER,
    RUN_ON_ALL_RANKS
};

struct sweeper_command {
    enum command_kind kind;
    struct sweep sweep;
    int64_t row_count;
    const int64_t *numbers; /* these three are of use on rank 0 only */
    struct row_set *rows;
    struct program *program;
};

static int64_t columns(const struct sweeper *sweeper) {
    return sweeper->local.problem->columns;
}

success sweeper_create(struct sweeper *sweeper, const struct comm *comm,
                       const struct problem *problem, kernel_function *kernel,
                       int64_t most_blockers) {

    *sweeper = (struct sweeper){.arena = {.error = comm->error}, .comm = comm};
    struct arena *arena = &sweeper->arena;

    sweeper->blockers = arena_allocate(arena, most_blockers, sizeof(int64_t));
    sweeper->bins = arena_allocate(arena, HISTOGRAM_BINS, sizeof(int64_t));
    return comm_agree(
        comm, column_sizes_create(&sweeper->column_sizes, problem->columns, arena) &&
                  local_sweep_create(&sweeper->local, problem, kernel, most_blockers, arena));
}

void sweeper_free(struct sweeper *sweeper) {
    free(sweeper->numbers);
    side_set_free(&sweeper->local.listed);
    arena_free(&sweeper->arena);
}

static success run_measure_columns(struct sweeper *sweeper, const struct sweeper_command *command) {
    return column_sizes_measure(&sweeper->column_sizes, sweeper->comm, &sweeper->local,
                                command->sweep.subset);
}

static success run_set_scale(struct sweeper *sweeper, const struct sweeper_command *command) {
    (void)command;
    return comm_broadcast(sweeper->comm, sweeper->local.scale, columns(sweeper), sizeof(double));
}

/* All ranks see the same counts, so they all grow, and agree on it, at the same time. */
static success broadcast_numbers(struct sweeper *sweeper, const struct sweeper_command *command,
                                 int64_t count) {
    const struct comm *comm = sweeper->comm;
    if (count > sweeper->number_capacity)
        TRY(comm_agree(comm, array_reserve(&sweeper->numbers, &sweeper->number_capacity, 2 * count,
                                           sizeof(int64_t), comm->error) &&
                                 side_set_reserve(&sweeper->local.listed, sweeper->number_capacity,
                                                  comm->error)));
    if (comm->rank == 0 && count > 0)
        memcpy(sweeper->numbers, command->numbers, (size_t)count * sizeof(int64_t));
    return comm_broadcast(comm, sweeper->numbers, count, sizeof(int64_t));
}

/* One sweep, on every rank: the broadcast, the local ratio test, and the reduction. */
static success run_sweep(struct sweeper *sweeper, const struct sweeper_command *command) {
    struct local_sweep *local = &sweeper->local;
    TRY(broadcast_numbers(sweeper, command, command->sweep.listed_count));
    side_set_fill(&local->listed, command->sweep.listed_count, sweeper->numbers);
    TRY(comm_broadcast(sweeper->comm, local->anchor, 2 * columns(sweeper), sizeof(double)));
    local_sweep_run(local, &command->sweep);
    return sweep_result_reduce(sweeper->comm, local->collector.result);
}

static success run_histogram(struct sweeper *sweeper, const struct sweeper_command *command) {
    TRY(comm_broadcast(sweeper->comm, sweeper->local.target, columns(sweeper), sizeof(double)));
    memset(sweeper->bins, 0, HISTOGRAM_BINS * sizeof(int64_t));
    local_sweep_histogram(&sweeper->local, &command->sweep, sweeper->bins);
    return comm_sum_counts(sweeper->comm, sweeper->bins, HISTOGRAM_BINS);
}

static success run_fetch(struct sweeper *sweeper, const struct sweeper_command *command) {
    TRY(broadcast_numbers(sweeper, command, command->row_count));
    struct row_request request = {command->row_count, 0, sweeper->numbers, {0, columns(sweeper)}};
    return gather_rows(sweeper->comm, sweeper->local.problem, request, command->rows);
}

static success run_gather(struct sweeper *sweeper, const struct sweeper_command *command) {
    const struct comm *comm = sweeper->comm;
    return gather_program(comm, sweeper->local.problem, comm->rank == 0 ? command->program : NULL);
}

static success run_on_other_ranks(struct sweeper *sweeper, const struct sweeper_command *command) {
    (void)command;
    return sweeper->comm->rank == 0 ||
           sweeper->on_other_ranks(sweeper->comm, sweeper->local.problem);
}

/* Rank 0 gives the command, and the others receive it into the same place. */
static success execute(struct sweeper *sweeper, struct sweeper_command *command) {
    static success (*const run[])(struct sweeper *, const struct sweeper_command *) = {
        [MEASURE_COLUMNS] = run_measure_columns,
        [SET_SCALE] = run_set_scale,
        [SWEEP] = run_sweep,
        [HISTOGRAM] = run_histogram,
        [FETCH] = run_fetch,
        [GATHER] = run_gather,
        [RUN_ON_ALL_RANKS] = run_on_other_ranks,
    };
    if (!interrupt_await_broadcast(sweeper->comm, command, sizeof *command)) {
        command->kind = DISMISS;
        return FAILED;
    }
    return command->kind == DISMISS || run[command->kind](sweeper, command);
}

/* After a failed command the server stays, since rank 0 will dismiss it. */
success sweeper_join(struct sweeper *sweeper) {
    struct sweeper_command command = {.kind = DISMISS};
    success ok = OK;
    do
        ok &= execute(sweeper, &command);
    while (command.kind != DISMISS);
    return ok;
}

success sweeper_run_on_all_ranks(struct sweeper *sweeper) {
    return execute(sweeper, &(struct sweeper_command){.kind = RUN_ON_ALL_RANKS});
}

success sweeper_gather(struct sweeper *sweeper, struct program *program) {
    return execute(sweeper, &(struct sweeper_command){.kind = GATHER, .program = program});
}

success sweeper_measure_columns(struct sweeper *sweeper, struct subset subset) {
    return execute(sweeper,
                   &(struct sweeper_command){.kind = MEASURE_COLUMNS, .sweep = {.subset = subset}});
}

success sweeper_set_scale(struct sweeper *sweeper, const double *scale) {
    vector_copy(columns(sweeper), scale, sweeper->local.scale);
    return execute(sweeper, &(struct sweeper_command){.kind = SET_SCALE});
}

static success fail_not_finite(const struct sweeper *sweeper) {
    return FAIL_INPUT(sweeper->comm->error, "the coefficients are so large that a row overflows");
}

success sweeper_sweep(struct sweeper *sweeper, const struct sweep *sweep, const double *anchor,
                      const double *target, const int64_t *listed,
                      const struct sweep_result **result) {
    vector_copy(columns(sweeper), anchor, sweeper->local.anchor);
    vector_copy(columns(sweeper), target, sweeper->local.target);
    *result = sweeper->local.collector.result;
    TRY(execute(sweeper,
                &(struct sweeper_command){.kind = SWEEP, .sweep = *sweep, .numbers = listed}));
    return (*result)->broken_rows == 0 || fail_not_finite(sweeper);
}

success sweeper_histogram(struct sweeper *sweeper, const struct sweep *sweep, const double *target,
                          const int64_t **bins) {
    vector_copy(columns(sweeper), target, sweeper->local.target);
    *bins = sweeper->bins;
    return execute(sweeper, &(struct sweeper_command){.kind = HISTOGRAM, .sweep = *sweep});
}

success sweeper_fetch(struct sweeper *sweeper, int64_t count, const int64_t *numbers,
                      struct row_set *rows) {
    struct sweeper_command fetch = {FETCH, .row_count = count, .numbers = numbers, .rows = rows};
    int64_t first = row_set_count(rows);
    TRY(count == 0 || execute(sweeper, &fetch));
    for (int64_t i = first; i < row_set_count(rows); i++)
        TRY(isfinite(row_largest(row_set_at(rows, i))) || fail_not_finite(sweeper));
    return OK;
}
