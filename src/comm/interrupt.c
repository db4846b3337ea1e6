#include "comm/interrupt.h"

#include "core/clock.h"

#include <time.h>

enum { ALARM_TAG = 1 };

/* In seconds. A nap is short against the wait before it, so it costs at most a few percent. */
static const double look_interval = 1e-3, spin_time = 1e-2;
static const struct timespec nap = {.tv_nsec = 100000};

static bool receive(const struct team *team) {
    team->alarm->messages++;
    return team_check(team,
                      MPI_Recv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, ALARM_TAG, team->communicator,
                               MPI_STATUS_IGNORE),
                      "MPI_Recv");
}

static void look_for_message(const struct team *team) {
    struct alarm *alarm = team->alarm;
    double now = clock_seconds();
    int has_come = 0;
    if (now - alarm->last_look < look_interval)
        return;
    alarm->last_look = now;
    int result =
        MPI_Iprobe(MPI_ANY_SOURCE, ALARM_TAG, team->communicator, &has_come, MPI_STATUS_IGNORE);
    if (team_check(team, result, "MPI_Iprobe") && has_come)
        receive(team);
}

/* The analyzer cannot follow a send that alarm_heed begins and alarm_reset completes. */
// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker)
bool alarm_heed(const struct team *team) {
    struct alarm *alarm = team->alarm;
    if (!alarm)
        return false;
    bool is_raised = atomic_load(&alarm->is_raised);
    if (team->rank == 0 && team->size > 1)
        look_for_message(team);
    else if (team->rank != 0 && is_raised && alarm->messages == 0)
        alarm->messages = team_check(
            team, MPI_Isend(NULL, 0, MPI_BYTE, 0, ALARM_TAG, team->communicator, &alarm->sending),
            "MPI_Isend");
    return is_raised || alarm->messages > 0;
}

bool alarm_await_broadcast(const struct team *team, void *item, int size) {
    MPI_Request request = MPI_REQUEST_NULL;
    if (team->size == 1)
        return true;
    int result = MPI_Ibcast(item, size, MPI_BYTE, 0, team->communicator, &request);
    double began = clock_seconds();
    for (int is_done = team->rank == 0; result == MPI_SUCCESS && !is_done;) {
        alarm_heed(team);
        result = MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
        if (!is_done && clock_seconds() - began > spin_time)
            nanosleep(&nap, NULL);
    }
    return team_check(team, MPI_Wait(&request, MPI_STATUS_IGNORE), "MPI_Wait") &&
           team_check(team, result, "MPI_Ibcast");
}

bool alarm_reset(const struct team *team) {
    struct alarm *alarm = team->alarm;
    int64_t sent = team->rank == 0 ? 0 : alarm->messages;
    bool ok = team_sum_counts(team, &sent, 1);
    while (ok && team->rank == 0 && alarm->messages < sent)
        ok = receive(team);
    if (ok && team->rank != 0 && alarm->messages > 0)
        ok = team_check(team, MPI_Wait(&alarm->sending, MPI_STATUS_IGNORE), "MPI_Wait");
    alarm->messages = 0;
    atomic_store(&alarm->is_raised, false);
    return ok;
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)
