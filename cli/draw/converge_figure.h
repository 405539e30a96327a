/* The figure of `converge`: errors against cells. */
#ifndef CLI_DRAW_CONVERGE_H
#define CLI_DRAW_CONVERGE_H

#include "cli/results.h"

dgw_status cli_draw_converge(const cli_context *context, const cli_result *results, size_t count,
                             cli_figure *figure, dgw_error *error);

#endif
