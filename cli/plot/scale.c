/* Ranges and ticks. They are chosen here, not by gnuplot, so that the layout knows their width. */
#include "cli/plot/model.h"

#include <math.h>

enum { LABEL_BYTES = 48, MOST_TICKS = 40 };

typedef struct {
    double value;
    char label[LABEL_BYTES];
    size_t width;
} tick;

static double coordinate(plot_point point, char which)
{
    return which == 'x' ? point.x : which == 'y' ? point.y : point.z;
}

static void include(plot_scale *scale, double value)
{
    if (isfinite(value) && (!scale->log || value > 0)) {
        scale->min = fmin(scale->min, value);
        scale->max = fmax(scale->max, value);
    }
}

/* Returns how much room the marks need beyond the data, as a share of the range. */
static double fit_data(const cli_figure *figure, size_t index, char which, plot_scale *scale)
{
    const cli_axis *window = &PLOT_ITEMS(figure->panels, cli_panel)[index].x;
    double margin = which == 'y' ? 0.05 : 0;
    for (size_t s = 0; s < PLOT_COUNT(figure->series, plot_series); s++) {
        const plot_series *series = &PLOT_ITEMS(figure->series, plot_series)[s];
        if (series->panel != index) {
            continue;
        }
        if (series->has_box && which != 'z') {
            scale->min = fmin(coordinate(series->box[0], which), coordinate(series->box[1], which));
            scale->max = fmax(coordinate(series->box[0], which), coordinate(series->box[1], which));
            return 0;
        }
        for (size_t i = 0; i < series->count; i++) {
            plot_point point = PLOT_ITEMS(figure->points, plot_point)[series->first + i];
            bool outside =
                window->min < window->max && (point.x < window->min || point.x > window->max);
            include(scale,
                    outside || (window->log && point.x <= 0) ? NAN : coordinate(point, which));
        }
        bool marked = series->mark == CLI_MARKERS || series->mark == CLI_LINE_MARKERS ||
                      series->mark == CLI_DOTS || series->mark == CLI_BEST;
        margin = fmax(margin, which == 'z'              ? 0
                              : series->mark == CLI_TAG ? 0.14
                              : marked                  ? 0.03
                                                        : 0);
    }
    return margin;
}

static void widen(plot_scale *scale, double margin)
{
    if (scale->min > scale->max) {
        scale->min = scale->max = 1;
    }
    double low = scale->log ? log10(scale->min) : scale->min;
    double high = scale->log ? log10(scale->max) : scale->max;
    double room = margin * (high - low);
    if (high - low <= 1e-12 * fabs(high)) {
        room = scale->log || high == 0 ? 1 : 0.1 * fabs(high);
    }
    scale->min = scale->log ? pow(10, low - room) : low - room;
    scale->max = scale->log ? pow(10, high + room) : high + room;
}

static double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

plot_scale plot_scale_of(const cli_figure *figure, size_t panel, char which)
{
    const cli_panel *frame = &PLOT_ITEMS(figure->panels, cli_panel)[panel];
    const cli_axis *axis = which == 'x' ? &frame->x : which == 'y' ? &frame->y : &frame->z;
    plot_scale scale = {.min = axis->min, .max = axis->max, .log = axis->log};
    if (!(axis->min < axis->max) || (axis->log && axis->min <= 0)) {
        scale.min = INFINITY;
        scale.max = -INFINITY;
        widen(&scale, fit_data(figure, panel, which, &scale));
    }
    double span = scale.max - scale.min;
    scale.flat = axis->log && plot_panel_has(figure, panel, CLI_MAP);
    scale.pi_ticks = axis->pi_ticks && !axis->log && span > 2.3 && span < 26;
    if (scale.log) {
        scale.step = round_step(fmax(1, (log10(scale.max) - log10(scale.min)) / 6.5));
    } else if (scale.pi_ticks) {
        scale.step = M_PI * exp2(ceil(log2(span / M_PI / 4.5)));
    } else {
        /* Long labels side by side need more room. */
        bool long_labels = which == 'x' && (span < 0.05 || span > 2e3);
        scale.step = round_step(span / (long_labels ? 4.2 : which == 'x' ? 6.3 : 7.5));
    }
    return scale;
}

