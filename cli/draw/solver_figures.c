#include "cli/draw/solver_figures.h"

#include "support/text.h"

#include <math.h>
#include <string.h>

enum { NAME_TEXT = 64, FEW_POINTS = 60, MOST_LABELS = 8, MOST_PANELS = 12 };

static const char *input_text(const dgw_table *table, const char *name)
{
    const char *text = dgw_table_text(dgw_table_part(table, "inputs"), name, 0);
    return text ? text : "";
}

cli_label cli_run_label(const cli_result *result, double ratio)
{
    if (strcmp(input_text(result->table, "scheme"), "quinpi") != 0) {
        return cli_scheme_label(result, cli_input(result->table, "gamma"), ratio);
    }
    cli_label label = {"Quinpi"};
    cli_label_add(&label, "%s", dgw_method_name(result->method));
    if (!isnan(ratio)) {
        cli_label_add(&label, "r = %.4g", ratio);
    }
    return label;
}

/* The end of the run of rows from `start` that share a value of `keys`. */
static size_t group_end(const double *keys, size_t start, size_t rows)
{
    size_t end = start;
    while (end < rows && keys[end] == keys[start]) {
        end++;
    }
    return end;
}

static void set_title(const dgw_table *table, bool with_time, cli_figure *figure)
{
    cli_label title = {""};
    cli_label_add(&title, "%s, %.0f cells", input_text(table, "case"), cli_input(table, "cells"));
    if (with_time) {
        cli_label_add(&title, "t = %.6g",
                      dgw_table_numbers(dgw_table_part(table, "summary"), "time")[0]);
    }
    cli_figure_title(figure, title.text);
}

void cli_profile_panel(const cli_context *context, const dgw_table *table, const char *variable,
                       const char *title, cli_figure *figure)
{
    /* Names hold letters, digits and underscores, and only the last is markup. */
    bool plain = strchr(variable, '_') != NULL;
    char label[NAME_TEXT];
    dgw_format(label, sizeof label, strlen(variable) == 1 ? "{/:Italic %s}" : "%s", variable);
    cli_figure_panel(figure, &(cli_panel){.title = title,
                                          .x = {.label = plain ? "x" : "{/:Italic x}",
                                                .min = cli_input(table, "x_min"),
                                                .max = cli_input(table, "x_max")},
                                          .y = {.label = label, .log = cli_log_axis(context, 'y')},
                                          .plain_labels = plain});
}

static void add_profile(const dgw_table *table, const char *column, size_t start, size_t end,
                        cli_series series, cli_figure *figure)
{
    series.x = dgw_table_numbers(table, "x") + start;
    series.y = dgw_table_numbers(table, column) + start;
    series.count = end - start;
    if (series.mark == CLI_LINE && series.count <= FEW_POINTS) {
        series.mark = CLI_LINE_MARKERS;
    }
    cli_figure_series(figure, &series);
}

/* The last state has a finely sampled exact solution; earlier ones have it at their own points. */
static void add_exact(const dgw_table *table, const char *variable, size_t start, size_t end,
                      cli_figure *figure)
{
    const dgw_table *exact = dgw_table_part(table, "exact");
    cli_series series = {.mark = CLI_REFERENCE, .label = "exact"};
    if (exact && end == dgw_table_rows(table)) {
        add_profile(exact, variable, 0, dgw_table_rows(exact), series, figure);
    } else if (exact) {
        char column[NAME_TEXT];
        dgw_format(column, sizeof column, "%s_exact", variable);
        add_profile(table, column, start, end, series, figure);
    }
}

static size_t count_groups(const double *keys, size_t rows)
{
    size_t groups = 0;
    for (size_t start = 0; start < rows; start = group_end(keys, start, rows)) {
        groups++;
    }
    return groups;
}

/* One scheme's snapshots, in one panel. */
static void add_snapshots(const dgw_table *table, const char *variable, cli_figure *figure)
{
    const double *times = dgw_table_numbers(table, "t");
    size_t rows = dgw_table_rows(table);
    bool label_all = count_groups(times, rows) <= MOST_LABELS;
    int style = 0;
    for (size_t start = 0, end = 0; start < rows; start = end) {
        end = group_end(times, start, rows);
        char label[NAME_TEXT];
        dgw_format(label, sizeof label, "t = %.4g", times[start]);
        bool labelled = label_all || start == 0 || end == rows;
        add_profile(table, variable, start, end,
                    (cli_series){.label = labelled ? label : NULL, .style = style++}, figure);
    }
    for (size_t start = 0; start < rows; start = group_end(times, start, rows)) {
        add_exact(table, variable, start, group_end(times, start, rows), figure);
    }
}

/* The same rows of every scheme, in one panel. */
static void add_schemes(const cli_result *results, size_t count, const char *variable, size_t start,
                        size_t end, cli_figure *figure)
{
    for (size_t i = 0; i < count; i++) {
        cli_label label = cli_run_label(&results[i], cli_input(results[i].table, "r"));
        cli_series series = {.label = label.text, .style = (int)i};
        if (end <= dgw_table_rows(results[i].table)) {
            add_profile(results[i].table, variable, start, end, series, figure);
        }
    }
    add_exact(results[0].table, variable, start, end, figure);
}

