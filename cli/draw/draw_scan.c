#include "cli/draw/draw_scan.h"

#include "cli/draw/legend_text.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_CURVES_EACH = 8, MOST_CURVES = 35, MOST_MAPS = 6, MARKED_COLUMNS = 14 };
enum { WAVENUMBER, GAMMA, RATIO, AXES };

static const char *const axis_columns[AXES] = {"K", "gamma", "r"};
static const char *const axis_names[AXES] = {"K", "γ", "r"};
static const char *const axis_labels[AXES] = {"{/:Italic K}", "{/:Italic γ}", "{/:Italic r}"};

/* A scan as a three-dimensional array. */
typedef struct {
    const cli_result *result;
    const double *values[AXES]; /* whole columns; K is NULL after --reduce */
    size_t count[AXES];
    size_t stride[AXES];
    const double *measure[2];
} scan;

static scan scan_of(const cli_result *result)
{
    static const char *const counts[AXES] = {"wavenumber_count", "gamma_count", "ratio_count"};
    scan made = {.result = result};
    size_t stride = 1;
    for (int a = AXES - 1; a >= 0; a--) {
        made.values[a] = dgw_table_numbers(result->table, axis_columns[a]);
        made.count[a] = made.values[a] ? (size_t)cli_input(result->table, counts[a]) : 1;
        made.stride[a] = stride;
        stride *= made.count[a];
    }
    bool reduced = !made.values[WAVENUMBER];
    made.measure[0] = dgw_table_numbers(result->table, reduced ? "mean_abs_diss" : "m_diss");
    made.measure[1] = dgw_table_numbers(result->table, reduced ? "mean_disp" : "m_disp");
    return made;
}

/* The axes by their roles: along x, then the longer and the shorter of the other two. */
static void choose_axes(const cli_result *results, size_t count, int *order)
{
    size_t longest[AXES] = {0};
    for (size_t i = 0; i < count; i++) {
        scan s = scan_of(&results[i]);
        for (int a = 0; a < AXES; a++) {
            longest[a] = s.count[a] > longest[a] ? s.count[a] : longest[a];
        }
    }
    int longer = longest[GAMMA] >= longest[RATIO] && longest[GAMMA] > 1 ? GAMMA : RATIO;
    int shorter = GAMMA + RATIO - longer;
    bool along_k =
        longest[WAVENUMBER] > 1 || (longest[longer] == 1 && scan_of(results).values[WAVENUMBER]);
    order[0] = along_k ? WAVENUMBER : longer;
    order[1] = along_k ? longer : shorter;
    order[2] = along_k ? shorter : WAVENUMBER;
}

static cli_axis measure_axis(const scan *s, int measure, bool log)
{
    static const char *const labels[][2] = {
        {"{/:Italic M}_{diss}", "{/:Italic M}_{disp}"},
        {"|{/:Italic M}_{diss}|", "{/:Italic M}_{disp}"},
        {"mean |{/:Italic M}_{diss}|", "mean {/:Italic M}_{disp}"}};
    return (cli_axis){.label = labels[s->values[WAVENUMBER] ? log : 2][measure], .log = log};
}

static cli_axis grid_axis(int axis, bool log)
{
    return (cli_axis){.label = axis_labels[axis], .log = log, .pi_ticks = axis == WAVENUMBER};
}

/* Names the slice through `row` along axes `x` and `y`. */
static cli_label slice_label(const scan *s, size_t row, int x, int y)
{
    double fixed[AXES];
    for (int a = 0; a < AXES; a++) {
        fixed[a] = a == x || a == y || !s->values[a] ? NAN : s->values[a][row];
    }
    cli_label label = cli_scheme_label(s->result, fixed[GAMMA], fixed[RATIO]);
    if (!isnan(fixed[WAVENUMBER])) {
        cli_label_add(&label, "K = %.4g", fixed[WAVENUMBER]);
    }
    return label;
}

/* Copies a slice out, since a series has one stride. Free series->x afterwards. */
static dgw_status slice(const scan *s, size_t first, int x, int y, int measure, bool magnitude,
                        cli_series *series, dgw_error *error)
{
    size_t count = s->count[x] * (y == x ? 1 : s->count[y]);
    double *points = calloc(3 * count, sizeof *points);
    if (!points) {
        return DGW_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        size_t row = first + i % s->count[x] * s->stride[x] + i / s->count[x] * s->stride[y];
        points[3 * i] = s->values[x][row];
        points[3 * i + 1] = s->values[y][row];
        points[3 * i + 2] = magnitude ? fabs(s->measure[measure][row]) : s->measure[measure][row];
    }
    *series = (cli_series){.mark = y == x ? CLI_LINE : CLI_MAP,
                           .x = points,
                           .y = points + (y == x ? 2 : 1),
                           .z = y == x ? NULL : points + 2,
                           .count = count,
                           .stride = 3,
                           .row_length = s->count[x]};
    return DGW_OK;
}

