/* Carries a request to stop, raised on any rank at any moment, to rank 0. */
#pragma once

#include "comm/comm.h"

#include <stdatomic.h>

struct interrupt {
    atomic_bool is_raised; /* which a signal handler may set */
    int64_t messages;      /* sent by this rank or, on rank 0, received */
    MPI_Request sending;
    double last_look;
};

/* Local. On rank 0, whether any rank is known to have raised its interrupt. On another rank, passes
 * its own on. */
bool interrupt_poll(const struct comm *comm);

/* Collective. A broadcast from rank 0 that may be long in coming: the other ranks poll their
 * interrupt while they wait, and soon stop spinning. */
success interrupt_await_broadcast(const struct comm *comm, void *item, int size);

/* Collective. Takes the messages that are still on their way, and lowers every interrupt. */
success interrupt_reset(const struct comm *comm);
