/* The figure of `optimize`: dissipation against dispersion, and the objective along gamma. */
#ifndef CLI_DRAW_TRADE_OFF_H
#define CLI_DRAW_TRADE_OFF_H

#include "cli/results.h"

dgw_status cli_draw_trade_off(const cli_context *context, const cli_result *results, size_t count,
                              cli_figure *figure, dgw_error *error);

#endif
