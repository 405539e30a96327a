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

typedef struct {
    const cli_figure *figure;
    size_t panel;
    const plot_scale *scales;
    plot_box frame;
} canvas;

static plot_point on_page(const canvas *page, plot_point point)
{
    return (plot_point){page->frame.left + along(&page->scales[0], point.x) * page->frame.width,
                        page->frame.bottom + along(&page->scales[1], point.y) * page->frame.height,
                        0};
}

static bool is_crossed_by_a_line(const canvas *page, plot_box place)
{
    enum { PROBES = 8 };
    for (size_t s = 0; s < PLOT_COUNT(page->figure->series, plot_series); s++) {
        const plot_series *series = &PLOT_ITEMS(page->figure->series, plot_series)[s];
        const plot_point *points = PLOT_ITEMS(page->figure->points, plot_point) + series->first;
        bool line =
            series->panel == page->panel && (series->mark == CLI_LINE || series->mark == CLI_GUIDE);
        for (size_t i = 1; line && i < series->count; i++) {
            plot_point from = on_page(page, points[i - 1]);
            plot_point to = on_page(page, points[i]);
            for (int probe = 0; probe < PROBES; probe++) {
                double x = from.x + (to.x - from.x) * probe / PROBES - place.left;
                double y = from.y + (to.y - from.y) * probe / PROBES - place.bottom;
                if (x > 0 && x < place.width && y > 0 && y < place.height) {
                    return true;
                }
            }
        }
    }
    return false;
}

static plot_box best_place(const canvas *page, plot_box marker, double width, const plot_box *taken,
                           size_t count)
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
            double covered = width * tag_height - overlap(place, page->frame);
            covered += is_crossed_by_a_line(page, place) ? 0.002 : 0;
            covered += 0.0008 * ring; /* far from its marker, a name loses its owner */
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
    const canvas page = {figure, panel, scales, frame};
    const plot_series *tags[MOST_TAGS];
    plot_box taken[2 * MOST_TAGS];
    size_t count = 0;
    for (size_t s = 0; s < PLOT_COUNT(figure->series, plot_series) && count < MOST_TAGS; s++) {
        const plot_series *series = &PLOT_ITEMS(figure->series, plot_series)[s];
        if (series->panel == panel && series->mark == CLI_TAG && series->count > 0 &&
            series->label) {
            plot_point at = on_page(&page, PLOT_ITEMS(figure->points, plot_point)[series->first]);
            tags[count] = series;
            taken[count] = centred(at.x, at.y, marker_size, marker_size);
            if (isfinite(at.x + at.y) && overlap(taken[count], frame) > 0) {
                count++;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        double width = character_width * (double)dgw_utf8_characters(tags[i]->label);
        plot_box place = taken[count + i] = best_place(&page, taken[i], width, taken, count + i);
        dgw_buffer_print(script, "set label ");
        plot_add_quoted(script, tags[i]->label);
        dgw_buffer_print(script,
                         " at screen %.3f/width, %.3f/height @tag textcolor rgb colour(%d)\n",
                         place.left + width / 2, place.bottom + tag_height / 2, tags[i]->style);
    }
}
