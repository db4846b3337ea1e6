#include "cli/arguments.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 64 };

static const char *field(int64_t option, wedge_option_field which) {
    return wedge_option_describe(option, which);
}

static bool takes(const struct command *command, int64_t option) {
    return strstr(field(option, WEDGE_OPTION_COMMANDS), command->name) != NULL;
}

/* `flag` is "--name" or "-letter". */
static int64_t find_option(const char *flag) {
    bool is_long = flag[1] == '-';
    for (int64_t option = 0; field(option, WEDGE_OPTION_NAME); option++)
        if (strcmp(flag + 1 + is_long,
                   field(option, is_long ? WEDGE_OPTION_NAME : WEDGE_OPTION_LETTER)) == 0)
            return option;
    return -1;
}

/* Reads the option at `*next`, with its value after "=" or in the next argument. */
static enum exit_code parse_option(const struct invocation *invocation,
                                   const struct command *command, char ***next) {
    const char *argument = *(*next)++, *equals = strchr(argument, '=');
    char flag[LONGEST_NAME];
    snprintf(flag, sizeof flag, "%.*s", (int)strcspn(argument, "="), argument);
    int64_t option = find_option(flag);
    if (option <
        0) /* no name begins with a dash, so the library refuses it and names the nearest */
        return report_error(invocation, wedge_option_set(invocation->context, flag, NULL));
    if (!takes(command, option))
        return report_usage(invocation, "%s is not an option of %s", flag, command->name);
    const char *value = equals ? equals + 1 : "true";
    if (!equals && *field(option, WEDGE_OPTION_ARGUMENT)) {
        if (!**next || strncmp(**next, "--", 2) == 0)
            return report_usage(invocation, "%s needs a value: %s", flag,
                                field(option, WEDGE_OPTION_ARGUMENT));
        value = *(*next)++;
    }
    wedge_error error =
        wedge_option_set(invocation->context, field(option, WEDGE_OPTION_NAME), value);
    return report_error(invocation, error);
}

static bool is_option(const char *argument) {
    return argument[0] == '-' && argument[1] && (argument[1] < '0' || argument[1] > '9');
}

static enum exit_code parse_rest(struct invocation *invocation, const struct command *command,
                                 char **next) {
    int count = 0;
    for (bool has_options = true; *next;) {
        if (has_options && strcmp(*next, "--") == 0) {
            has_options = false;
            next++;
        } else if (has_options && is_option(*next)) {
            if (parse_option(invocation, command, &next) != EXIT_CONCLUDED)
                return EXIT_USAGE;
        } else if (count < command->operand_count) {
            invocation->operands[count++] = *next++;
        } else {
            return report_usage(invocation, "unexpected '%s'; usage: wedge %s %s [options]", *next,
                                command->name, command->operands);
        }
    }
    if (count < command->operand_count)
        return report_usage(invocation, "usage: wedge %s %s [options]", command->name,
                            command->operands);
    return EXIT_CONCLUDED;
}

enum exit_code parse_arguments(int count, char **arguments, struct invocation *invocation,
                               const struct command **command) {
    char names[256] = "";
    for (int index = 0; (*command = command_at(index)); index++) {
        if (count > 1 && strcmp(arguments[1], (*command)->name) == 0)
            return parse_rest(invocation, *command, arguments + 2);
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s, ", (*command)->name);
    }
    if (count > 1)
        return report_usage(invocation, "unknown command '%s'; use %sor --help", arguments[1],
                            names);
    return report_usage(invocation, "usage: wedge COMMAND ...; use %sor --help", names);
}

static void print_option(int64_t option) {
    const char *name = field(option, WEDGE_OPTION_NAME),
               *letter = field(option, WEDGE_OPTION_LETTER);
    const char *argument = field(option, WEDGE_OPTION_ARGUMENT);
    char usage[LONGEST_NAME];
    snprintf(usage, sizeof usage, "%s%s%s--%s %s", *letter ? "-" : "", letter, *letter ? ", " : "",
             name, argument);
    printf("  %-22s %s", usage, field(option, WEDGE_OPTION_HELP));
    for (int64_t k = 0; wedge_option_choice(name, k); k++)
        printf("%s%s", k > 0 ? ", " : ": ", wedge_option_choice(name, k));
    if (*argument && *field(option, WEDGE_OPTION_DEFAULT))
        printf(" (default %s)", field(option, WEDGE_OPTION_DEFAULT));
    putchar('\n');
}

void print_help(void) {
    puts(
        "wedge solves optimization problems with very many constraints, and verifies its answers.\n"
        "Run it alone, or under mpirun or srun to split the rows across ranks.");
    const struct command *command = NULL;
    for (int index = 0; (command = command_at(index)); index++) {
        printf("\nwedge %s %s [options]\n  %s\n\n", command->name, command->operands,
               command->help);
        for (int64_t option = 0; field(option, WEDGE_OPTION_NAME); option++)
            if (takes(command, option))
                print_option(option);
    }
    puts("\nwedge --help | --version\n\n"
         "Exit codes: 0 a verified conclusion, 1 failed or rejected, 2 bad usage or input, 75 "
         "stopped.");
}
