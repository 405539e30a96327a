/* Figures of the solver's results. Each has the form of cli_job.draw. */
#ifndef CLI_SOLVER_FIGURES_H
#define CLI_SOLVER_FIGURES_H

#include "cli/draw/legend_text.h"

/* Names a run's scheme, with r unless that is NaN. */
cli_label cli_run_label(const cli_result *result, double ratio);

/* Starts a panel for one variable over the domain of a run. */
void cli_profile_panel(const cli_context *context, const dgw_table *table, const char *variable,
                       const char *title, cli_figure *figure);

/* Solutions with the exact one. */
dgw_status cli_draw_solutions(const cli_context *context, const cli_result *results, size_t count,
                              cli_figure *figure, dgw_error *error);
/* The number of troubled cells against time. */
dgw_status cli_draw_troubled_counts(const cli_context *context, const cli_result *results,
                                    size_t count, cli_figure *figure, dgw_error *error);
/* Troubled cells in the x-t plane, with the exact waves. */
dgw_status cli_draw_troubled_cells(const cli_context *context, const cli_result *results,
                                   size_t count, cli_figure *figure, dgw_error *error);

#endif
