#include "comm/comm.h"

#include "comm/interrupt.h"
#include "core/memory.h"

/* MPI counts are ints, so long arrays travel in pieces. */
enum { PIECE = 1 << 27 };

bool team_check(const struct team *team, int result, const char *call) {
    if (result == MPI_SUCCESS)
        return true;
    char cause[MPI_MAX_ERROR_STRING] = "unknown error";
    int length = 0;
    MPI_Error_string(result, cause, &length);
    return FAIL(team->error, WEDGE_ERROR_SYSTEM, "%s failed on rank %d: %s", call, team->rank,
                cause);
}

static bool count_neighbours(struct team *team) {
    MPI_Comm machine = MPI_COMM_NULL;
    int result =
        MPI_Comm_split_type(team->communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    TRY(team_check(team, result, "MPI_Comm_split_type"));
    bool counted = team_check(team, MPI_Comm_size(machine, &team->neighbours), "MPI_Comm_size");
    return team_check(team, MPI_Comm_free(&machine), "MPI_Comm_free") && counted;
}

bool team_create(struct team *team, MPI_Comm communicator, struct error *error) {
    *team = (struct team){.communicator = MPI_COMM_NULL, .error = error};
    int started = 0, finished = 0;
    if (MPI_Initialized(&started) != MPI_SUCCESS || MPI_Finalized(&finished) != MPI_SUCCESS ||
        !started || finished || communicator == MPI_COMM_NULL)
        return FAIL(error, WEDGE_ERROR_ARGUMENT, "MPI is not running on this communicator");
    TRY(team_check(team, MPI_Comm_dup(communicator, &team->communicator), "MPI_Comm_dup"));
    TRY(team_check(team, MPI_Comm_set_errhandler(team->communicator, MPI_ERRORS_RETURN),
                   "MPI_Comm_set_errhandler"));
    TRY(team_check(team, MPI_Comm_rank(team->communicator, &team->rank), "MPI_Comm_rank"));
    TRY(team_check(team, MPI_Comm_size(team->communicator, &team->size), "MPI_Comm_size"));
    return count_neighbours(team);
}

void team_free(struct team *team) {
    if (team->communicator != MPI_COMM_NULL)
        team_check(team, MPI_Comm_free(&team->communicator), "MPI_Comm_free");
}

static bool reduce(const struct team *team, void *values, int64_t count, MPI_Datatype type,
                   MPI_Op operation) {
    for (int64_t done = 0; done < count; done += PIECE) {
        int result =
            MPI_Allreduce(MPI_IN_PLACE, (int64_t *)values + done, (int)smaller(PIECE, count - done),
                          type, operation, team->communicator);
        TRY(team_check(team, result, "MPI_Allreduce"));
    }
    return true;
}

bool team_sum_counts(const struct team *team, int64_t *counts, int64_t count) {
    return reduce(team, counts, count, MPI_INT64_T, MPI_SUM);
}

bool team_least_counts(const struct team *team, int64_t *counts, int64_t count) {
    return reduce(team, counts, count, MPI_INT64_T, MPI_MIN);
}

bool team_sum(const struct team *team, double *values, int64_t count) {
    return reduce(team, values, count, MPI_DOUBLE, MPI_SUM);
}

bool team_largest(const struct team *team, double *values, int64_t count) {
    return reduce(team, values, count, MPI_DOUBLE, MPI_MAX);
}

bool team_any(const struct team *team, bool *flag) {
    int64_t count = *flag;
    TRY(team_sum_counts(team, &count, 1));
    *flag = count > 0;
    return true;
}

bool team_share_error(const struct team *team) {
    alarm_heed(team); /* for ranks that are in a method's own code, and not waiting for commands */
    int64_t first_failed = team->error->code == WEDGE_OK ? team->size : team->rank;
    TRY(team_least_counts(team, &first_failed, 1));
    if (first_failed == team->size)
        return true;
    int result = MPI_Bcast(team->error, (int)sizeof *team->error, MPI_BYTE, (int)first_failed,
                           team->communicator);
    team_check(team, result, "MPI_Bcast");
    return false;
}

bool team_broadcast(const struct team *team, void *items, int64_t count, size_t size) {
    int64_t bytes = count * (int64_t)size;
    for (int64_t done = 0; done < bytes; done += PIECE) {
        int result = MPI_Bcast((char *)items + done, (int)smaller(PIECE, bytes - done), MPI_BYTE, 0,
                               team->communicator);
        TRY(team_check(team, result, "MPI_Bcast"));
    }
    return true;
}

bool team_number(const struct team *team, int64_t own, int64_t *first, int64_t *total) {
    int result = MPI_Scan(&own, first, 1, MPI_INT64_T, MPI_SUM, team->communicator);
    TRY(team_check(team, result, "MPI_Scan"));
    *first -= own;
    *total = own;
    return team_sum_counts(team, total, 1);
}

bool team_gather(const struct team *team, double *values, int64_t own, int *layout) {
    int count = (int)own, *counts = layout, *offsets = layout + team->size;
    int result = MPI_Gather(&count, 1, MPI_INT, counts, 1, MPI_INT, 0, team->communicator);
    TRY(team_check(team, result, "MPI_Gather"));
    for (int rank = 1; team->rank == 0 && rank < team->size; rank++)
        offsets[rank] = offsets[rank - 1] + counts[rank - 1];
    result = MPI_Gatherv(team->rank == 0 ? MPI_IN_PLACE : values, count, MPI_DOUBLE, values, counts,
                         offsets, MPI_DOUBLE, 0, team->communicator);
    return team_check(team, result, "MPI_Gatherv");
}

/* Sends from a rank to rank 0, which both call this. */
static bool pass_to_leader(const struct team *team, int sender, void *data, int64_t bytes) {
    for (int64_t done = 0; done < bytes; done += PIECE) {
        char *piece = (char *)data + done;
        int count = (int)smaller(PIECE, bytes - done);
        if (team->rank == sender)
            TRY(team_check(team, MPI_Send(piece, count, MPI_BYTE, 0, 0, team->communicator),
                           "MPI_Send"));
        else
            TRY(team_check(
                team,
                MPI_Recv(piece, count, MPI_BYTE, sender, 0, team->communicator, MPI_STATUS_IGNORE),
                "MPI_Recv"));
    }
    return true;
}

bool team_collect(const struct team *team, void *items, int64_t own, size_t size) {
    int64_t bytes = own * (int64_t)size;
    if (team->rank != 0)
        return pass_to_leader(team, team->rank, &bytes, sizeof bytes) &&
               pass_to_leader(team, team->rank, items, bytes);
    char *end = items;
    for (int sender = 1; sender < team->size; sender++) {
        end += bytes;
        TRY(pass_to_leader(team, sender, &bytes, sizeof bytes) &&
            pass_to_leader(team, sender, end, bytes));
    }
    return true;
}

struct range team_share(const struct team *team, int64_t total) {
    int64_t each = total / team->size, extra = total % team->size;
    return (struct range){team->rank * each + smaller(team->rank, extra),
                          each + (team->rank < extra)};
}
