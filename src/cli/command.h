/* The commands, and what they share. This folder sees only the public header. */
#pragma once

#include <stdbool.h>
#include <wedge/wedge.h>

enum exit_code { EXIT_CONCLUDED = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_STOPPED = 75 };

enum { MOST_OPERANDS = 4 };

struct invocation {
    wedge_context *context;
    bool is_leader; /* rank 0, which alone prints */
    double started;
    const char *operands[MOST_OPERANDS]; /* NULL where one is left out */
};

struct command {
    const char *name, *operands, *help;
    int least_operands, most_operands;
    enum exit_code (*run)(const struct invocation *invocation);
};

/* NULL past the last. */
const struct command *command_at(int index);

enum exit_code command_solve(const struct invocation *invocation);
enum exit_code command_verify(const struct invocation *invocation);
enum exit_code command_plot(const struct invocation *invocation);
enum exit_code command_report(const struct invocation *invocation);

/* NULL if there is none. */
const struct command *command_named(const char *name);

/* The entry of the library's table that has this name or letter; -1 if there is none. */
int64_t find_option(const char *word, wedge_option_field field);

/* `option` numbers an entry of the library's table. */
bool command_takes(const struct command *command, int64_t option);

bool is_switched_on(const struct invocation *invocation, const char *option);

/* Print one message, from the leader, and return the exit code that it calls for. */
enum exit_code report_usage(const struct invocation *invocation, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
enum exit_code report_error(const struct invocation *invocation, wedge_error error);

/* Collective. The leader's flag, on every rank. */
bool agree_on_flag(bool flag);

/* Collective. Ranks on unlike processors can disagree on --kernel, and must still leave together:
 * makes a fault in any rank's options one of every rank's. */
enum exit_code agree_on_options(const struct invocation *invocation, enum exit_code code);

/* Collective. The leader's `size` bytes of text, on every rank. */
void agree_on_text(char *text, int size);

/* wedge STUB -AMPL: the calling convention of AMPL solvers. */
bool is_ampl_call(int count, char **arguments);
enum exit_code command_ampl(struct invocation *invocation, int count, char **arguments);

/* Finds the command, sets the context's options and fills in the operands. Returns EXIT_USAGE,
 * after a message, if it cannot. */
enum exit_code parse_arguments(int count, char **arguments, struct invocation *invocation,
                               const struct command **command);
