/* The gnuplot script of a figure. */
#include "cli/plot/model.h"
#include "support/embedded.h"

#include <math.h>
#include <string.h>

/* In inches. */
static const double digit_width = 0.078;
static const double title_height = 0.24;
static const double below_frame = 0.48;

/* Every panel gets a cell of the same size, with the room that the most demanding one needs. */
typedef struct {
    size_t columns;
    size_t rows;
    plot_box frame; /* within its cell */
    double cell_width;
    double cell_height;
    double own_legend;
    double shared_legend;
    double width;
    double height;
} layout;

void plot_add_quoted(dgw_buffer *script, const char *text)
{
    dgw_buffer_add(script, "\"", 1);
    for (; text && *text; text++) {
        bool harmless =
            (unsigned char)*text > 127 || (*text >= ' ' && !strchr("\"'`\\@$#;!\x7f", *text));
        if (harmless) {
            dgw_buffer_add(script, text, 1);
        } else {
            dgw_buffer_print(script, "\\%03o", (unsigned)*text);
        }
    }
    dgw_buffer_add(script, "\"", 1);
}

void plot_add_look(dgw_buffer *script, const plot_series *series)
{
    static const char *const looks[] = {
        [CLI_LINE] = "lines",           [CLI_LINE_MARKERS] = "linespoints",
        [CLI_MARKERS] = "points",       [CLI_DOTS] = "@dots",
        [CLI_REFERENCE] = "@reference", [CLI_GUIDE] = "@guide",
        [CLI_ALERT] = "@alert",         [CLI_BEST] = "@best",
        [CLI_TAG] = "points",           [CLI_MAP] = "image",
        [CLI_REGION] = "@region",       [PLOT_OUTLINE] = "@outline"};
    dgw_buffer_print(script, "with %s", looks[series->mark]);
    if (series->mark == CLI_DOTS && series->has_z) {
        dgw_buffer_print(script, " linecolor palette");
    } else if (series->mark == CLI_DOTS) {
        dgw_buffer_print(script, " linecolor rgb colour(%d)", series->style);
    } else if (series->mark <= CLI_MARKERS || series->mark == CLI_TAG) {
        dgw_buffer_print(script, " linestyle style(%d)", series->style);
    }
}

static layout layout_of(const cli_figure *figure)
{
    size_t count = PLOT_COUNT(figure->panels, cli_panel);
    const cli_panel *panels = PLOT_ITEMS(figure->panels, cli_panel);
    layout page = {.columns = figure->columns > 0 ? (size_t)figure->columns : count == 4 ? 2 : 3};
    page.columns = page.columns < count ? page.columns : count;
    page.rows = (count + page.columns - 1) / page.columns;
    page.frame.width = page.columns == 1 ? 3.7 : page.columns == 2 ? 2.6 : 2.0;
    page.frame.height = page.columns == 1 ? 2.5 : page.columns == 2 ? 1.95 : 1.7;
    page.frame.bottom = below_frame;
    double right = 0.2;
    double above = 0.12;
    for (size_t i = 0; i < count; i++) {
        plot_scale y = plot_scale_of(figure, i, 'y');
        page.frame.left =
            fmax(page.frame.left, 0.38 + digit_width * (double)plot_scale_label_width(&y));
        if (panels[i].z.label) {
            plot_scale z = plot_scale_of(figure, i, 'z');
            right = fmax(right, 0.66 + digit_width * (double)plot_scale_label_width(&z));
        }
        above = fmax(above, panels[i].title ? title_height + 0.06 : 0);
        page.own_legend =
            fmax(page.own_legend, plot_legend_height(figure, i, page.frame.width + 0.5));
    }
    page.cell_width = page.frame.left + page.frame.width + right;
    page.cell_height = below_frame + page.frame.height + above + page.own_legend;
    page.width = page.cell_width * (double)page.columns;
    page.shared_legend = plot_legend_height(figure, PLOT_SHARED, page.width - 0.1) + 0.06;
    page.height =
        page.cell_height * (double)page.rows + page.shared_legend + (figure->title ? 0.28 : 0);
    return page;
}

