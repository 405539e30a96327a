#include "cli/draw/modes_figure.h"

#include "cli/draw/draw_each.h"
#include "cli/draw/legend_text.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ROWS_OF_PANELS = 6 };

typedef struct {
    const char *column;
    const char *label;
    double exact_slope; /* the exact value is exact_at_zero + exact_slope K */
    double exact_at_zero;
} quantity;

static const quantity linear_quantities[] = {{"omega_re", "Re Ω", 1, 0},
                                             {"omega_im", "Im Ω", 0, 0},
                                             {"energy", "relative energy {/:Italic β}", 0, 1}};
static const quantity log_quantities[] = {{"dispersion_error", "|Re Ω − {/:Italic K}|", 0, 0},
                                          {"omega_im", "|Im Ω|", 0, 0},
                                          {"energy", "relative energy {/:Italic β}", 0, 1}};

/* One gamma and r: its rows start at `first` and recur at every K. */
static dgw_status draw_panel(const cli_context *context, const cli_result *result, size_t first,
                             int panel, cli_figure *figure, dgw_error *error)
{
    const dgw_table *table = result->table;
    bool log = cli_log_axis(context, 'y');
    const quantity *shown = &(log ? log_quantities : linear_quantities)[panel];
    size_t count = (size_t)cli_input(table, "wavenumber_count");
    size_t stride = dgw_table_rows(table) / count;
    double *x = calloc(2 * count, sizeof *x);
    if (!x) {
        return DGW_OUT_OF_MEMORY(error);
    }
    double *y = x + count;
    cli_label title = cli_scheme_label(result, dgw_table_numbers(table, "gamma")[first],
                                       dgw_table_numbers(table, "r")[first]);
    cli_figure_panel(figure, &(cli_panel){.title = panel == 1 ? title.text : NULL,
                                          .x = {.label = "{/:Italic K}",
                                                .log = cli_log_axis(context, 'x'),
                                                .pi_ticks = true},
                                          .y = {.label = shown->label, .log = log}});
    for (int mode = 0; mode <= (int)cli_input(table, "degree"); mode++) {
        for (size_t i = 0; i < count; i++) {
            double value =
                dgw_table_numbers(table, shown->column)[first + (size_t)mode + i * stride];
            x[i] = dgw_table_numbers(table, "K")[i * stride];
            y[i] = log ? fabs(value) : value;
        }
        cli_label label = {""};
        cli_label_add(&label, "mode %d%s", mode, mode == 0 ? " (physical)" : "");
        cli_figure_series(
            figure,
            &(cli_series){.label = label.text, .style = mode, .x = x, .y = y, .count = count});
    }
    for (size_t i = 0; i < count; i++) {
        y[i] = shown->exact_at_zero + shown->exact_slope * x[i];
    }
    cli_figure_series(
        figure,
        &(cli_series){.mark = CLI_REFERENCE, .label = "exact", .x = x, .y = y, .count = count});
    free(x);
    return DGW_OK;
}

static dgw_status draw_row(const cli_context *context, const cli_result *result, size_t first,
                           cli_figure *figure, dgw_error *error)
{
    for (int panel = 0; panel < 3; panel++) {
        DGW_TRY(draw_panel(context, result, first, panel, figure, error));
    }
    return DGW_OK;
}

dgw_status cli_draw_modes(const cli_context *context, const cli_result *results, size_t count,
                          cli_figure *figure, dgw_error *error)
{
    cli_figure_columns(figure, 3);
    return cli_draw_each_scheme(context, results, count, MOST_ROWS_OF_PANELS, draw_row, figure,
                                error);
}
