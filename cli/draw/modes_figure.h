/* The figure of `modes`: frequency, damping and energy of each mode. */
#ifndef CLI_DRAW_MODES_H
#define CLI_DRAW_MODES_H

#include "cli/results.h"

dgw_status cli_draw_modes(const cli_context *context, const cli_result *results, size_t count,
                          cli_figure *figure, dgw_error *error);

#endif
