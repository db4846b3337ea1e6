/* wedge STUB -AMPL [name=value ...], as AMPL and Pyomo call a solver. */
#include "cli/command.h"
#include "cli/progress.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_OPTIONS = 16384 };

static const char blanks[] = " \t\r\n";

bool is_ampl_call(int count, char **arguments) {
    return count > 2 && strcmp(arguments[2], "-AMPL") == 0;
}

/* The options of solve, but for those about solution files and standard output. */
static bool is_taken(const char *name, int64_t option) {
    return command_takes(command_named("solve"), option) && strcmp(name, "output") != 0 &&
           strcmp(name, "start") != 0 && strcmp(name, "json") != 0;
}

/* Copies the next word, which may be in quotes, and passes the blanks after it. */
static void take_word(const char **text, const char *ends, char *word) {
    char quote[] = {**text, 0};
    bool is_quoted = *quote == '"' || *quote == '\'';
    *text += is_quoted;
    size_t length = strcspn(*text, is_quoted ? quote : ends);
    snprintf(word, LONGEST_OPTIONS, "%.*s", (int)length, *text);
    *text += length + (is_quoted && (*text)[length]);
    *text += strspn(*text, blanks);
}

static const char *switch_value(const char *value) {
    if (strcmp(value, "1") == 0 || strcmp(value, "True") == 0)
        return "true";
    return strcmp(value, "0") == 0 || strcmp(value, "False") == 0 ? "false" : value;
}

/* Takes "name=value", "name = value", "name value", or the bare name of a switch. AMPL's own
 * `wantsol` is met already, since the .sol file is always written. */
static enum exit_code take_option(const struct invocation *invocation, const char **text) {
    char name[LONGEST_OPTIONS], value[LONGEST_OPTIONS] = "true";
    *text += strspn(*text, "-");
    take_word(text, "= \t\r\n", name);
    for (char *at = name; (at = strchr(at, '_'));)
        *at = '-';
    int64_t option = find_option(name, WEDGE_OPTION_NAME);
    bool is_switch = option >= 0 && !*wedge_option_describe(option, WEDGE_OPTION_ARGUMENT);
    bool has_value = **text == '=' || !is_switch || **text == '0' || **text == '1';
    if (**text == '=')
        *text += 1 + strspn(*text + 1, blanks);
    if (has_value)
        take_word(text, blanks, value);
    if (strcmp(name, "wantsol") == 0)
        return EXIT_CONCLUDED;
    if (option >= 0 && !is_taken(name, option))
        return report_usage(invocation, "%s is not an option of -AMPL", name);
    if (option >= 0 && !*value)
        return report_usage(invocation, "%s needs a value", name);
    return report_error(invocation, wedge_option_set(invocation->context, name,
                                                     is_switch ? switch_value(value) : value));
}

static void append(char *options, const char *text, size_t length) {
    char *end = options + strlen(options);
    for (; length > 0 && end < options + LONGEST_OPTIONS - 1; length--)
        *end++ = *text++;
    *end = 0;
}

/* A value that came with blanks in one argument gets quotes. */
static void append_argument(char *options, const char *argument) {
    size_t head = strcspn(argument, "=");
    head += argument[head] == '=';
    const char *value = argument + head;
    bool needs_quotes =
        strpbrk(value, blanks) && !strchr(blanks, *value) && !strpbrk(value, "=\"'");
    append(options, " ", 1);
    append(options, argument, head);
    append(options, "\"", needs_quotes);
    append(options, value, strlen(value));
    append(options, "\"", needs_quotes);
}

/* The environment first, so that the command line overrides it. A launcher may not pass the
 * environment on, so the leader's counts. */
static void collect_options(char *options, int count, char **arguments) {
    const char *environment = getenv("wedge_options");
    if (environment)
        append(options, environment, strlen(environment));
    for (int k = 0; k < count; k++)
        append_argument(options, arguments[k]);
    agree_on_text(options, LONGEST_OPTIONS);
}

static enum exit_code set_options(const struct invocation *invocation, int count,
                                  char **arguments) {
    char options[LONGEST_OPTIONS] = "";
    collect_options(options, count, arguments);
    if (strlen(options) == LONGEST_OPTIONS - 1)
        return report_usage(invocation, "the options are longer than %d bytes",
                            LONGEST_OPTIONS - 2);
    enum exit_code code = EXIT_CONCLUDED;
    for (const char *text = options + strspn(options, blanks); *text && code == EXIT_CONCLUDED;)
        code = take_option(invocation, &text);
    return agree_on_options(invocation, code);
}

static wedge_error solve_and_answer(const struct invocation *invocation, const char *model,
                                    const char *answer) {
    wedge_context *context = invocation->context;
    wedge_problem *problem = NULL;
    wedge_solution *solution = NULL;
    struct progress_printer printer;
    wedge_error error = wedge_problem_read(context, model, &problem);
    begin_progress(&printer, invocation);
    if (!error)
        error = wedge_solve(problem, NULL, &solution);
    end_progress(&printer);
    if (!error)
        error = wedge_answer_ampl(problem, solution, answer);
    wedge_solution_free(solution);
    wedge_problem_free(problem);
    return error;
}

/* The status travels in the .sol file: to the caller, any other exit code than 0 means that there
 * is none. */
enum exit_code command_ampl(struct invocation *invocation, int count, char **arguments) {
    char model[PATH_MAX], answer[PATH_MAX];
    const char *stub = arguments[1];
    size_t length = strlen(stub);
    length -= length > 3 && strcmp(stub + length - 3, ".nl") == 0 ? 3 : 0;
    if (length + sizeof ".sol" > PATH_MAX)
        return report_usage(invocation, "the stub's name is too long");
    snprintf(model, sizeof model, "%.*s.nl", (int)length, stub);
    snprintf(answer, sizeof answer, "%.*s.sol", (int)length, stub);
    enum exit_code code = set_options(invocation, count - 3, arguments + 3);
    return code != EXIT_CONCLUDED
               ? code
               : report_error(invocation, solve_and_answer(invocation, model, answer));
}
