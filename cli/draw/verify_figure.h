/* The figures of `verify`: predicted beside simulated. */
#ifndef CLI_DRAW_VERIFY_H
#define CLI_DRAW_VERIFY_H

#include "cli/results.h"

dgw_status cli_draw_verified_modes(const cli_context *context, const cli_result *results,
                                   size_t count, cli_figure *figure, dgw_error *error);
dgw_status cli_draw_verified_profiles(const cli_context *context, const cli_result *results,
                                      size_t count, cli_figure *figure, dgw_error *error);

#endif
