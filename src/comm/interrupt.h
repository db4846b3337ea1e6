/* Carries a request to stop, raised on any rank at any moment, to rank 0. */
#pragma once

#include "comm/comm.h"

#include <stdatomic.h>

struct alarm {
    atomic_bool is_raised; /* which a signal handler may set */
    int64_t messages;      /* sent by this rank or, on rank 0, received */
    MPI_Request sending;
    double last_look;
};

/* Local. On rank 0, whether any rank is known to have raised its alarm. On another rank, passes its
 * own on. */
bool alarm_heed(const struct team *team);

/* Collective. A broadcast from rank 0 that may be long in coming: the other ranks heed their alarm
 * while they wait, and soon stop spinning. */
bool alarm_await_broadcast(const struct team *team, void *item, int size);

/* Collective. Takes the messages that are still on their way, and lowers every alarm. */
bool alarm_reset(const struct team *team);
