/* The usual course of a command: compute for each scheme, write one table, draw one figure. */
#ifndef CLI_RESULTS_H
#define CLI_RESULTS_H

#include "cli/command.h"
#include "cli/figure.h"

typedef struct {
    const dgw_method *method;
    dgw_options *options; /* the context's, with this scheme's degree and gamma */
    dgw_table *table;
} cli_result;

typedef struct {
    /* Called for each --method and each --degree of a list, with an empty table that shows
     * progress. The table's warnings are printed afterwards. */
    dgw_status (*compute)(const dgw_method *method, const dgw_options *options, dgw_table *table,
                          dgw_error *error);
    /* In place of `compute`, for a command that has more to pass on. */
    dgw_status (*compute_with)(void *data, const cli_result *result, dgw_error *error);
    /* Called under --plot, with every table whole. */
    dgw_status (*draw)(const cli_context *context, const cli_result *results, size_t count,
                       cli_figure *figure, dgw_error *error);
    /* In place of the table writer, with every table whole. */
    dgw_status (*write)(const cli_context *context, const cli_result *results, size_t count,
                        void *data, dgw_error *error);
    void *data;
    const char *default_method; /* NULL for dirk22 */
    const char *part;           /* write this part of each table, not the table itself */
    /* The tables name their scheme. Otherwise the columns `method` and `degree`, taken from the
     * part "inputs", come first whenever there are several schemes. */
    bool names_scheme;
    /* Rows that a DGW_FAILED computation left are written and drawn before the error is
     * returned. They never replace an existing file: they go to NAME.partial.EXT. */
    bool keep_rows_on_failure;
} cli_job;

dgw_status cli_run_job(const cli_context *context, const cli_job *job, dgw_error *error);

/* Every --method, "-" being stdin, with --set applied and warnings printed. */
typedef struct {
    dgw_method **items;
    size_t count;
} cli_methods;

dgw_status cli_methods_load(const cli_context *context, const char *fallback, cli_methods *methods,
                            dgw_error *error);
void cli_methods_free(cli_methods *methods);

/* For commands that fill one table themselves: a table that shows progress, and its output
 * (with its warnings) as --format and -o ask. */
dgw_status cli_table_new(dgw_table **table, dgw_error *error);
dgw_status cli_table_write(const cli_context *context, const dgw_table *table, dgw_error *error);

/* Whether --format is `name` or, without it, -o ends in `extension`. */
bool cli_format_is(const cli_context *context, const char *name, const char *extension);

/* A setting that was in effect, from the part "inputs"; NaN if it is not there. */
double cli_input(const dgw_table *table, const char *name);

#endif
