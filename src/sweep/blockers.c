#include "sweep/blockers.h"

#include "core/memory.h"

void collector_start(struct collector *collector, int64_t nearest_count, int64_t block_count,
                     int64_t rows) {
    *collector->result = (struct sweep_result){nearest_count, block_count, 0, 0, 0};
    for (int64_t k = 0; k < nearest_count + block_count; k++)
        collector->result->blockers[k] = NO_BLOCKER;
    collector->buffered = 0;
    collector->threshold = NO_BLOCKER;
    collector->block_rows = rows / larger(block_count, 1) + 1;
}

/* NULL if no blocks were asked for. */
static struct ranked *block_nearest(const struct collector *collector, int64_t side) {
    struct sweep_result *result = collector->result;
    int64_t block = side / 2 / collector->block_rows;
    return result->block_count > 0 ? &result->blockers[result->nearest_count + block] : NULL;
}

bool collector_wants(const struct collector *collector, const struct ranked *blocker) {
    const struct ranked *rival = block_nearest(collector, blocker->id);
    return ranks_before(blocker, &collector->threshold) || (rival && ranks_before(blocker, rival));
}

static void keep_nearest(struct collector *collector) {
    int64_t wanted = collector->result->nearest_count;
    if (collector->buffered <= wanted)
        return;
    ranking_select(collector->buffer, collector->buffered, wanted - 1);
    collector->threshold = collector->buffer[wanted - 1];
    collector->buffered = wanted;
}

void collector_add(struct collector *collector, const struct ranked *blocker) {
    struct ranked *rival = block_nearest(collector, blocker->id);
    if (rival && ranks_before(blocker, rival))
        *rival = *blocker;
    if (!ranks_before(blocker, &collector->threshold))
        return;
    collector->buffer[collector->buffered++] = *blocker;
    if (collector->buffered == 4 * collector->result->nearest_count)
        keep_nearest(collector);
}

void collector_finish(struct collector *collector) {
    keep_nearest(collector);
    ranking_sort(collector->buffer, collector->buffered);
    for (int64_t k = 0; k < collector->buffered; k++)
        collector->result->blockers[k] = collector->buffer[k];
}

/* Keeps the first `count` of two sorted lists in `into`, filling it from the back. */
static void merge_nearest(const struct ranked *from, struct ranked *into, int64_t count) {
    int64_t taken = 0, kept = 0;
    while (taken + kept < count) {
        if (ranks_before(&from[taken], &into[kept]))
            taken++;
        else
            kept++;
    }
    while (taken > 0) {
        int64_t place = taken + kept - 1;
        bool own_is_last = kept > 0 && ranks_before(&from[taken - 1], &into[kept - 1]);
        into[place] = own_is_last ? into[--kept] : from[--taken];
    }
}

/* The signature is MPI's. The whole results are one item, so MPI never cuts them apart. */
// NOLINTNEXTLINE(readability-non-const-parameter)
static void merge_results(void *incoming, void *accumulated, int *count, MPI_Datatype *type) {
    (void)count;
    (void)type;
    const struct sweep_result *from = incoming;
    struct sweep_result *into = accumulated;
    into->anchor_violation = fmax(into->anchor_violation, from->anchor_violation);
    into->target_violation = fmax(into->target_violation, from->target_violation);
    into->broken_rows += from->broken_rows;
    merge_nearest(from->blockers, into->blockers, into->nearest_count);
    for (int64_t k = into->nearest_count; k < into->nearest_count + into->block_count; k++)
        if (ranks_before(&from->blockers[k], &into->blockers[k]))
            into->blockers[k] = from->blockers[k];
}

success sweep_result_reduce(const struct comm *comm, struct sweep_result *result) {
    return comm_allreduce(comm, result,
                          sweep_result_size(result->nearest_count + result->block_count),
                          merge_results);
}

int64_t sweep_result_sides(const struct sweep_result *result, int64_t *sides) {
    const struct ranked *blockers = result->blockers;
    const struct ranked *last_nearest = &blockers[result->nearest_count - 1];
    int64_t count = 0;
    for (int64_t k = 0; k < result->nearest_count + result->block_count; k++)
        if (blockers[k].id != NO_BLOCKER.id &&
            (k < result->nearest_count || ranks_before(last_nearest, &blockers[k])))
            sides[count++] = blockers[k].id;
    return count;
}
