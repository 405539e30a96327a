/* The figures of `scan`: curves, or maps with the best and worst rows marked. */
#ifndef CLI_DRAW_SCAN_H
#define CLI_DRAW_SCAN_H

#include "cli/results.h"

dgw_status cli_draw_scan(const cli_context *context, const cli_result *results, size_t count,
                         cli_figure *figure, dgw_error *error);

/* Marks, in some columns of a CLI_MAP series, the rows where |z| is least and greatest.
 * `what` names the rows in the legend. */
void cli_mark_extremes(cli_figure *figure, const cli_series *map, const char *what, bool log_x);

#endif
