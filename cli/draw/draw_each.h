/* Figures of tables with one row for each mode, where each gamma and r gets panels of its own. */
#ifndef CLI_DRAW_EACH_H
#define CLI_DRAW_EACH_H

#include "cli/results.h"

/* The scheme's rows start at `first` and recur at every K. */
typedef dgw_status cli_scheme_drawer(const cli_context *context, const cli_result *result,
                                     size_t first, cli_figure *figure, dgw_error *error);

dgw_status cli_draw_each_scheme(const cli_context *context, const cli_result *results, size_t count,
                                int most, cli_scheme_drawer *draw, cli_figure *figure,
                                dgw_error *error);

#endif
