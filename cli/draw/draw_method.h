/* The stability region or the order star, in a panel for each method and gamma. */
#ifndef CLI_DRAW_METHOD_H
#define CLI_DRAW_METHOD_H

#include "cli/results.h"

dgw_status cli_draw_method(const cli_context *context, const cli_result *results, size_t count,
                           cli_figure *figure, dgw_error *error);

#endif
