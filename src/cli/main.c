/* Start-up and shut-down. */
#include "cli/command.h"
#include "cli/help.h"
#include "cli/signals.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Weak, so that another BLAS may be linked in its place. */
extern void openblas_set_num_threads(int count) __attribute__((weak));

/* This process's rank as its launcher tells it; NULL without a launcher. */
static const char *launched_rank(void) {
    static const char *const variables[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
    for (size_t k = 0; k < sizeof variables / sizeof *variables; k++)
        if (getenv(variables[k]))
            return getenv(variables[k]);
    return NULL;
}

/* These need no MPI, which may not start on a login node. */
static bool answer_question(int count, char **arguments) {
    for (int k = 1; k < count && strcmp(arguments[k], "--") != 0; k++) {
        answer_function *answer = find_answer(arguments[k]);
        if (!answer)
            continue;
        if (!launched_rank() || strcmp(launched_rank(), "0") == 0)
            answer(command_named(arguments[1]));
        return true;
    }
    return false;
}

/* One rank needs no daemon and no network, and starts six times as fast without them. */
static void prepare_lone_rank(void) {
    if (launched_rank() || getenv("SLURM_STEP_ID"))
        return;
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    /* Isolated ranks all get the same folder, and would remove it under each other. */
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
}

static void print_log(void *user, wedge_log_level level, const char *line) {
    if (level == WEDGE_WARNING || !is_switched_on(user, "quiet"))
        fprintf(stderr, "wedge: %s: %s\n", level == WEDGE_WARNING ? "warning" : "note", line);
}

/* MPI_COMM_WORLD keeps its default handler, under which a failed call ends the job. */
static int from_leader(int value) {
    MPI_Bcast(&value, 1, MPI_INT, 0, MPI_COMM_WORLD);
    return value;
}

bool agree_on_flag(bool flag) {
    return from_leader(flag) != 0;
}

enum exit_code agree_on_options(const struct invocation *invocation, enum exit_code code) {
    int worst = (int)code;
    MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    return worst != EXIT_CONCLUDED && code == EXIT_CONCLUDED
               ? report_usage(invocation, "another rank cannot take these options")
               : code;
}

void agree_on_text(char *text, int size) {
    MPI_Bcast(text, size, MPI_CHAR, 0, MPI_COMM_WORLD);
}

static enum exit_code run_command(struct invocation *invocation, int count, char **arguments) {
    const struct command *command = NULL;
    enum exit_code code =
        agree_on_options(invocation, parse_arguments(count, arguments, invocation, &command));
    return code == EXIT_CONCLUDED ? command->run(invocation) : code;
}

static enum exit_code run(int count, char **arguments) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    struct invocation invocation = {.is_leader = rank == 0, .started = MPI_Wtime()};
    if (wedge_context_create(MPI_COMM_WORLD, &invocation.context) != WEDGE_OK) {
        report_usage(&invocation, "cannot start: MPI failed, or memory ran out");
        return EXIT_FAILED;
    }
    forward_stop_signals(invocation.context);
    wedge_context_set_log(invocation.context, print_log, &invocation);
    enum exit_code code = is_ampl_call(count, arguments)
                              ? command_ampl(&invocation, count, arguments)
                              : run_command(&invocation, count, arguments);
    forward_stop_signals(NULL);
    wedge_context_free(invocation.context);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        report_usage(&invocation, "cannot write the result: %s", strerror(errno));
        code = EXIT_FAILED;
    }
    return code;
}

int main(int count, char **arguments) {
    if (answer_question(count, arguments))
        return fflush(stdout) == 0 ? EXIT_CONCLUDED : EXIT_FAILED;
    if (is_ampl_call(count, arguments) || (count > 1 && strcmp(arguments[1], "solve") == 0))
        catch_stop_signals();
    prepare_lone_rank();
    signal(SIGXFSZ, SIG_IGN); /* a file past its quota is then an error that can be cleaned up */
    if (openblas_set_num_threads)
        openblas_set_num_threads(1);
    if (MPI_Init(&count, &arguments) != MPI_SUCCESS) {
        fputs("wedge: MPI cannot start\n", stderr);
        return EXIT_FAILED;
    }
    catch_lost_file();
    /* No rank may exit before the leader has flushed, or the launcher would kill it first. */
    int code = from_leader((int)run(count, arguments));
    MPI_Finalize();
    return code;
}
