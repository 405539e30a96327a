/* The figure of `resolve`: errors against points per wavelength. */
#ifndef CLI_DRAW_RESOLVE_H
#define CLI_DRAW_RESOLVE_H

#include "cli/results.h"

dgw_status cli_draw_resolve(const cli_context *context, const cli_result *results, size_t count,
                            cli_figure *figure, dgw_error *error);

#endif