static tick plain_tick(double value, int digits)
{
    tick made = {.value = value};
    const char *sign = value < 0 ? "−" : "";
    double size = fabs(value);
    if (size == 0 || (size > 0.9e-4 && size < 1e5)) {
        made.width = dgw_format(made.label, LABEL_BYTES, "%s%.*g", sign, digits, size);
    } else {
        double exponent = floor(log10(size) + 1e-9);
        made.width = dgw_format(made.label, LABEL_BYTES, "%s%.*g×10^{%g}", sign, digits,
                                size / pow(10, exponent), exponent) -
                     5;
    }
    made.width -= value < 0 ? 2 : 0;
    return made;
}

static tick pi_tick(double value)
{
    int above = (int)lround(4 * value / M_PI);
    int below = 4;
    for (; below > 1 && above % 2 == 0; below /= 2) {
        above /= 2;
    }
    tick made = {.value = value, .label = "0", .width = 4};
    if (above != 0) {
        int size = above < 0 ? -above : above;
        dgw_format(made.label, LABEL_BYTES, "%s%.0dπ%s%.0d", above < 0 ? "−" : "",
                   size > 1 ? size : 0, below > 1 ? "/" : "", below > 1 ? below : 0);
    }
    return made;
}

static size_t log_ticks(const plot_scale *scale, tick *ticks)
{
    double low = log10(scale->min) - 1e-9;
    double high = log10(scale->max) + 1e-9;
    bool few_decades = high - low < 2.3;
    size_t count = 0;
    for (int decade = (int)floor(low); decade <= high && count + 3 <= MOST_TICKS; decade++) {
        static const int multiples[] = {1, 2, 5};
        for (int m = 0; m < (few_decades ? 3 : 1) && decade % (int)scale->step == 0; m++) {
            double value = multiples[m] * pow(10, decade);
            if (log10(value) >= low && log10(value) <= high) {
                ticks[count] = plain_tick(value, 9);
                if (!few_decades) {
                    ticks[count].width =
                        dgw_format(ticks[count].label, LABEL_BYTES, "10^{%s%d}",
                                   decade < 0 ? "−" : "", decade < 0 ? -decade : decade) -
                        (decade < 0 ? 5 : 3);
                }
                count++;
            }
        }
    }
    return count;
}

static size_t ticks_of(const plot_scale *scale, tick *ticks)
{
    size_t count = scale->log ? log_ticks(scale, ticks) : 0;
    if (count >= 2) {
        return count;
    }
    double step = scale->log ? round_step((scale->max - scale->min) / 5) : scale->step;
    double first = ceil(scale->min / step - 1e-9);
    for (count = 0; count < MOST_TICKS && first + (double)count <= scale->max / step + 1e-9;
         count++) {
        double value = (first + (double)count) * step + 0;
        ticks[count] = scale->pi_ticks ? pi_tick(value) : plain_tick(value, 14);
    }
    return count;
}

size_t plot_scale_label_width(const plot_scale *scale)
{
    tick ticks[MOST_TICKS];
    size_t width = 1;
    for (size_t i = ticks_of(scale, ticks); i-- > 0;) {
        width = ticks[i].width > width ? ticks[i].width : width;
    }
    return width;
}

void plot_scale_script(const plot_scale *scale, const char *axis, bool terminal, dgw_buffer *script)
{
    dgw_buffer_print(script, "unset logscale %s; set %srange [%.15g:%.15g]\n", axis, axis,
                     scale->flat ? log10(scale->min) : scale->min,
                     scale->flat ? log10(scale->max) : scale->max);
    if (scale->log && !scale->flat) {
        dgw_buffer_print(script, "set logscale %s\n", axis);
    }
    tick ticks[MOST_TICKS];
    size_t count = ticks_of(scale, ticks);
    dgw_buffer_print(script, "set %stics (", axis);
    for (size_t i = 0; i < count; i++) {
        if (terminal) {
            dgw_format(ticks[i].label, LABEL_BYTES, "%.4g", ticks[i].value);
        }
        dgw_buffer_print(script, "%s\"%s\" %.15g", i ? ", " : "", ticks[i].label,
                         scale->flat ? log10(ticks[i].value) : ticks[i].value);
    }
    dgw_buffer_print(script, ")\n");
}