static void add_label(dgw_buffer *script, const char *text, double x, double y, const char *look)
{
    if (text) {
        dgw_buffer_print(script, "set label ");
        plot_add_quoted(script, text);
        dgw_buffer_print(script, " at screen %.3f/width, %.3f/height center %s\n", x, y, look);
    }
}

/* Gives both axes the same units per inch, by shrinking the frame about its centre. */
static plot_box with_equal_scales(plot_box frame, const plot_scale *scales)
{
    double aspect = (scales[1].max - scales[1].min) / (scales[0].max - scales[0].min);
    double width = fmin(frame.width, frame.height / aspect);
    return (plot_box){frame.left + (frame.width - width) / 2,
                      frame.bottom + (frame.height - width * aspect) / 2, width, width * aspect};
}

static void add_frame(const cli_panel *panel, const plot_scale *scales, bool is_map,
                      const layout *page, plot_box cell, dgw_buffer *script)
{
    plot_box frame = panel->equal_scales ? with_equal_scales(cell, scales) : cell;
    double right = frame.left + frame.width;
    double middle = frame.bottom + frame.height / 2;
    const char *turned = panel->plain_labels ? "rotate noenhanced" : "rotate";
    dgw_buffer_print(script, "eval frame(%.3f, %.3f, %.3f, %.3f)\n", frame.left, frame.bottom,
                     frame.width, frame.height);
    add_label(script, panel->title, cell.left + cell.width / 2,
              cell.bottom + cell.height + page->own_legend + 0.14, "noenhanced");
    add_label(script, panel->x.label, frame.left + frame.width / 2, frame.bottom - 0.34,
              panel->plain_labels ? "noenhanced" : "");
    add_label(script, panel->y.label,
              frame.left - 0.23 - digit_width * (double)plot_scale_label_width(&scales[1]), middle,
              turned);
    if (panel->z.label) {
        /* On a map, no error is always the light end. */
        dgw_buffer_print(script, "eval %s_colours\n", is_map ? "map" : "dot");
        dgw_buffer_print(script, "set palette %s\n",
                         !scales[2].log && -scales[2].min > scales[2].max ? "negative"
                                                                          : "positive");
        dgw_buffer_print(script, "eval colour_bar(%.3f, %.3f, %.3f)\n", right, frame.bottom,
                         frame.height);
        add_label(script, panel->z.label,
                  right + 0.42 + digit_width * (double)plot_scale_label_width(&scales[2]), middle,
                  turned);
    }
}

static void add_series(const plot_series *series, const plot_scale *scales, dgw_buffer *script)
{
    dgw_buffer_print(script, "data skip 1 every ::%zu::%zu using ", series->first,
                     series->first + series->count - 1);
    if (series->mark == CLI_REGION) {
        dgw_buffer_print(script, "1:2:1:3:($2-%.9g):($2+%.9g)", series->strip / 2,
                         series->strip / 2);
    } else {
        dgw_buffer_print(script, "%s:%s", scales[0].flat ? "(log10($1))" : "1",
                         scales[1].flat ? "(log10($2))" : "2");
        if (series->has_z && (series->mark == CLI_MAP || series->mark == CLI_DOTS)) {
            dgw_buffer_print(script, ":%s", scales[2].flat ? "($3 > 0 ? log10($3) : NaN)" : "3");
        }
    }
    dgw_buffer_print(script, " ");
}

/* Backgrounds first and the exact answer last, except in characters, where it would hide all. */
static int layer_of(cli_mark mark, bool terminal)
{
    if (terminal && mark == CLI_REFERENCE) {
        return 0;
    }
    return mark >= CLI_MAP ? 0 : mark == CLI_REFERENCE || mark == CLI_ALERT ? 2 : 1;
}