static dgw_status draw_curves(const cli_context *context, const cli_result *results, size_t count,
                              const int *axes, int measure, cli_figure *figure, dgw_error *error)
{
    bool log = cli_log_axis(context, 'y');
    scan s = scan_of(results);
    cli_figure_panel(figure, &(cli_panel){.x = grid_axis(axes[0], cli_log_axis(context, 'x')),
                                          .y = measure_axis(&s, measure, log)});
    int style = 0;
    for (size_t i = 0; i < count; i++) {
        s = scan_of(&results[i]);
        for (size_t n = 0; n < s.count[axes[1]] * s.count[axes[2]]; n++, style++) {
            if (style == MOST_CURVES) {
                return DGW_REFUSE(error, "--plot: more than %d curves; use shorter lists, or --map",
                                  MOST_CURVES);
            }
            size_t first =
                n % s.count[axes[1]] * s.stride[axes[1]] + n / s.count[axes[1]] * s.stride[axes[2]];
            cli_series series;
            DGW_TRY(slice(&s, first, axes[0], axes[0], measure, log, &series, error));
            cli_label label = slice_label(&s, first, axes[0], axes[0]);
            series.label = label.text;
            series.style = style;
            cli_figure_series(figure, &series);
            free((void *)series.x);
        }
    }
    /* The exact scheme has no error; the line spans the last curve. */
    size_t last = (s.count[axes[0]] - 1) * s.stride[axes[0]];
    const double ends[] = {s.values[axes[0]][0], s.values[axes[0]][last]};
    if (!log) {
        cli_figure_series(figure, &(cli_series){.mark = CLI_REFERENCE,
                                                .label = "exact",
                                                .x = ends,
                                                .y = (const double[]){0, 0},
                                                .count = 2});
    }
    return DGW_OK;
}

void cli_mark_extremes(cli_figure *figure, const cli_series *map, const char *what, bool log_x)
{
    size_t stride = map->stride ? map->stride : 1;
    size_t columns = map->row_length < MARKED_COLUMNS ? map->row_length : MARKED_COLUMNS;
    for (int worst = 0; worst < 2; worst++) {
        double x[MARKED_COLUMNS];
        double y[MARKED_COLUMNS];
        for (size_t c = 0; c < columns; c++) {
            size_t chosen = (2 * c + 1) * map->row_length / (2 * columns) * stride;
            for (size_t at = chosen; at < map->count * stride; at += map->row_length * stride) {
                double gain = fabs(map->z[at]) - fabs(map->z[chosen]);
                chosen = (worst ? gain > 0 : gain < 0) ? at : chosen;
            }
            x[c] = log_x && map->x[chosen] <= 0 ? NAN : map->x[chosen];
            y[c] = map->y[chosen];
        }
        cli_label label = {""};
        cli_label_add(&label, "%s %s", worst ? "worst" : "best", what);
        cli_figure_series(figure, &(cli_series){.mark = worst ? CLI_ALERT : CLI_BEST,
                                                .label = label.text,
                                                .x = x,
                                                .y = y,
                                                .count = columns});
    }
}

static dgw_status draw_maps(const cli_context *context, const scan *s, const int *axes,
                            cli_figure *figure, dgw_error *error)
{
    /* Gamma runs up the side, where its best and worst values are marked. */
    int x = axes[0] == GAMMA ? axes[1] : axes[0];
    int y = axes[0] == GAMMA ? axes[0] : axes[1];
    bool log_x = cli_log_axis(context, 'x');
    bool log = cli_log_axis(context, 'y');
    if (s->count[x] < 2 || s->count[y] < 2) {
        return DGW_REFUSE(error,
                          "a map of %s needs two grids of several points, such as K and gamma",
                          dgw_method_name(s->result->method));
    }
    if (s->count[axes[2]] > MOST_MAPS) {
        return DGW_REFUSE(error, "--plot: maps are drawn for at most %d values of %s", MOST_MAPS,
                          axis_columns[axes[2]]);
    }
    for (size_t panel = 0; panel < 2 * s->count[axes[2]]; panel++) {
        size_t first = panel / 2 * s->stride[axes[2]];
        int measure = (int)(panel % 2);
        cli_label title = slice_label(s, first, x, y);
        cli_figure_panel(figure, &(cli_panel){.title = title.text,
                                              .x = grid_axis(x, log_x),
                                              .y = grid_axis(y, false),
                                              .z = measure_axis(s, measure, log)});
        cli_series series;
        DGW_TRY(slice(s, first, x, y, measure, log, &series, error));
        cli_figure_series(figure, &series);
        cli_mark_extremes(figure, &series, axis_names[y], log_x);
        free((void *)series.x);
    }
    return DGW_OK;
}

dgw_status cli_draw_scan(const cli_context *context, const cli_result *results, size_t count,
                         cli_figure *figure, dgw_error *error)
{
    int axes[AXES];
    choose_axes(results, count, axes);
    bool maps = true;
    for (size_t i = 0; i < count; i++) {
        maps = maps && scan_of(&results[i]).count[axes[1]] > MOST_CURVES_EACH;
    }
    maps = maps || cli_value(context, "map");
    cli_figure_columns(figure, 2);
    for (size_t i = 0; maps && i < count; i++) {
        scan s = scan_of(&results[i]);
        DGW_TRY(draw_maps(context, &s, axes, figure, error));
    }
    for (int measure = 0; !maps && measure < 2; measure++) {
        DGW_TRY(draw_curves(context, results, count, axes, measure, figure, error));
    }
    return DGW_OK;
}
