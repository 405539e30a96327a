/* The figure of `series`: computed errors on log-log axes, with their leading terms. */
#ifndef CLI_DRAW_SERIES_H
#define CLI_DRAW_SERIES_H

#include "cli/results.h"

dgw_status cli_draw_series(const cli_context *context, const cli_result *results, size_t count,
                           cli_figure *figure, dgw_error *error);

#endif
