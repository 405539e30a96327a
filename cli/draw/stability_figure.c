#include "cli/draw/stability_figure.h"

#include "cli/draw/draw_each.h"
#include "cli/draw/legend_text.h"
#include "dgwave/analysis.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_PANELS = 12, MOST_CROSSES = 600, REGION_POINTS = 241 };

/* The spectrum of one gamma and r, with its mirror image: the modes of -K. */
typedef struct {
    size_t count;
    double *x;
    double *y[2]; /* of the stable and of the growing points; NaN for the others */
    bool grows;
} cloud;

static dgw_status cloud_of(const dgw_table *table, size_t first, cloud *points, dgw_error *error)
{
    size_t wavenumbers = (size_t)cli_input(table, "wavenumber_count");
    size_t modes = (size_t)cli_input(table, "degree") + 1;
    size_t count = 2 * wavenumbers * modes;
    double *x = calloc(3 * count, sizeof *x);
    if (!x) {
        return DGW_OUT_OF_MEMORY(error);
    }
    *points = (cloud){count, x, {x + count, x + 2 * count}, false};
    for (size_t i = 0; i < count; i++) {
        size_t row = first + i / 2 % modes + i / 2 / modes * (dgw_table_rows(table) / wavenumbers);
        bool grows = dgw_table_numbers(table, "stable")[row] == 0;
        x[i] = dgw_table_numbers(table, "z_re")[row];
        points->y[grows][i] = dgw_table_numbers(table, "z_im")[row] * (i % 2 ? -1 : 1);
        points->y[!grows][i] = NAN;
        points->grows |= grows;
    }
    return DGW_OK;
}

/* A window of the panel's shape around the spectrum, and a little of the right half-plane. */
static dgw_status set_window(const cloud *points, dgw_options *options, dgw_error *error)
{
    double left = 0;
    double top = 0;
    for (size_t i = 0; i < points->count; i++) {
        left = fmin(left, points->x[i]);
        top = fmax(top, fmax(points->y[0][i], points->y[1][i]));
    }
    double width = fmax(6.5, fmax(-1.3 * left, 3 * top));
    double centre = left / 2;
    char grid[100];
    dgw_format(grid, sizeof grid, "%g:%g:%d", centre - width / 2, centre + width / 2,
               REGION_POINTS);
    DGW_TRY(dgw_options_set(options, "real", grid, error));
    dgw_format(grid, sizeof grid, "%g:%g:%d", -0.45 * width, 0.45 * width, REGION_POINTS);
    return dgw_options_set(options, "imaginary", grid, error);
}

static dgw_status draw_region(const cli_result *result, double gamma, const cloud *points,
                              cli_figure *figure, dgw_error *error)
{
    DGW_TRY(set_window(points, result->options, error));
    if (!isnan(gamma)) {
        DGW_TRY(dgw_options_set_numbers(result->options, "gamma", &gamma, 1, error));
    }
    dgw_table *region = NULL;
    DGW_TRY(dgw_table_new(&region, error));
    dgw_status status = dgw_stability(result->method, result->options, region, error);
    cli_figure_series(figure, &(cli_series){.mark = CLI_REGION,
                                            .label = "|R(z)| > 1",
                                            .x = dgw_table_numbers(region, "z_re"),
                                            .y = dgw_table_numbers(region, "z_im"),
                                            .z = dgw_table_numbers(region, "log_amplification"),
                                            .count = dgw_table_rows(region),
                                            .row_length = REGION_POINTS});
    dgw_table_free(region);
    return status;
}

/* Drops crosses that would merge with earlier ones into a blot. */
static void thin_growing_points(cloud *points)
{
    double *y = points->y[1];
    double gap = 0;
    for (size_t i = 0; i < points->count; i++) {
        gap = fmax(gap, fmax(-points->x[i], fmax(points->y[0][i], y[i])) / 16);
    }
    size_t kept = 0;
    double kept_at[MOST_CROSSES][2];
    for (size_t i = 0; i < points->count; i++) {
        bool clear = !isnan(y[i]) && kept < MOST_CROSSES;
        for (size_t k = 0; clear && k < kept; k++) {
            clear = hypot(points->x[i] - kept_at[k][0], y[i] - kept_at[k][1]) >= gap;
        }
        if (clear) {
            kept_at[kept][0] = points->x[i];
            kept_at[kept++][1] = y[i];
        } else {
            y[i] = NAN;
        }
    }
}

static dgw_status draw_panel(const cli_context *context, const cli_result *result, size_t first,
                             cli_figure *figure, dgw_error *error)
{
    (void)context;
    double gamma = dgw_table_numbers(result->table, "gamma")[first];
    cli_label title = cli_scheme_label(result, gamma, dgw_table_numbers(result->table, "r")[first]);
    cli_figure_panel(figure, &(cli_panel){.title = title.text,
                                          .x = {.label = "Re {/:Italic z}"},
                                          .y = {.label = "Im {/:Italic z}"},
                                          .equal_scales = true});
    cloud points;
    DGW_TRY(cloud_of(result->table, first, &points, error));
    dgw_status status = draw_region(result, gamma, &points, figure, error);
    cli_figure_series(figure, &(cli_series){.mark = CLI_DOTS,
                                            .label = "stable modes",
                                            .x = points.x,
                                            .y = points.y[0],
                                            .count = points.count});
    if (points.grows) {
        thin_growing_points(&points);
        cli_figure_series(figure, &(cli_series){.mark = CLI_ALERT,
                                                .label = "growing modes",
                                                .x = points.x,
                                                .y = points.y[1],
                                                .count = points.count});
    }
    free(points.x);
    return status;
}

dgw_status cli_draw_stability(const cli_context *context, const cli_result *results, size_t count,
                              cli_figure *figure, dgw_error *error)
{
    cli_figure_columns(figure, 2);
    return cli_draw_each_scheme(context, results, count, MOST_PANELS, draw_panel, figure, error);
}
