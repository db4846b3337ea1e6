#include "comm/interrupt.h"

#include "core/clock.h"

#include <time.h>

enum { INTERRUPT_TAG = 1 };

/* In seconds. A nap is short against the wait before it, so it costs at most a few percent. */
static const double look_interval = 1e-3, spin_time = 1e-2;
static const struct timespec nap = {.tv_nsec = 100000};

static success receive(const struct comm *comm) {
    comm->interrupt->messages++;
    return comm_check(comm,
                      MPI_Recv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, INTERRUPT_TAG, comm->communicator,
                               MPI_STATUS_IGNORE),
                      "MPI_Recv");
}

static void look_for_message(const struct comm *comm) {
    struct interrupt *interrupt = comm->interrupt;
    double now = clock_seconds();
    int has_come = 0;
    if (now - interrupt->last_look < look_interval)
        return;
    interrupt->last_look = now;
    int result =
        MPI_Iprobe(MPI_ANY_SOURCE, INTERRUPT_TAG, comm->communicator, &has_come, MPI_STATUS_IGNORE);
    if (comm_check(comm, result, "MPI_Iprobe") && has_come)
        receive(comm);
}

/* The analyzer cannot follow a send that interrupt_poll begins and interrupt_reset completes. */
// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker)
bool interrupt_poll(const struct comm *comm) {
    struct interrupt *interrupt = comm->interrupt;
    if (!interrupt)
        return false;
    bool is_raised = atomic_load(&interrupt->is_raised);
    if (comm->rank == 0 && comm->size > 1)
        look_for_message(comm);
    else if (comm->rank != 0 && is_raised && interrupt->messages == 0)
        interrupt->messages = comm_check(
            comm,
            MPI_Isend(NULL, 0, MPI_BYTE, 0, INTERRUPT_TAG, comm->communicator, &interrupt->sending),
            "MPI_Isend");
    return is_raised || interrupt->messages > 0;
}

success interrupt_await_broadcast(const struct comm *comm, void *item, int size) {
    MPI_Request request = MPI_REQUEST_NULL;
    if (comm->size == 1)
        return OK;
    int result = MPI_Ibcast(item, size, MPI_BYTE, 0, comm->communicator, &request);
    double began = clock_seconds();
    for (int is_done = comm->rank == 0; result == MPI_SUCCESS && !is_done;) {
        interrupt_poll(comm);
        result = MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
        if (!is_done && clock_seconds() - began > spin_time)
            nanosleep(&nap, NULL);
    }
    return comm_check(comm, MPI_Wait(&request, MPI_STATUS_IGNORE), "MPI_Wait") &&
           comm_check(comm, result, "MPI_Ibcast");
}

success interrupt_reset(const struct comm *comm) {
    struct interrupt *interrupt = comm->interrupt;
    int64_t sent = comm->rank == 0 ? 0 : interrupt->messages;
    success ok = comm_sum_counts(comm, &sent, 1);
    while (ok && comm->rank == 0 && interrupt->messages < sent)
        ok = receive(comm);
    if (ok && comm->rank != 0 && interrupt->messages > 0)
        ok = comm_check(comm, MPI_Wait(&interrupt->sending, MPI_STATUS_IGNORE), "MPI_Wait");
    interrupt->messages = 0;
    atomic_store(&interrupt->is_raised, false);
    return ok;
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)
