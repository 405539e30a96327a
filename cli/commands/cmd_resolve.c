#include "cli/draw/legend_text.h"
#include "dgwave/analysis.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>

static const cli_option tolerance = {
    .name = "tolerance",
    .value = "X",
    .help = "The relative error in amplitude, and the error in phase in radians, to allow. [0.01]"};
static const cli_option distance = {
    .name = "distance", .value = "X", .help = "How far the wave travels, in wavelengths. [10]"};
static const cli_option steps = {
    .name = "steps", .value = "N", .help = "A number of time steps, in place of --distance."};
static const cli_option criterion = {.name = "criterion",
                                     .value = "physical|all-modes|one-percent",
                                     .help = "What decides k_max: the physical mode's amplitude "
                                             "and phase, total_error, or the 1% rule. [physical]"};
static const cli_option wavenumber = {
    .name = "wavenumber", .value = "GRID", .help = "List the errors at these K instead."};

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

static dgw_status draw(const cli_context *context, const cli_result *results, size_t count,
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

static dgw_status run(cli_context *context, dgw_error *error)
{
    return cli_run_job(context, &(cli_job){.compute = dgw_resolve, .draw = draw}, error);
}

const cli_command cli_resolve_command = {
    .name = "resolve",
    .rank = 60,
    .summary = "the points per wavelength that a tolerance needs",
    .description =
        "Finds the largest K whose wave, like every longer one, is still within the tolerance "
        "after the distance. A cell counts as p+1 points. total_error is the relative L2 error of "
        "all modes together after the whole number of steps that covers the distance. "
        "k_one_percent is the 1% rule, which depends on the space scheme alone.\n\n"
        "Columns: gamma r k_max points_per_wavelength cells_per_wavelength amplitude_error "
        "phase_error total_error steps group_velocity k_all_modes k_one_percent stable.\n"
        "With --wavenumber: K gamma r points_per_wavelength amplitude_error phase_error "
        "total_error steps group_velocity resolved.",
    .examples =
        (const char *const[]){
            "dgwave resolve --method dirk33 --ratio 5 --tolerance 1e-3 --distance 100",
            "dgwave resolve --method rk4 --degree 5 --courant 0.05 --criterion one-percent",
            "dgwave resolve --method dirk43 --wavenumber 0.1,0.2 --steps 500",
            "dgwave resolve --method dirk22 --method dirk33 --plot resolution.png", NULL},
    .options =
        (const cli_option *const[]){CLI_METHOD_OPTIONS, CLI_SPACE_OPTIONS, CLI_STEP_OPTIONS,
                                    &tolerance, &distance, &steps, &criterion, &wavenumber,
                                    &cli_threads_option, CLI_OUTPUT_OPTIONS, &cli_plot_option,
                                    &cli_keep_option, &cli_title_option, NULL},
    .run = run,
};
