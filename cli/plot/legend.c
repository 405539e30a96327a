/* Legends sit outside the frames, so they never cover data. Each entry is placed on its own. */
#include "cli/plot/model.h"

#include <math.h>
#include <string.h>

enum { MOST_ENTRIES = 64 };

/* In inches. */
static const double line_height = 0.19;
static const double sample_width = 0.62;
static const double character_width = 0.073;

typedef struct {
    const plot_series *entry[MOST_ENTRIES];
    size_t count;
    size_t columns;
    size_t rows;
    double column_width[MOST_ENTRIES];
    double width;
} legend;

static bool belongs(const cli_figure *figure, const plot_series *series, size_t panel)
{
    cli_legend kind = PLOT_ITEMS(figure->panels, cli_panel)[series->panel].legend;
    bool listed = series->label && series->mark != CLI_TAG && series->mark != CLI_MAP;
    return listed && (panel == PLOT_SHARED ? kind == CLI_LEGEND_SHARED
                                           : kind == CLI_LEGEND_OWN && series->panel == panel);
}

static double entry_width(const plot_series *series)
{
    return sample_width + character_width * (double)dgw_utf8_characters(series->label);
}

static void arrange(legend *made, size_t rows)
{
    made->rows = rows;
    made->columns = (made->count + rows - 1) / rows;
    made->width = 0;
    for (size_t column = 0; column < made->columns; column++) {
        made->column_width[column] = 0;
        for (size_t i = column; i < made->count; i += made->columns) {
            made->column_width[column] =
                fmax(made->column_width[column], entry_width(made->entry[i]));
        }
        made->width += made->column_width[column];
    }
}

static legend legend_of(const cli_figure *figure, size_t panel, double width)
{
    legend made = {0};
    size_t total = PLOT_COUNT(figure->series, plot_series);
    /* Twice through, so that the exact answer comes last. */
    for (size_t s = 0; s < 2 * total && made.count < MOST_ENTRIES; s++) {
        const plot_series *series =
            &PLOT_ITEMS(figure->series, plot_series)[s < total ? s : s - total];
        bool fresh =
            belongs(figure, series, panel) && (series->mark == CLI_REFERENCE) == (s >= total);
        for (size_t i = 0; fresh && i < made.count; i++) {
            const plot_series *old = made.entry[i];
            fresh = old->mark != series->mark || old->style != series->style ||
                    strcmp(old->label, series->label) != 0;
        }
        if (fresh) {
            made.entry[made.count++] = series;
        }
    }
    for (size_t rows = 1; rows <= made.count && (rows == 1 || made.width > width); rows++) {
        arrange(&made, rows);
    }
    return made;
}

double plot_legend_height(const cli_figure *figure, size_t panel, double width)
{
    return line_height * (double)legend_of(figure, panel, width).rows;
}

void plot_legend_script(const cli_figure *figure, size_t panel, plot_box box, dgw_buffer *script)
{
    legend made = legend_of(figure, panel, box.width);
    if (made.count > 0) {
        dgw_buffer_print(script, "\n# Legend\neval bare_canvas\n");
    }
    for (size_t row = 0, i = 0; row < made.rows; row++) {
        double x = box.left + fmax(0, box.width - made.width) / 2;
        double y = box.bottom + line_height * ((double)(made.rows - row) - 0.5);
        for (size_t column = 0; column < made.columns && i < made.count; column++, i++) {
            dgw_buffer_print(script, "set key at screen %.3f/width, %.3f/height; plot NaN ", x, y);
            plot_add_look(
                script, &(plot_series){.mark = made.entry[i]->mark, .style = made.entry[i]->style});
            dgw_buffer_print(script, " title ");
            plot_add_quoted(script, made.entry[i]->label);
            dgw_buffer_print(script, "\n");
            x += made.column_width[column];
        }
    }
}
