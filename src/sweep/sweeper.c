#include "sweep/sweeper.h"

#include "comm/interrupt.h"
#include "core/vector.h"
#include "distributed/gather.h"

#include <stdlib.h>

enum { FETCH_NUMBERS = 1 << 17, RECORD_HEAD = sizeof(struct fetched_row) / sizeof(double) };

enum command_kind { DISMISS, MEASURE_COLUMNS, SET_SCALE, SWEEP, HISTOGRAM, FETCH, GATHER, ENLIST };

struct command {
    enum command_kind kind;
    struct sweep sweep;
    int64_t row_count;
    const int64_t *listed; /* these two are of use on rank 0 only */
    struct program *program;
};

static int64_t columns(const struct sweeper *sweeper) {
    return sweeper->share.problem->columns;
}

bool sweeper_create(struct sweeper *sweeper, const struct team *team, const struct problem *problem,
                    kernel_function *kernel, int64_t most_blockers) {
    int64_t record = RECORD_HEAD + problem->columns;
    *sweeper = (struct sweeper){.pool = {.error = team->error},
                                .team = team,
                                .most_blockers = most_blockers,
                                .fetch_capacity = larger(16, FETCH_NUMBERS / record)};
    struct pool *pool = &sweeper->pool;
    sweeper->fetch_capacity = smaller(sweeper->fetch_capacity, most_blockers);
    sweeper->wanted_rows = pool_allocate(pool, sweeper->fetch_capacity, sizeof(int64_t));
    sweeper->fetched = pool_matrix(pool, sweeper->fetch_capacity, record);
    sweeper->gather_layout = pool_allocate(pool, team->size, 2 * sizeof(int));
    sweeper->bins = pool_allocate(pool, HISTOGRAM_BINS, sizeof(int64_t));
    return team_agree(team,
                      column_sizes_create(&sweeper->column_sizes, problem->columns, pool) &&
                          share_create(&sweeper->share, problem, kernel, most_blockers, pool));
}

void sweeper_free(struct sweeper *sweeper) {
    free(sweeper->listed);
    side_set_free(&sweeper->share.listed);
    pool_free(&sweeper->pool);
}

static bool run_measure_columns(struct sweeper *sweeper, const struct command *command) {
    return column_sizes_measure(&sweeper->column_sizes, sweeper->team, &sweeper->share,
                                command->sweep.subset);
}

static bool run_set_scale(struct sweeper *sweeper, const struct command *command) {
    (void)command;
    return team_broadcast(sweeper->team, sweeper->share.scale, columns(sweeper), sizeof(double));
}

/* All ranks see the same counts, so they all grow, and agree on it, at the same time. */
static bool share_listed(struct sweeper *sweeper, const struct command *command) {
    struct share *share = &sweeper->share;
    const struct team *team = sweeper->team;
    int64_t count = command->sweep.listed_count;
    if (count > sweeper->listed_capacity)
        TRY(team_agree(
            team, array_reserve(&sweeper->listed, &sweeper->listed_capacity, 2 * count,
                                sizeof(int64_t), team->error) &&
                      side_set_reserve(&share->listed, sweeper->listed_capacity, team->error)));
    if (team->rank == 0 && count > 0)
        memcpy(sweeper->listed, command->listed, (size_t)count * sizeof(int64_t));
    TRY(team_broadcast(team, sweeper->listed, count, sizeof(int64_t)));
    side_set_fill(&share->listed, count, sweeper->listed);
    return true;
}

static bool run_sweep(struct sweeper *sweeper, const struct command *command) {
    struct share *share = &sweeper->share;
    TRY(share_listed(sweeper, command));
    TRY(team_broadcast(sweeper->team, share->anchor, 2 * columns(sweeper), sizeof(double)));
    share_sweep(share, &command->sweep);
    return findings_reduce(sweeper->team, share->collector.findings);
}

static bool run_histogram(struct sweeper *sweeper, const struct command *command) {
    TRY(team_broadcast(sweeper->team, sweeper->share.target, columns(sweeper), sizeof(double)));
    memset(sweeper->bins, 0, HISTOGRAM_BINS * sizeof(int64_t));
    share_histogram(&sweeper->share, &command->sweep, sweeper->bins);
    return team_sum_counts(sweeper->team, sweeper->bins, HISTOGRAM_BINS);
}

static struct fetched_row *record_at(const struct sweeper *sweeper, int64_t index) {
    return (struct fetched_row *)(sweeper->fetched + index * (RECORD_HEAD + columns(sweeper)));
}

