/* The points of a figure as one CSV file, series after series. */
#include "cli/output/format.h"
#include "cli/output/shortest.h"
#include "cli/plot/model.h"

#include <math.h>

static void add_number(dgw_buffer *data, double value)
{
    char text[CLI_SHORTEST_TEXT];
    size_t length = cli_shortest(value, text);
    dgw_buffer_add(data, isnan(value) ? "NaN" : text, length);
}

void plot_write_data(const cli_figure *figure, dgw_buffer *data)
{
    dgw_buffer_print(data, "x,y,z,panel,series\n");
    for (size_t s = 0; s < PLOT_COUNT(figure->series, plot_series); s++) {
        const plot_series *series = &PLOT_ITEMS(figure->series, plot_series)[s];
        dgw_buffer ending = {0};
        dgw_buffer_print(&ending, ",%zu,", series->panel + 1);
        cli_add_csv_text(&ending, series->label ? series->label : "");
        dgw_buffer_print(&ending, "\n");
        for (size_t i = 0; i < series->count; i++) {
            plot_point point = PLOT_ITEMS(figure->points, plot_point)[series->first + i];
            add_number(data, point.x);
            dgw_buffer_add(data, ",", 1);
            add_number(data, point.y);
            dgw_buffer_add(data, ",", 1);
            if (series->has_z) {
                add_number(data, point.z);
            }
            dgw_buffer_add(data, ending.data, ending.length);
        }
        data->failed |= ending.failed;
        dgw_buffer_free(&ending);
    }
}
