/* The figures of `solve`. */
#include "plots/draw/solution.h"

#include "core/options/options.h"
#include "plots/draw/plane.h"
#include "support/text.h"

#include <math.h>
#include <string.h>

enum { NAME_TEXT = 64, FEW_POINTS = 60, MOST_LABELS = 8, MOST_PANELS = 12 };

/* The end of the run of rows from `start` that share a value of `keys`. */
static size_t group_end(const double *keys, size_t start, size_t rows)
{
    size_t end = start;
    while (end < rows && keys[end] == keys[start]) {
        end++;
    }
    return end;
}

static size_t rows_of_a_state(const dgw_table *table)
{
    const double *times = dgw_table_numbers(table, "t");
    return times ? group_end(times, 0, dgw_table_rows(table)) : dgw_table_rows(table);
}

static void set_title(const dgw_table *table, bool with_time, dgw_figure *figure)
{
    dgw_label title = {""};
    dgw_label_add(&title, "%s, %.0f cells", dgw_plot_input_text(table, "case"),
                  dgw_plot_input(table, "cells"));
    if (with_time) {
        dgw_label_add(&title, "t = %.6g",
                      dgw_table_numbers(dgw_table_part(table, "summary"), "time")[0]);
    }
    dgw_figure_title(figure, title.text);
}

void dgw_profile_panel(const dgw_drawing *drawing, const dgw_table *table, const char *variable,
                       const char *title, dgw_figure *figure)
{
    /* Names hold letters, digits and underscores, and only the last is markup. */
    bool plain = strchr(variable, '_') != NULL;
    char label[NAME_TEXT];
    dgw_format(label, sizeof label, strlen(variable) == 1 ? "{/:Italic %s}" : "%s", variable);
    dgw_figure_panel(figure,
                     &(dgw_panel){.title = title,
                                  .x = {.label = plain ? "x" : "{/:Italic x}",
                                        .min = dgw_plot_input(table, "x_min"),
                                        .max = dgw_plot_input(table, "x_max")},
                                  .y = {.label = label, .log = dgw_drawing_log(drawing, 'y')},
                                  .plain_labels = plain});
}

static void add_profile(const dgw_table *table, const char *column, size_t start, size_t end,
                        dgw_plot_series series, dgw_figure *figure)
{
    series.x = dgw_table_numbers(table, "x") + start;
    series.y = dgw_table_numbers(table, column) + start;
    series.count = end - start;
    if (series.mark == DGW_MARK_LINE && series.count <= FEW_POINTS) {
        series.mark = DGW_MARK_LINE_MARKERS;
    }
    dgw_figure_series(figure, &series);
}

/* One state, in the rows from `start` to `end`: its polynomials if the table has them. */
static void add_state(const dgw_table *table, const char *column, size_t start, size_t end,
                      dgw_plot_series series, dgw_figure *figure)
{
    const dgw_table *curves = dgw_table_part(table, "polynomials");
    series.count = rows_of_a_state(curves);
    size_t first = start / (end - start) * series.count;
    if (first >= dgw_table_rows(curves)) {
        add_profile(table, column, start, end, series, figure);
        return;
    }
    series.x = dgw_table_numbers(curves, "x") + first;
    series.y = dgw_table_numbers(curves, column) + first;
    dgw_figure_series(figure, &series);
}

/* The last state has a finely sampled exact solution; earlier ones have it at their own points. */
static void add_exact(const dgw_table *table, const char *variable, size_t start, size_t end,
                      dgw_figure *figure)
{
    const dgw_table *exact = dgw_table_part(table, "exact");
    dgw_plot_series series = {.mark = DGW_MARK_REFERENCE, .label = "exact"};
    if (exact && end == dgw_table_rows(table)) {
        add_profile(exact, variable, 0, dgw_table_rows(exact), series, figure);
    } else if (exact) {
        char column[NAME_TEXT];
        dgw_format(column, sizeof column, "%s_exact", variable);
        add_state(table, column, start, end, series, figure);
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
static void add_snapshots(const dgw_table *table, const char *variable, dgw_figure *figure)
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
        add_state(table, variable, start, end,
                  (dgw_plot_series){.label = labelled ? label : NULL, .style = style++}, figure);
    }
    for (size_t start = 0; start < rows; start = group_end(times, start, rows)) {
        add_exact(table, variable, start, group_end(times, start, rows), figure);
    }
}

/* The state at one time of every scheme that reached it, in one panel. */
static void add_schemes(const dgw_result *results, size_t count, const char *variable, size_t state,
                        dgw_figure *figure)
{
    for (size_t i = 0; i < count; i++) {
        const dgw_table *table = results[i].table;
        dgw_label label = dgw_run_label(&results[i], dgw_plot_input(table, "r"));
        dgw_plot_series series = {.label = label.text, .style = (int)i};
        size_t rows = rows_of_a_state(table);
        if (rows > 0 && (state + 1) * rows <= dgw_table_rows(table)) {
            add_state(table, variable, state * rows, (state + 1) * rows, series, figure);
        }
    }
    size_t rows = rows_of_a_state(results[0].table);
    add_exact(results[0].table, variable, state * rows, (state + 1) * rows, figure);
}

static dgw_status draw_by_time(const dgw_drawing *drawing, dgw_figure *figure, dgw_error *error)
{
    const dgw_result *results = drawing->results;
    size_t count = drawing->count;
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
        dgw_profile_panel(drawing, first, dgw_plot_input_text(first, "variable"), title, figure);
        add_schemes(results, count, dgw_plot_input_text(first, "variable"), start / (end - start),
                    figure);
    }
    return DGW_OK;
}

