/* The figure of `stability`: the spectrum in the stability region. */
#ifndef CLI_DRAW_STABILITY_H
#define CLI_DRAW_STABILITY_H

#include "cli/results.h"

dgw_status cli_draw_stability(const cli_context *context, const cli_result *results, size_t count,
                              cli_figure *figure, dgw_error *error);

#endif
