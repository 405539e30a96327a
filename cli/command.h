/* What a command is, and what it is given. A file cli/commands/cmd_NAME.c that defines
 * `const cli_command cli_NAME_command` is all it takes: the build lists it. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "dgwave/method.h"
#include "dgwave/options.h"
#include "support/fail.h"

#include <stdbool.h>

typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* its placeholder in the help, such as "GRID"; NULL for a flag */
    const char *help;  /* one sentence, ending with the default in brackets */
    bool local;        /* read by the command; the others go to the library as they are */
    bool repeatable;
} cli_option;

typedef struct cli_context cli_context;

typedef struct {
    const char *name;
    int rank; /* its place in the help: analysis 10-69, design 70-99, solver 100-129, paper 130 */
    const char *summary;
    const char *description;          /* a paragraph or two, with the columns; not wrapped */
    const char *const *examples;      /* whole command lines, which the tests run; ends with NULL */
    const cli_option *const *options; /* ends with NULL */
    dgw_status (*run)(cli_context *context, dgw_error *error);
} cli_command;

typedef struct {
    const cli_option *option;
    const char *value; /* "true" for a flag */
} cli_argument;

struct cli_context {
    const cli_command *command;
    cli_argument *arguments; /* in the order given */
    size_t argument_count;
    dgw_options *options; /* those that are not local */
};

/* Sorted by rank; ends with NULL. */
const cli_command *const *cli_commands(void);

/* Parses the words that follow the command's name. Free the context also after a failure. */
dgw_status cli_context_parse(const cli_command *command, int count, const char *const *words,
                             cli_context *context, dgw_error *error);
void cli_context_free(cli_context *context);

/* The option's value, or NULL if it was not given; the n-th one for a repeatable option. */
const char *cli_value(const cli_context *context, const char *name);
const char *cli_nth_value(const cli_context *context, const char *name, size_t n);

/* "dgwave: warning: ..." on stderr. */
void cli_warn(const char *format, ...) DGW_PRINTF(1, 2);

/* Options that mean the same in every command. */
extern const cli_option cli_method_option, cli_set_option, cli_gamma_option, cli_degree_option,
    cli_flux_option, cli_ratio_option, cli_courant_option, cli_wavenumber_option, cli_phase_option,
    cli_norm_option, cli_threads_option, cli_format_option, cli_output_option, cli_plot_option,
    cli_keep_option, cli_title_option, cli_log_option;

#define CLI_METHOD_OPTIONS &cli_method_option, &cli_set_option, &cli_gamma_option
#define CLI_SPACE_OPTIONS &cli_degree_option, &cli_flux_option
#define CLI_STEP_OPTIONS &cli_ratio_option, &cli_courant_option
#define CLI_OUTPUT_OPTIONS &cli_format_option, &cli_output_option
#define CLI_PLOT_OPTIONS &cli_plot_option, &cli_keep_option, &cli_title_option, &cli_log_option

#endif