static dgw_status draw_solutions(const dgw_drawing *drawing, dgw_figure *figure, dgw_error *error)
{
    const dgw_result *results = drawing->results;
    size_t count = drawing->count;
    const dgw_table *first = results[0].table;
    /* On a line, a variable may be called y. */
    if (dgw_table_numbers(first, "y") && !dgw_table_numbers(first, "y_exact")) {
        return dgw_draw_plane_solution(drawing, figure, error);
    }
    bool timed = dgw_table_numbers(first, "t") != NULL;
    set_title(first, !timed, figure);
    if (timed && count > 1) {
        return draw_by_time(drawing, figure, error);
    }
    dgw_label scheme = dgw_run_label(&results[0], dgw_plot_input(first, "r"));
    /* After t and x, the columns come in pairs: computed and exact. */
    for (size_t column = 1 + timed; column < dgw_table_columns(first); column += 2) {
        const char *variable = dgw_table_column_name(first, column);
        if (dgw_option_given(results->options, "variable") &&
            strcmp(variable, dgw_plot_input_text(first, "variable")) != 0) {
            continue;
        }
        dgw_profile_panel(drawing, first, variable, timed ? scheme.text : NULL, figure);
        if (timed) {
            add_snapshots(first, variable, figure);
        } else {
            add_schemes(results, count, variable, 0, figure);
        }
    }
    return DGW_OK;
}

static dgw_status draw_troubled_counts(const dgw_drawing *drawing, dgw_figure *figure,
                                       dgw_error *error)
{
    const dgw_result *results = drawing->results;
    size_t count = drawing->count;
    (void)error;
    set_title(results[0].table, false, figure);
    dgw_figure_panel(
        figure,
        &(dgw_panel){.x = {.label = "{/:Italic t}", .log = dgw_drawing_log(drawing, 'x')},
                     .y = {.label = "troubled cells", .log = dgw_drawing_log(drawing, 'y')}});
    for (size_t i = 0; i < count; i++) {
        const dgw_table *steps = dgw_table_part(results[i].table, "steps");
        dgw_label label = dgw_run_label(&results[i], dgw_plot_input(results[i].table, "r"));
        size_t rows = dgw_table_rows(steps);
        dgw_figure_series(
            figure,
            &(dgw_plot_series){.mark = rows <= FEW_POINTS ? DGW_MARK_LINE_MARKERS : DGW_MARK_LINE,
                               .label = label.text,
                               .style = (int)i,
                               .x = dgw_table_numbers(steps, "t"),
                               .y = dgw_table_numbers(steps, "troubled_cells"),
                               .count = rows});
    }
    return DGW_OK;
}

static void add_waves(const dgw_table *waves, double time, dgw_figure *figure)
{
    for (size_t row = 0; waves && row < dgw_table_rows(waves); row++) {
        double origin = dgw_table_numbers(waves, "origin")[row];
        const double x[] = {origin, origin + time * dgw_table_numbers(waves, "speed")[row]};
        const double t[] = {0, time};
        dgw_figure_series(
            figure,
            &(dgw_plot_series){
                .mark = DGW_MARK_REFERENCE, .label = "exact waves", .x = x, .y = t, .count = 2});
    }
}

static dgw_status draw_troubled_cells(const dgw_drawing *drawing, dgw_figure *figure,
                                      dgw_error *error)
{
    const dgw_result *results = drawing->results;
    size_t count = drawing->count;
    (void)error;
    set_title(results[0].table, false, figure);
    for (size_t i = 0; i < count; i++) {
        const dgw_table *table = results[i].table;
        const dgw_table *troubled = dgw_table_part(table, "troubled");
        double time = dgw_plot_input(table, "time");
        dgw_label label = dgw_run_label(&results[i], dgw_plot_input(results[i].table, "r"));
        dgw_figure_panel(
            figure,
            &(dgw_panel){.title = label.text,
                         .x = {.label = "{/:Italic x}",
                               .min = dgw_plot_input(table, "x_min"),
                               .max = dgw_plot_input(table, "x_max")},
                         .y = {.label = "{/:Italic t}", .max = 1.02 * time},
                         .z = {.label = dgw_table_rows(troubled) ? "troubled cells" : NULL}});
        dgw_figure_series(figure,
                          &(dgw_plot_series){.mark = DGW_MARK_DOTS,
                                             .x = dgw_table_numbers(troubled, "x"),
                                             .y = dgw_table_numbers(troubled, "t"),
                                             .z = dgw_table_numbers(troubled, "troubled_cells"),
                                             .count = dgw_table_rows(troubled)});
        add_waves(dgw_table_part(table, "waves"), time, figure);
    }
    return DGW_OK;
}

dgw_status dgw_draw_solve(const dgw_drawing *drawing, dgw_figure *figure, dgw_error *error)
{
    const char *shown = dgw_option_text(drawing->style, "show");
    bool counts = shown && dgw_same_word(shown, "steps");
    if (!counts && !(shown && dgw_same_word(shown, "troubled"))) {
        return draw_solutions(drawing, figure, error);
    }
    if (!dgw_table_part(drawing->results->table, counts ? "steps" : "troubled")) {
        return DGW_REFUSE(error, "--show %s: this run did not keep its history", shown);
    }
    return (counts ? draw_troubled_counts : draw_troubled_cells)(drawing, figure, error);
}
