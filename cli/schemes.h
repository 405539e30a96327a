/* The schemes that a command line asks for: every --method at every --degree. */
#ifndef CLI_SCHEMES_H
#define CLI_SCHEMES_H

#include "cli/results.h"

typedef struct {
    cli_methods methods;
    cli_result *results; /* with their options, and empty tables */
    size_t count;
} cli_schemes;

/* Free them also after a failure. */
dgw_status cli_schemes_of(const cli_context *context, const char *default_method,
                          cli_schemes *schemes, dgw_error *error);
void cli_schemes_free(cli_schemes *schemes);

#endif