static void add_plot(const cli_figure *figure, size_t panel, const plot_scale *scales,
                     bool terminal, dgw_buffer *script)
{
    static const char *const axes[] = {"x", "y", "cb"};
    for (int a = 0; a < (PLOT_ITEMS(figure->panels, cli_panel)[panel].z.label ? 3 : 2); a++) {
        plot_scale_script(&scales[a], axes[a], terminal, script);
    }
    if (plot_panel_has(figure, panel, CLI_REGION)) {
        dgw_buffer_print(script, "unset grid; set tics front\n");
    }
    dgw_buffer_print(script, "plot NaN notitle");
    for (int layer = 0; layer < 3; layer++) {
        for (size_t s = 0; s < PLOT_COUNT(figure->series, plot_series); s++) {
            const plot_series *series = &PLOT_ITEMS(figure->series, plot_series)[s];
            bool shown = series->count > 0 && !(terminal && series->mark == CLI_REGION);
            if (shown && series->panel == panel && layer_of(series->mark, terminal) == layer) {
                dgw_buffer_print(script, ", \\\n  ");
                add_series(series, scales, script);
                plot_add_look(script, series);
                dgw_buffer_print(script, " title ");
                plot_add_quoted(script, series->label);
            }
        }
    }
    dgw_buffer_print(script, "\n");
}

/* "{/:Italic M}_{diss}" as "M_diss". */
static void add_without_markup(dgw_buffer *script, const char *label)
{
    char plain[200];
    size_t length = 0;
    for (const char *c = label; c && *c && length + 1 < sizeof plain; c++) {
        if (c[0] == '{' && c[1] == '/' && strchr(c, ' ')) {
            c = strchr(c, ' ');
        } else if (*c != '{' && *c != '}') {
            plain[length++] = *c;
        }
    }
    plain[length] = '\0';
    plot_add_quoted(script, plain);
}

static void add_terminal_frame(const cli_panel *panel, dgw_buffer *script)
{
    dgw_buffer_print(script, "unset label; set title ");
    plot_add_quoted(script, panel->title);
    dgw_buffer_print(script, " . \"  \" . ");
    add_without_markup(script, panel->z.label ? panel->z.label : panel->y.label);
    dgw_buffer_print(script, " . \" against \" . ");
    add_without_markup(script, panel->x.label);
    dgw_buffer_print(script, "\n");
}

void plot_write_script(const cli_figure *figure, const char *format, dgw_buffer *script)
{
    bool terminal = strcmp(format, "dumb") == 0;
    layout page = layout_of(figure);
    dgw_buffer_print(script,
                     "# Edit this file and run gnuplot on it to draw the figure again.\n"
                     "format = \"%s\"  # pdf, svg or png\nwidth = %.3f; height = %.3f  # "
                     "inches\ndata_suffix = \"%s\"\n\n%s",
                     format, page.width, page.height, figure->data_suffix,
                     dgw_embedded_find(dgw_embedded_plots, "style")->text);
    dgw_buffer_print(script, "\n%s",
                     dgw_embedded_find(dgw_embedded_plots, terminal ? "terminal" : "page")->text);
    for (size_t i = 0; i < PLOT_COUNT(figure->panels, cli_panel); i++) {
        const cli_panel *panel = &PLOT_ITEMS(figure->panels, cli_panel)[i];
        plot_scale scales[] = {plot_scale_of(figure, i, 'x'), plot_scale_of(figure, i, 'y'),
                               plot_scale_of(figure, i, 'z')};
        size_t rows_below = page.rows - 1 - i / page.columns;
        plot_box frame = page.frame;
        frame.left += page.cell_width * (double)(i % page.columns);
        frame.bottom += page.shared_legend + page.cell_height * (double)rows_below;
        dgw_buffer_print(script, "\n# Panel %zu\n", i + 1);
        if (terminal) {
            add_terminal_frame(panel, script);
            add_plot(figure, i, scales, true, script);
            dgw_buffer_print(script, "print \"\"\n");
            continue;
        }
        add_frame(panel, scales, plot_panel_has(figure, i, CLI_MAP), &page, frame, script);
        add_label(script, i == 0 ? figure->title : NULL, page.width / 2, page.height - 0.17,
                  "@heading");
        plot_tags_script(figure, i, scales, frame, script);
        add_plot(figure, i, scales, false, script);
        plot_legend_script(
            figure, i,
            (plot_box){frame.left - 0.3, frame.bottom + frame.height + 0.03, frame.width + 0.5, 0},
            script);
    }
    if (!terminal) {
        plot_legend_script(figure, PLOT_SHARED, (plot_box){0.05, 0.04, page.width - 0.1, 0},
                           script);
        dgw_buffer_print(script, "\nunset multiplot\n");
    }
}
