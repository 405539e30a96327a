/* The lines under a figure's title that name each unstable step, with the limit. */
#include "plots/draw/names.h"
#include "support/text.h"

#include <math.h>

enum { MOST_NOTES = 4 };

typedef struct {
    double low;
    double high;
} range;

typedef struct {
    size_t count;
    range gamma;
    range ratio;
    range limit;
} instability;

static void include(range *values, double value)
{
    *values = (range){fmin(values->low, value), fmax(values->high, value)};
}

static void add_step(instability *found, double gamma, double ratio, double limit)
{
    found->count++;
    include(&found->gamma, gamma);
    include(&found->ratio, ratio);
    include(&found->limit, limit);
}

static bool is_shown(const dgw_drawing *drawing, const dgw_slice *slice, const dgw_table *unstable,
                     size_t row)
{
    for (dgw_swept s = 0; s < DGW_SWEEPS; s++) {
        if (drawing->pinned & DGW_ALONG(s) &&
            islessgreater(dgw_plot_cell(unstable, dgw_names_of(s)->column, row),
                          dgw_slice_value(slice, s, 0))) {
            return false;
        }
    }
    return true;
}

/* The analysis lists its unstable settings; the solver gives its limit among the inputs. */
static instability instability_of(const dgw_drawing *drawing, size_t index)
{
    instability found = {0, {NAN, NAN}, {NAN, NAN}, {NAN, NAN}};
    const dgw_table *table = drawing->results[index].table;
    const dgw_table *unstable = dgw_table_part(table, "unstable");
    dgw_slice slice = dgw_slice_of(drawing, index);
    for (size_t row = 0; row < dgw_table_rows(unstable); row++) {
        if (is_shown(drawing, &slice, unstable, row)) {
            add_step(&found, dgw_plot_cell(unstable, "gamma", row),
                     dgw_plot_cell(unstable, "r", row), dgw_plot_cell(unstable, "r_max", row));
        }
    }
    double limit = dgw_plot_input(table, "r_max");
    const dgw_table *steps =
        dgw_table_numbers(table, "r") ? table : dgw_table_part(table, "inputs");
    for (size_t row = 0; !unstable && isfinite(limit) && row < dgw_table_rows(steps); row++) {
        if (dgw_plot_cell(steps, "r", row) > limit * (1 + 1e-9)) {
            add_step(&found, NAN, dgw_plot_cell(steps, "r", row), limit);
        }
    }
    return found;
}

static dgw_label range_label(const char *name, range values)
{
    dgw_label label = {""};
    if (values.low < values.high) {
        dgw_label_add(&label, "%s = %.4g to %.4g", name, values.low, values.high);
    } else if (!isnan(values.low)) {
        dgw_label_add(&label, "%s = %.4g", name, values.low);
    }
    return label;
}

static void add_note(const dgw_result *result, const instability *found, dgw_figure *figure)
{
    dgw_label what = dgw_scheme_label(result, NAN, NAN);
    dgw_label_add(&what, "%s", range_label("γ", found->gamma).text);
    dgw_label_add(&what, "%s", range_label("r", found->ratio).text);
    char note[3 * sizeof what.text];
    if (found->limit.high > 0) {
        dgw_format(note, sizeof note, "Unstable: %s; the limit is %s", what.text,
                   range_label("r", found->limit).text);
    } else {
        dgw_format(note, sizeof note, "Unstable: %s%s", what.text,
                   found->limit.high == 0 ? "; no step is stable" : "");
    }
    dgw_figure_note(figure, note);
}

void dgw_note_unstable(const dgw_drawing *drawing, dgw_figure *figure)
{
    size_t schemes = 0;
    for (size_t i = 0; i < drawing->count; i++) {
        instability found = instability_of(drawing, i);
        if (found.count > 0 && ++schemes <= MOST_NOTES) {
            add_note(&drawing->results[i], &found, figure);
        }
    }
    if (schemes > MOST_NOTES) {
        dgw_label more = {""};
        dgw_label_add(&more, "and %zu more, which the warnings name", schemes - MOST_NOTES);
        dgw_figure_note(figure, more.text);
    }
}