static bool run_fetch(struct sweeper *sweeper, const struct command *command) {
    TRY(team_broadcast(sweeper->team, sweeper->wanted_rows, command->row_count, sizeof(int64_t)));
    int64_t own = 0;
    for (int64_t k = 0; k < command->row_count; k++) {
        const struct row_block *block =
            problem_find_block(sweeper->share.problem, sweeper->wanted_rows[k]);
        if (!block)
            continue;
        int64_t i = sweeper->wanted_rows[k] - block->first;
        struct fetched_row *record = record_at(sweeper, own++);
        *record = (struct fetched_row){k, row_lower(block, i), row_upper(block, i)};
        row_expand(block, i, record->entries);
    }
    return team_gather(sweeper->team, sweeper->fetched, own * (RECORD_HEAD + columns(sweeper)),
                       sweeper->gather_layout);
}

static bool run_gather(struct sweeper *sweeper, const struct command *command) {
    const struct team *team = sweeper->team;
    return gather_rows(team, sweeper->share.problem, team->rank == 0 ? command->program : NULL);
}

static bool run_enlist(struct sweeper *sweeper, const struct command *command) {
    (void)command;
    return sweeper->team->rank == 0 || sweeper->assist(sweeper->team, sweeper->share.problem);
}

/* Rank 0 gives the command, and the others receive it into the same place. */
static bool execute(struct sweeper *sweeper, struct command *command) {
    static bool (*const run[])(struct sweeper *, const struct command *) = {
        [MEASURE_COLUMNS] = run_measure_columns,
        [SET_SCALE] = run_set_scale,
        [SWEEP] = run_sweep,
        [HISTOGRAM] = run_histogram,
        [FETCH] = run_fetch,
        [GATHER] = run_gather,
        [ENLIST] = run_enlist,
    };
    if (!alarm_await_broadcast(sweeper->team, command, sizeof *command)) {
        command->kind = DISMISS;
        return false;
    }
    return command->kind == DISMISS || run[command->kind](sweeper, command);
}

/* After a failed command the server stays, since rank 0 will dismiss it. */
bool sweeper_serve(struct sweeper *sweeper) {
    struct command command = {0};
    bool ok = true;
    do
        ok &= execute(sweeper, &command);
    while (command.kind != DISMISS);
    return ok;
}

bool sweeper_dismiss(struct sweeper *sweeper) {
    return execute(sweeper, &(struct command){.kind = DISMISS});
}

bool sweeper_enlist(struct sweeper *sweeper) {
    return execute(sweeper, &(struct command){.kind = ENLIST});
}

bool sweeper_gather(struct sweeper *sweeper, struct program *program) {
    return execute(sweeper, &(struct command){.kind = GATHER, .program = program});
}

bool sweeper_measure_columns(struct sweeper *sweeper, struct subset subset) {
    return execute(sweeper,
                   &(struct command){.kind = MEASURE_COLUMNS, .sweep = {.subset = subset}});
}

bool sweeper_set_scale(struct sweeper *sweeper, const double *scale) {
    vector_copy(columns(sweeper), scale, sweeper->share.scale);
    return execute(sweeper, &(struct command){.kind = SET_SCALE});
}

static bool fail_not_finite(const struct sweeper *sweeper) {
    return FAIL_INPUT(sweeper->team->error, "the coefficients are so large that a row overflows");
}

bool sweeper_sweep(struct sweeper *sweeper, const struct sweep *sweep, const double *anchor,
                   const double *target, const int64_t *listed, const struct findings **findings) {
    vector_copy(columns(sweeper), anchor, sweeper->share.anchor);
    vector_copy(columns(sweeper), target, sweeper->share.target);
    *findings = sweeper->share.collector.findings;
    TRY(execute(sweeper, &(struct command){.kind = SWEEP, .sweep = *sweep, .listed = listed}));
    return (*findings)->broken_rows == 0 || fail_not_finite(sweeper);
}

bool sweeper_histogram(struct sweeper *sweeper, const struct sweep *sweep, const double *target,
                       const int64_t **bins) {
    vector_copy(columns(sweeper), target, sweeper->share.target);
    *bins = sweeper->bins;
    return execute(sweeper, &(struct command){.kind = HISTOGRAM, .sweep = *sweep});
}

bool sweeper_fetch(struct sweeper *sweeper, int64_t count, const int64_t *rows, row_taker *take,
                   void *context) {
    for (int64_t done = 0; done < count; done += sweeper->fetch_capacity) {
        int64_t piece = smaller(sweeper->fetch_capacity, count - done);
        memcpy(sweeper->wanted_rows, rows + done, (size_t)piece * sizeof *rows);
        TRY(execute(sweeper, &(struct command){.kind = FETCH, .row_count = piece}));
        /* The records came in the order of the ranks; the request's room now indexes them. */
        for (int64_t k = 0; k < piece; k++)
            sweeper->wanted_rows[record_at(sweeper, k)->position] = k;
        for (int64_t k = 0; k < piece; k++) {
            const struct fetched_row *row = record_at(sweeper, sweeper->wanted_rows[k]);
            TRY(vector_is_finite(columns(sweeper), row->entries) || fail_not_finite(sweeper));
            TRY(take(context, done + k, row));
        }
    }
    return true;
}
