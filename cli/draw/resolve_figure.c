#include "cli/draw/resolve_figure.h"

#include "cli/draw/legend_text.h"
#include "dgwave/analysis.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_CURVES = 35 };

static dgw_status add_curves(const cli_result *result, const dgw_table *errors, const char *column,
                             int *style, cli_figure *figure, dgw_error *error)
{
    size_t points = (size_t)cli_input(errors, "wavenumber_count");
    double *size = calloc(points, sizeof *size);
    if (!size) {
        return DGW_OUT_OF_MEMORY(error);
    }
    for (size_t first = 0; first < dgw_table_rows(errors) && *style <= MOST_CURVES;
         first += points) {
        for (size_t i = 0; i < points; i++) {
            size[i] = fabs(dgw_table_numbers(errors, column)[first + i]);
        }
        cli_label label = cli_scheme_label(result, dgw_table_numbers(errors, "gamma")[first],
                                           dgw_table_numbers(errors, "r")[first]);
        cli_figure_series(
            figure, &(cli_series){.label = label.text,
                                  .style = (*style)++,
                                  .y = size,
                                  .count = points,
                                  .x = dgw_table_numbers(errors, "points_per_wavelength") + first});
    }
    free(size);
    return *style <= MOST_CURVES
               ? DGW_OK
               : DGW_REFUSE(error, "--plot: more than %d curves; use shorter lists", MOST_CURVES);
}

/* The errors from 2 points per wavelength to `most_points`. */
static dgw_status add_scheme(const cli_result *result, const char *column, double most_points,
                             int *style, cli_figure *figure, dgw_error *error)
{
    if (dgw_table_numbers(result->table, "K")) {
        return add_curves(result, result->table, column, style, figure, error);
    }
    double two_points = M_PI * (cli_input(result->table, "degree") + 1);
    char grid[100];
    dgw_format(grid, sizeof grid, "log:%g:%g:200", 2 * two_points / most_points, two_points);
    DGW_TRY(dgw_options_set(result->options, "wavenumber", grid, error));
    dgw_table *errors = NULL;
    DGW_TRY(dgw_table_new(&errors, error));
    dgw_status status = dgw_resolve(result->method, result->options, errors, error);
    if (status == DGW_OK) {
        status = add_curves(result, errors, column, style, figure, error);
    }
    dgw_table_free(errors);
    return status;
}

dgw_status cli_draw_resolve(const cli_context *context, const cli_result *results, size_t count,
                            cli_figure *figure, dgw_error *error)
{
    (void)context;
    static const char *const columns[] = {"amplitude_error", "phase_error", "total_error"};
    static const char *const labels[] = {"amplitude error", "phase error (radians)",
                                         "error of all modes"};
    double span[] = {2, 10};
    for (size_t i = 0; i < count; i++) {
        const double *points = dgw_table_numbers(results[i].table, "points_per_wavelength");
        for (size_t row = 0; row < dgw_table_rows(results[i].table); row++) {
            double margin = dgw_table_numbers(results[i].table, "K") ? 1 : 3;
            span[1] = fmax(span[1], isfinite(points[row]) ? margin * points[row] : 0);
        }
    }
    double allowed = dgw_table_numbers(dgw_table_part(results->table, "target"), "tolerance")[0];
    for (size_t c = 0; c < DGW_COUNT(columns); c++) {
        cli_figure_panel(figure, &(cli_panel){.x = {.label = "points per wavelength", .log = true},
                                              .y = {.label = labels[c],
                                                    .log = true,
                                                    .min = allowed / 1e3,
                                                    .max = fmax(3, 10 * allowed)}});
        int style = 0;
        for (size_t i = 0; i < count; i++) {
            DGW_TRY(add_scheme(&results[i], columns[c], span[1], &style, figure, error));
        }
        cli_figure_series(figure, &(cli_series){.mark = CLI_GUIDE,
                                                .label = "tolerance",
                                                .x = span,
                                                .y = (const double[]){allowed, allowed},
                                                .count = 2});
    }
    return DGW_OK;
}
