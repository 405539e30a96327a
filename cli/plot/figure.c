/* Building a figure. */
#include "cli/plot/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

dgw_status cli_figure_new(cli_figure **figure, dgw_error *error)
{
    *figure = calloc(1, sizeof **figure);
    if (!*figure) {
        return DGW_OUT_OF_MEMORY(error);
    }
    (*figure)->data_suffix = ".plot.csv";
    return DGW_OK;
}

void cli_figure_free(cli_figure *figure)
{
    if (!figure) {
        return;
    }
    for (size_t i = 0; i < PLOT_COUNT(figure->texts, char *); i++) {
        free(PLOT_ITEMS(figure->texts, char *)[i]);
    }
    dgw_buffer_free(&figure->panels);
    dgw_buffer_free(&figure->series);
    dgw_buffer_free(&figure->points);
    dgw_buffer_free(&figure->texts);
    free(figure);
}

static void append(cli_figure *figure, dgw_buffer *list, const void *item, size_t size)
{
    dgw_buffer_add(list, item, size);
    figure->failed |= list->failed;
}

/* A copy on one line and in valid UTF-8, or NULL for no text. */
static const char *keep(cli_figure *figure, const char *text)
{
    if (!text || !text[0]) {
        return NULL;
    }
    append(figure, &figure->texts, &(char *){NULL}, sizeof(char *));
    char *copy = figure->failed ? NULL : strdup(text);
    if (!copy) {
        figure->failed = true;
        return NULL;
    }
    PLOT_ITEMS(figure->texts, char *)[PLOT_COUNT(figure->texts, char *) - 1] = copy;
    for (char *c = copy; *c; c += dgw_utf8_length(c)) {
        if ((unsigned char)*c < ' ' || dgw_utf8_length(c) == 0) {
            *c = (unsigned char)*c < ' ' ? ' ' : '?';
        }
    }
    return copy;
}

void cli_figure_columns(cli_figure *figure, int columns)
{
    figure->columns = columns;
}

void cli_figure_title(cli_figure *figure, const char *title)
{
    figure->title = keep(figure, title);
}

void cli_figure_data_suffix(cli_figure *figure, const char *suffix)
{
    figure->data_suffix = suffix;
}

void cli_figure_panel(cli_figure *figure, const cli_panel *panel)
{
    cli_panel copy = *panel;
    copy.title = keep(figure, panel->title);
    copy.x.label = keep(figure, panel->x.label);
    copy.y.label = keep(figure, panel->y.label);
    copy.z.label = keep(figure, panel->z.label);
    append(figure, &figure->panels, &copy, sizeof copy);
}

void plot_begin_series(cli_figure *figure, cli_mark mark, const cli_series *from)
{
    plot_series series = {.panel = PLOT_COUNT(figure->panels, cli_panel) - 1,
                          .mark = mark,
                          .label = mark == PLOT_OUTLINE ? NULL : keep(figure, from->label),
                          .style = from->style,
                          .has_z = from->z && mark != PLOT_OUTLINE,
                          .first = PLOT_COUNT(figure->points, plot_point)};
    append(figure, &figure->series, &series, sizeof series);
}

plot_series *plot_last_series(const cli_figure *figure)
{
    return PLOT_ITEMS(figure->series, plot_series) + PLOT_COUNT(figure->series, plot_series) - 1;
}

bool plot_panel_has(const cli_figure *figure, size_t panel, cli_mark mark)
{
    for (size_t s = 0; s < PLOT_COUNT(figure->series, plot_series); s++) {
        const plot_series *series = &PLOT_ITEMS(figure->series, plot_series)[s];
        if (series->panel == panel && series->mark == mark) {
            return true;
        }
    }
    return false;
}

void plot_add_point(cli_figure *figure, double x, double y, double z)
{
    bool shown = isfinite(x) && isfinite(y);
    plot_point point = {shown ? x : NAN, shown ? y : NAN, isfinite(z) ? z : NAN};
    append(figure, &figure->points, &point, sizeof point);
    if (!figure->failed) {
        plot_last_series(figure)->count++;
    }
}

void cli_figure_series(cli_figure *figure, const cli_series *series)
{
    if (figure->failed || figure->panels.length == 0 || !series->x || !series->y) {
        return;
    }
    cli_series copy = *series;
    copy.stride = series->stride ? series->stride : 1;
    if (series->mark == CLI_MAP || series->mark == CLI_REGION) {
        if (series->z && series->row_length > 1 && series->count >= 2 * series->row_length) {
            (series->mark == CLI_MAP ? plot_add_map : plot_add_region)(figure, &copy);
        }
        return;
    }
    /* A line through one point would show nothing. */
    bool lone = series->mark == CLI_LINE && series->count == 1;
    plot_begin_series(figure, lone ? CLI_MARKERS : series->mark, series);
    for (size_t at = 0; at < copy.count * copy.stride; at += copy.stride) {
        plot_add_point(figure, series->x[at], series->y[at], series->z ? series->z[at] : NAN);
    }
}
