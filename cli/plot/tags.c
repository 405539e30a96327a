/* Names beside markers. Each tries places around its marker, nearest first. */
#include "cli/plot/model.h"

#include <math.h>

enum { MOST_TAGS = 64, DIRECTIONS = 8, RINGS = 4 };

/* In inches. */
static const double marker_size = 0.09;
static const double tag_height = 0.12;
static const double character_width = 0.06;

static double along(const plot_scale *scale, double value)
{
    return scale->log ? log(value / scale->min) / log(scale->max / scale->min)
                      : (value - scale->min) / (scale->max - scale->min);
}

static plot_box centred(double x, double y, double width, double height)
{
    return (plot_box){x - width / 2, y - height / 2, width, height};
}

static double overlap(plot_box a, plot_box b)
{
    double width = fmin(a.left + a.width, b.left + b.width) - fmax(a.left, b.left);
    double height = fmin(a.bottom + a.height, b.bottom + b.height) - fmax(a.bottom, b.bottom);
    return fmax(0, width) * fmax(0, height);
}

static plot_box best_place(plot_box marker, double width, const plot_box *taken, size_t count,
                           plot_box frame)
{
    static const int across[DIRECTIONS] = {1, -1, 0, 0, 1, -1, 1, -1};
    static const int up[DIRECTIONS] = {0, 0, 1, -1, 1, 1, -1, -1};
    plot_box best = marker;
    double least = INFINITY;
    for (int ring = 0; ring < RINGS; ring++) {
        for (int d = 0; d < DIRECTIONS; d++) {
            double x = marker.left + marker_size / 2 + across[d] * (marker_size + width + 0.02) / 2;
            double y = marker.bottom + marker_size / 2 + up[d] * (ring + 0.9) * tag_height;
            plot_box place = centred(x, y, width, tag_height);
            double covered = width * tag_height - overlap(place, frame);
            for (size_t i = 0; i < count; i++) {
                covered += overlap(place, taken[i]);
            }
            if (covered < least - 1e-4) {
                least = covered;
                best = place;
            }
        }
    }
    return best;
}

void plot_tags_script(const cli_figure *figure, size_t panel, const plot_scale *scales,
                      plot_box frame, dgw_buffer *script)
{
    const plot_series *tags[MOST_TAGS];
    plot_box taken[2 * MOST_TAGS];
    size_t count = 0;
    for (size_t s = 0; s < PLOT_COUNT(figure->series, plot_series) && count < MOST_TAGS; s++) {
        const plot_series *series = &PLOT_ITEMS(figure->series, plot_series)[s];
        if (series->panel == panel && series->mark == CLI_TAG && series->count > 0 &&
            series->label) {
            plot_point at = PLOT_ITEMS(figure->points, plot_point)[series->first];
            double x = along(&scales[0], at.x);
            double y = along(&scales[1], at.y);
            tags[count] = series;
            taken[count] = centred(frame.left + x * frame.width, frame.bottom + y * frame.height,
                                   marker_size, marker_size);
            count += x >= 0 && x <= 1 && y >= 0 && y <= 1;
        }
    }
    for (size_t i = 0; i < count; i++) {
        double width = character_width * (double)dgw_utf8_characters(tags[i]->label);
        plot_box place = taken[count + i] = best_place(taken[i], width, taken, count + i, frame);
        dgw_buffer_print(script, "set label ");
        plot_add_quoted(script, tags[i]->label);
        dgw_buffer_print(script,
                         " at screen %.3f/width, %.3f/height @tag textcolor rgb colour(%d)\n",
                         place.left + width / 2, place.bottom + tag_height / 2, tags[i]->style);
    }
}
