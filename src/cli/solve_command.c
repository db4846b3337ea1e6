#include "cli/command.h"
#include "cli/progress.h"
#include "cli/result.h"

#include <string.h>
#include <sys/stat.h>

static bool is_same_file(const char *first, const char *second) {
    struct stat a, b;
    return *first &&
           (strcmp(first, second) == 0 || (stat(first, &a) == 0 && stat(second, &b) == 0 &&
                                           a.st_dev == b.st_dev && a.st_ino == b.st_ino));
}

/* The output that would replace an input or the other output; NULL if there is none. */
static const char *find_clash(const struct invocation *invocation) {
    const char *output = wedge_option_get(invocation->context, "output");
    const char *trace = wedge_option_get(invocation->context, "trace");
    const char *start = wedge_option_get(invocation->context, "start");
    if (is_same_file(output, invocation->operands[0]))
        return output;
    bool clashes = is_same_file(trace, invocation->operands[0]) || is_same_file(trace, start) ||
                   is_same_file(trace, output);
    return clashes ? trace : NULL;
}

/* Frees the problem before it returns, so that `seconds` cover that too. */
static wedge_error read_and_solve(const struct invocation *invocation, wedge_solution **solution,
                                  double *read_seconds) {
    wedge_context *context = invocation->context;
    const char *output = wedge_option_get(context, "output");
    const char *start_path = wedge_option_get(context, "start");
    wedge_problem *problem = NULL;
    wedge_solution *start = NULL;
    wedge_error error = *output ? wedge_solution_check_path(context, output) : WEDGE_OK;
    if (!error && *start_path)
        error = wedge_solution_read(context, start_path, &start);
    if (!error)
        error = wedge_problem_read(context, invocation->operands[0], &problem);
    *read_seconds = MPI_Wtime() - invocation->started;

    struct progress_printer printer = progress_printer();
    if (!is_switched_on(invocation, "quiet"))
        wedge_context_set_progress(context, print_progress, &printer);
    if (!error)
        error = wedge_solve(problem, start, solution);
    end_progress(&printer);
    wedge_context_set_progress(context, NULL, NULL);
    wedge_solution_free(start);
    wedge_problem_free(problem);
    return error;
}

static enum exit_code exit_code_of(const struct invocation *invocation,
                                   const wedge_solution *solution) {
    wedge_status status = wedge_solution_status(solution);
    if (status != WEDGE_FAILED)
        return status == WEDGE_STOPPED ? EXIT_STOPPED : EXIT_CONCLUDED;
    report_usage(invocation, "failed: %s", wedge_solution_text(solution, "reason"));
    return EXIT_FAILED;
}

enum exit_code command_solve(const struct invocation *invocation) {
    const char *clash = find_clash(invocation);
    if (agree_on_flag(clash != NULL))
        return report_usage(invocation, "%s: writing it would replace another file of this run",
                            clash ? clash : "an output");
    wedge_solution *solution = NULL;
    double read_seconds = 0;
    wedge_error error = read_and_solve(invocation, &solution, &read_seconds);
    if (error)
        return report_error(invocation, error);

    const char *output = wedge_option_get(invocation->context, "output");
    double solved = MPI_Wtime(), solve_seconds = solved - invocation->started - read_seconds;
    wedge_solution_set_seconds(solution, read_seconds, solve_seconds, 0);
    /* The result is printed even if it cannot be stored. */
    bool is_stored =
        !*output || report_error(invocation, wedge_solution_write(solution, output)) == 0;
    wedge_solution_set_seconds(solution, read_seconds, solve_seconds, MPI_Wtime() - solved);
    if (invocation->is_leader && is_switched_on(invocation, "json"))
        is_stored &= report_error(invocation, print_json(solution)) == 0;
    else if (invocation->is_leader)
        print_result(solution);
    enum exit_code code = is_stored ? exit_code_of(invocation, solution) : EXIT_FAILED;
    wedge_solution_free(solution);
    return code;
}