static dgw_status draw_by_time(const cli_context *context, const cli_result *results, size_t count,
                               cli_figure *figure, dgw_error *error)
{
    const dgw_table *first = results[0].table;
    const double *times = dgw_table_numbers(first, "t");
    size_t rows = dgw_table_rows(first);
    if (count_groups(times, rows) > MOST_PANELS) {
        return DGW_REFUSE(error, "--plot: several schemes can be drawn at up to %d --snapshots",
                          MOST_PANELS);
    }
    for (size_t start = 0, end = 0; start < rows; start = end) {
        end = group_end(times, start, rows);
        char title[NAME_TEXT];
        dgw_format(title, sizeof title, "t = %.4g", times[start]);
        cli_profile_panel(context, first, input_text(first, "variable"), title, figure);
        add_schemes(results, count, input_text(first, "variable"), start, end, figure);
    }
    return DGW_OK;
}

dgw_status cli_draw_solutions(const cli_context *context, const cli_result *results, size_t count,
                              cli_figure *figure, dgw_error *error)
{
    const dgw_table *first = results[0].table;
    bool timed = dgw_table_numbers(first, "t") != NULL;
    set_title(first, !timed, figure);
    if (timed && count > 1) {
        return draw_by_time(context, results, count, figure, error);
    }
    cli_label scheme = cli_run_label(&results[0], cli_input(first, "r"));
    /* After t and x, the columns come in pairs: computed and exact. */
    for (size_t column = 1 + timed; column < dgw_table_columns(first); column += 2) {
        const char *variable = dgw_table_column_name(first, column);
        if (cli_value(context, "variable") &&
            strcmp(variable, input_text(first, "variable")) != 0) {
            continue;
        }
        cli_profile_panel(context, first, variable, timed ? scheme.text : NULL, figure);
        if (timed) {
            add_snapshots(first, variable, figure);
        } else {
            add_schemes(results, count, variable, 0, dgw_table_rows(first), figure);
        }
    }
    return DGW_OK;
}

dgw_status cli_draw_troubled_counts(const cli_context *context, const cli_result *results,
                                    size_t count, cli_figure *figure, dgw_error *error)
{
    (void)error;
    set_title(results[0].table, false, figure);
    cli_figure_panel(
        figure, &(cli_panel){.x = {.label = "{/:Italic t}", .log = cli_log_axis(context, 'x')},
                             .y = {.label = "troubled cells", .log = cli_log_axis(context, 'y')}});
    for (size_t i = 0; i < count; i++) {
        const dgw_table *steps = dgw_table_part(results[i].table, "steps");
        cli_label label = cli_run_label(&results[i], cli_input(results[i].table, "r"));
        size_t rows = dgw_table_rows(steps);
        cli_figure_series(figure,
                          &(cli_series){.mark = rows <= FEW_POINTS ? CLI_LINE_MARKERS : CLI_LINE,
                                        .label = label.text,
                                        .style = (int)i,
                                        .x = dgw_table_numbers(steps, "t"),
                                        .y = dgw_table_numbers(steps, "troubled_cells"),
                                        .count = rows});
    }
    return DGW_OK;
}

static void add_waves(const dgw_table *waves, double time, cli_figure *figure)
{
    for (size_t row = 0; waves && row < dgw_table_rows(waves); row++) {
        double origin = dgw_table_numbers(waves, "origin")[row];
        const double x[] = {origin, origin + time * dgw_table_numbers(waves, "speed")[row]};
        const double t[] = {0, time};
        cli_figure_series(
            figure, &(cli_series){
                        .mark = CLI_REFERENCE, .label = "exact waves", .x = x, .y = t, .count = 2});
    }
}

dgw_status cli_draw_troubled_cells(const cli_context *context, const cli_result *results,
                                   size_t count, cli_figure *figure, dgw_error *error)
{
    (void)context;
    (void)error;
    set_title(results[0].table, false, figure);
    for (size_t i = 0; i < count; i++) {
        const dgw_table *table = results[i].table;
        const dgw_table *troubled = dgw_table_part(table, "troubled");
        double time = cli_input(table, "time");
        cli_label label = cli_run_label(&results[i], cli_input(results[i].table, "r"));
        cli_figure_panel(
            figure,
            &(cli_panel){.title = label.text,
                         .x = {.label = "{/:Italic x}",
                               .min = cli_input(table, "x_min"),
                               .max = cli_input(table, "x_max")},
                         .y = {.label = "{/:Italic t}", .max = 1.02 * time},
                         .z = {.label = dgw_table_rows(troubled) ? "troubled cells" : NULL}});
        cli_figure_series(figure, &(cli_series){.mark = CLI_DOTS,
                                                .x = dgw_table_numbers(troubled, "x"),
                                                .y = dgw_table_numbers(troubled, "t"),
                                                .z = dgw_table_numbers(troubled, "troubled_cells"),
                                                .count = dgw_table_rows(troubled)});
        add_waves(dgw_table_part(table, "waves"), time, figure);
    }
    return DGW_OK;
}
