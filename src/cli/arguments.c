#include "cli/command.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 64 };

static const char *field(int64_t option, wedge_option_field which) {
    return wedge_option_describe(option, which);
}

/* Reads the option at `*next`, with its value after "=" or in the next argument. */
static enum exit_code parse_option(const struct invocation *invocation,
                                   const struct command *command, char ***next) {
    const char *argument = *(*next)++, *equals = strchr(argument, '=');
    char flag[LONGEST_NAME];
    snprintf(flag, sizeof flag, "%.*s", (int)strcspn(argument, "="), argument);
    int64_t option = flag[1] == '-' ? find_option(flag + 2, WEDGE_OPTION_NAME)
                                    : find_option(flag + 1, WEDGE_OPTION_LETTER);
    /* No name begins with a dash, so the library refuses this one and names the nearest. */
    if (option < 0)
        return report_error(invocation, wedge_option_set(invocation->context, flag, NULL));
    if (!command_takes(command, option))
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
        } else if (count < command->most_operands) {
            invocation->operands[count++] = *next++;
        } else {
            return report_usage(invocation, "unexpected '%s'; usage: wedge %s %s [options]", *next,
                                command->name, command->operands);
        }
    }
    if (count < command->least_operands)
        return report_usage(invocation, "usage: wedge %s %s [options]", command->name,
                            command->operands);
    return EXIT_CONCLUDED;
}

enum exit_code parse_arguments(int count, char **arguments, struct invocation *invocation,
                               const struct command **command) {
    *command = count > 1 ? command_named(arguments[1]) : NULL;
    if (*command)
        return parse_rest(invocation, *command, arguments + 2);
    char names[256] = "";
    for (int index = 0; command_at(index); index++)
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s, ",
                 command_at(index)->name);
    if (count > 1)
        return report_usage(invocation, "unknown command '%s'; use %sor --help", arguments[1],
                            names);
    return report_usage(invocation, "usage: wedge COMMAND ...; use %sor --help", names);
}
