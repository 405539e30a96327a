/* The figure of a command's results. */
#ifndef CLI_DRAW_H
#define CLI_DRAW_H

#include "cli/results.h"

/* As --plot and the options of figures ask; or, with a path, just into that file. */
dgw_status cli_draw(const cli_context *context, const dgw_comparison *comparison, const char *path,
                    dgw_error *error);

#endif
