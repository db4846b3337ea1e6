#include "comm/comm.h"

#include "comm/interrupt.h"

/* MPI counts are ints, so long arrays travel in pieces. */
enum { PIECE = 1 << 27 };

success comm_check(const struct comm *comm, int result, const char *call) {
    if (result == MPI_SUCCESS)
        return OK;
    char cause[MPI_MAX_ERROR_STRING] = "unknown error";
    int length = 0;
    MPI_Error_string(result, cause, &length);
    return FAIL(comm->error, WEDGE_ERROR_SYSTEM, "%s failed on rank %d: %s", call, comm->rank,
                cause);
}

static success count_neighbours(struct comm *comm) {
    MPI_Comm machine = MPI_COMM_NULL;
    int result =
        MPI_Comm_split_type(comm->communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    TRY(comm_check(comm, result, "MPI_Comm_split_type"));
    bool counted = comm_check(comm, MPI_Comm_size(machine, &comm->neighbours), "MPI_Comm_size");
    return comm_check(comm, MPI_Comm_free(&machine), "MPI_Comm_free") && counted;
}

success comm_create(struct comm *comm, MPI_Comm communicator, struct error *error) {
    *comm = (struct comm){.communicator = MPI_COMM_NULL, .error = error};
    int started = 0, finished = 0;
    if (MPI_Initialized(&started) != MPI_SUCCESS || MPI_Finalized(&finished) != MPI_SUCCESS ||
        !started || finished || communicator == MPI_COMM_NULL)
        return FAIL(error, WEDGE_ERROR_ARGUMENT, "MPI is not running on this communicator");
    TRY(comm_check(comm, MPI_Comm_dup(communicator, &comm->communicator), "MPI_Comm_dup"));
    TRY(comm_check(comm, MPI_Comm_set_errhandler(comm->communicator, MPI_ERRORS_RETURN),
                   "MPI_Comm_set_errhandler"));
    TRY(comm_check(comm, MPI_Comm_rank(comm->communicator, &comm->rank), "MPI_Comm_rank"));
    TRY(comm_check(comm, MPI_Comm_size(comm->communicator, &comm->size), "MPI_Comm_size"));
    return count_neighbours(comm);
}

void comm_free(struct comm *comm) {
    if (comm->communicator != MPI_COMM_NULL)
        comm_check(comm, MPI_Comm_free(&comm->communicator), "MPI_Comm_free");
}

static success reduce(const struct comm *comm, void *values, int64_t count, MPI_Datatype type,
                      MPI_Op operation) {
    for (int64_t done = 0; done < count; done += PIECE) {
        int result =
            MPI_Allreduce(MPI_IN_PLACE, (int64_t *)values + done, (int)smaller(PIECE, count - done),
                          type, operation, comm->communicator);
        TRY(comm_check(comm, result, "MPI_Allreduce"));
    }
    return OK;
}

success comm_sum_counts(const struct comm *comm, int64_t *counts, int64_t count) {
    return reduce(comm, counts, count, MPI_INT64_T, MPI_SUM);
}

success comm_min_counts(const struct comm *comm, int64_t *counts, int64_t count) {
    return reduce(comm, counts, count, MPI_INT64_T, MPI_MIN);
}

success comm_sum(const struct comm *comm, double *values, int64_t count) {
    return reduce(comm, values, count, MPI_DOUBLE, MPI_SUM);
}

success comm_max(const struct comm *comm, double *values, int64_t count) {
    return reduce(comm, values, count, MPI_DOUBLE, MPI_MAX);
}

success comm_allreduce(const struct comm *comm, void *record, size_t size,
                       MPI_User_function *merge) {
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Op operation = MPI_OP_NULL;
    int words = (int)(size / sizeof(int64_t));
    TRY(comm_check(comm, MPI_Type_contiguous(words, MPI_INT64_T, &type), "MPI_Type_contiguous"));
    success ok = comm_check(comm, MPI_Type_commit(&type), "MPI_Type_commit") &&
                 comm_check(comm, MPI_Op_create(merge, 1, &operation), "MPI_Op_create") &&
                 reduce(comm, record, 1, type, operation);
    ok &= operation == MPI_OP_NULL || comm_check(comm, MPI_Op_free(&operation), "MPI_Op_free");
    return comm_check(comm, MPI_Type_free(&type), "MPI_Type_free") && ok;
}

success comm_any(const struct comm *comm, bool *flag) {
    int64_t count = *flag;
    TRY(comm_sum_counts(comm, &count, 1));
    *flag = count > 0;
    return OK;
}

success comm_share_error(const struct comm *comm) {
    interrupt_poll(
        comm); /* for ranks that are in a method's own code, and not waiting for commands */
    int64_t first_failed = comm->error->code == WEDGE_OK ? comm->size : comm->rank;
    TRY(comm_min_counts(comm, &first_failed, 1));
    if (first_failed == comm->size)
        return OK;
    int result = MPI_Bcast(comm->error, (int)sizeof *comm->error, MPI_BYTE, (int)first_failed,
                           comm->communicator);
    comm_check(comm, result, "MPI_Bcast");
    return FAILED;
}

success comm_broadcast(const struct comm *comm, void *items, int64_t count, size_t size) {
    int64_t bytes = count * (int64_t)size;
    for (int64_t done = 0; done < bytes; done += PIECE) {
        int result = MPI_Bcast((char *)items + done, (int)smaller(PIECE, bytes - done), MPI_BYTE, 0,
                               comm->communicator);
        TRY(comm_check(comm, result, "MPI_Bcast"));
    }
    return OK;
}

success comm_number(const struct comm *comm, int64_t own, int64_t *first, int64_t *total) {
    int result = MPI_Scan(&own, first, 1, MPI_INT64_T, MPI_SUM, comm->communicator);
    TRY(comm_check(comm, result, "MPI_Scan"));
    *first -= own;
    *total = own;
    return comm_sum_counts(comm, total, 1);
}

/* Sends from a rank to rank 0, which both call this. */
static success pass_to_leader(const struct comm *comm, int sender, void *data, int64_t bytes) {
    for (int64_t done = 0; done < bytes; done += PIECE) {
        char *piece = (char *)data + done;
        int count = (int)smaller(PIECE, bytes - done);
        if (comm->rank == sender)
            TRY(comm_check(comm, MPI_Send(piece, count, MPI_BYTE, 0, 0, comm->communicator),
                           "MPI_Send"));
        else
            TRY(comm_check(
                comm,
                MPI_Recv(piece, count, MPI_BYTE, sender, 0, comm->communicator, MPI_STATUS_IGNORE),
                "MPI_Recv"));
    }
    return OK;
}

success comm_collect(const struct comm *comm, void *items, int64_t own, size_t size) {
    int64_t bytes = own * (int64_t)size;
    if (comm->rank != 0)
        return pass_to_leader(comm, comm->rank, &bytes, sizeof bytes) &&
               pass_to_leader(comm, comm->rank, items, bytes);
    char *end = items;
    for (int sender = 1; sender < comm->size; sender++) {
        end += bytes;
        TRY(pass_to_leader(comm, sender, &bytes, sizeof bytes) &&
            pass_to_leader(comm, sender, end, bytes));
    }
    return OK;
}

struct range comm_own_range(const struct comm *comm, int64_t total) {
    int64_t each = total / comm->size, extra = total % comm->size;
    return (struct range){comm->rank * each + smaller(comm->rank, extra),
                          each + (comm->rank < extra)};
}
