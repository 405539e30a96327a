/* Each position of the sliders is a frame: a whole figure, drawn here. The page only shows them. */
#include "plots/render/sliders.h"

#include "plots/draw/names.h"
#include "plots/layout/scale.h"
#include "plots/render/render.h"
#include "support/embedded.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FRAMES = 5000, MOST_POINTS = 2000000, MOST_DEGREES = 64, BY_DEGREE = DGW_SWEEPS };

typedef struct {
    int swept; /* a dgw_swept, or BY_DEGREE */
    size_t count;
} slider;

typedef struct {
    dgw_figure *figure;
    dgw_buffer settings; /* what each slider reads, as JSON */
} frame;

typedef struct {
    const dgw_drawing *drawing;
    slider sliders[DGW_SWEEPS + 1];
    size_t slider_count;
    double degrees[MOST_DEGREES];
    dgw_result *chosen; /* room for the results of one degree */
    frame *frames;      /* the last slider varies fastest */
    size_t frame_count;
} page;

/* The degrees, if some method was run at several and they are not what x shows. */
static size_t list_degrees(page *p, unsigned axes)
{
    const dgw_drawing *drawing = p->drawing;
    bool has_own_axis = strcmp(drawing->drawer->command, "cfl") != 0;
    for (dgw_swept s = 0; s < DGW_SWEEPS; s++) {
        has_own_axis |= axes & DGW_ALONG(s) && dgw_longest(drawing, s) > 1;
    }
    size_t count = 0;
    bool swept = false;
    for (size_t i = 0; i < drawing->count && count < MOST_DEGREES; i++) {
        const dgw_result *result = &drawing->results[i];
        double degree = dgw_plot_input(result->table, "degree");
        size_t known = 0;
        while (known < count && p->degrees[known] != degree) {
            known++;
        }
        if (known == count && dgw_has_degree(result)) {
            p->degrees[count++] = degree;
            swept |= count > 1 && result[-1].method == result->method && dgw_has_degree(result - 1);
        }
    }
    return swept && has_own_axis ? count : 1;
}

static dgw_status choose_sliders(page *p, dgw_error *error)
{
    const dgw_drawing *drawing = p->drawing;
    p->frame_count = 1;
    if (!drawing->drawer->axes) {
        return DGW_OK;
    }
    unsigned axes = drawing->drawer->axes(drawing) | DGW_ALONG(DGW_BY_MODE);
    for (int s = 0; s <= BY_DEGREE; s++) {
        size_t count = s == BY_DEGREE        ? list_degrees(p, axes)
                       : axes & DGW_ALONG(s) ? 1
                                             : dgw_longest(drawing, s);
        if (count > 1) {
            p->sliders[p->slider_count++] = (slider){s, count};
            p->frame_count *= count;
        }
        if (p->frame_count > MOST_FRAMES) {
            return DGW_REFUSE(
                error, "--plot: a page holds at most %d settings of its sliders; use shorter lists",
                MOST_FRAMES);
        }
    }
    return DGW_OK;
}

/* A scheme without a degree stays in every frame. */
static void keep_degree(const page *p, double degree, dgw_drawing *drawing)
{
    size_t count = 0;
    for (size_t i = 0; i < drawing->count; i++) {
        const dgw_result *result = &drawing->results[i];
        if (!dgw_has_degree(result) || dgw_plot_input(result->table, "degree") == degree) {
            p->chosen[count++] = *result;
        }
    }
    drawing->results = p->chosen;
    drawing->count = count;
}

static dgw_label setting_of(const dgw_drawing *drawing, dgw_swept swept)
{
    dgw_label label = {""};
    for (size_t i = 0; i < drawing->count && !*label.text; i++) {
        dgw_slice slice = dgw_slice_of(drawing, i);
        label = dgw_setting_label(&slice, swept);
    }
    return label;
}

static dgw_status draw_frame(const page *p, size_t index, dgw_error *error)
{
    frame *made = &p->frames[index];
    dgw_drawing drawing = *p->drawing;
    dgw_label degree = {""};
    for (size_t s = p->slider_count; s-- > 0; index /= p->sliders[s].count) {
        size_t position = index % p->sliders[s].count;
        if (p->sliders[s].swept == BY_DEGREE) {
            keep_degree(p, p->degrees[position], &drawing);
            dgw_label_add(&degree, "p = %g", p->degrees[position]);
        } else {
            drawing.pinned |= DGW_ALONG(p->sliders[s].swept);
            drawing.pin[p->sliders[s].swept] = position;
        }
    }
    for (size_t s = 0; s < p->slider_count; s++) {
        dgw_label label =
            p->sliders[s].swept == BY_DEGREE ? degree : setting_of(&drawing, p->sliders[s].swept);
        dgw_buffer_print(&made->settings, "%s", s ? "," : "");
        dgw_buffer_add_json(&made->settings, label.text);
    }
    DGW_TRY(made->settings.failed ? DGW_OUT_OF_MEMORY(error)
                                  : dgw_figure_new(&made->figure, error));
    DGW_TRY(dgw_draw(&drawing, made->figure, error));
    return dgw_figure_check(made->figure, error);
}

/* An axis that stays still shows what a slider changes. */
static void share_range(const page *p, size_t panel, int which)
{
    const dgw_panel *first = &p->frames->figure->panels.items[panel];
    double low = INFINITY;
    double high = -INFINITY;
    for (const frame *f = p->frames; f < p->frames + p->frame_count; f++) {
        const dgw_panel *own =
            panel < f->figure->panels.count ? &f->figure->panels.items[panel] : NULL;
        if (!own || own->equal_scales ||
            dgw_axis_of(own, which)->log != dgw_axis_of(first, which)->log) {
            return;
        }
        bool has_data = false;
        dgw_scale scale = dgw_scale_of(f->figure, panel, which, &has_data);
        low = has_data ? fmin(low, scale.min) : low;
        high = has_data ? fmax(high, scale.max) : high;
    }
    for (const frame *f = p->frames; low < high && f < p->frames + p->frame_count; f++) {
        dgw_panel *own = &f->figure->panels.items[panel];
        dgw_axis *axis = which == DGW_X ? &own->x : which == DGW_Y ? &own->y : &own->z;
        axis->min = low;
        axis->max = high;
    }
}

static dgw_status add_data(const page *p, dgw_buffer *json, dgw_error *error)
{
    dgw_buffer_print(json, "{\"command\":\"%s\",\"sliders\":[", p->drawing->drawer->command);
    for (size_t s = 0; s < p->slider_count; s++) {
        int swept = p->sliders[s].swept;
        dgw_buffer_print(json, "%s{\"name\":\"%s\",\"count\":%zu}", s ? "," : "",
                         swept == BY_DEGREE ? "degree" : dgw_names_of(swept)->column,
                         p->sliders[s].count);
    }
    dgw_buffer_print(json, "],\"frames\":[");
    for (const frame *f = p->frames; f < p->frames + p->frame_count; f++) {
        dgw_buffer_print(json, "%s\n{\"settings\":[%s],\"figure\":", f > p->frames ? "," : "",
                         f->settings.data ? f->settings.data : "");
        DGW_TRY(dgw_figure_json(f->figure, json, error));
        dgw_buffer_print(json, "}");
    }
    dgw_buffer_print(json, "]}");
    return json->failed ? DGW_OUT_OF_MEMORY(error) : DGW_OK;
}

static void add_page(const char *json, dgw_buffer *html)
{
    dgw_buffer_print(html, "%s<script id=\"data\" type=\"application/json\">",
                     dgw_embedded_find(dgw_embedded_plots, "sliders")->text);
    /* Without a "<", no text can end the script or start a comment. */
    for (const char *rest = json; *rest;) {
        size_t length = strcspn(rest, "<");
        dgw_buffer_add(html, rest, length);
        dgw_buffer_print(html, "%s", rest[length] ? "\\u003c" : "");
        rest += length + (rest[length] != '\0');
    }
    dgw_buffer_print(html, "</script>\n<script>\n%s\n%s</script>\n",
                     dgw_embedded_find(dgw_embedded_plots, "panel")->text,
                     dgw_embedded_find(dgw_embedded_plots, "controls")->text);
}

static dgw_status fill_page(page *p, dgw_buffer *json, dgw_error *error)
{
    DGW_TRY(choose_sliders(p, error));
    p->frames = calloc(p->frame_count, sizeof *p->frames);
    p->chosen = calloc(p->drawing->count, sizeof *p->chosen);
    if (!p->frames || !p->chosen) {
        return DGW_OUT_OF_MEMORY(error);
    }
    size_t points = 0;
    for (size_t i = 0; i < p->frame_count; i++) {
        DGW_TRY(draw_frame(p, i, error));
        points += p->frames[i].figure->points.count;
        if (points > MOST_POINTS) {
            return DGW_REFUSE(error, "--plot: a page holds at most %d points; use coarser grids",
                              MOST_POINTS);
        }
    }
    for (size_t panel = 0; p->frame_count > 1 && panel < p->frames->figure->panels.count; panel++) {
        for (int which = 0; which < DGW_XYZ; which++) {
            share_range(p, panel, which);
        }
    }
    return add_data(p, json, error);
}

dgw_status dgw_sliders_page(const dgw_drawing *drawing, dgw_buffer *html, dgw_error *error)
{
    page p = {.drawing = drawing};
    dgw_buffer json = {0};
    dgw_status status = fill_page(&p, &json, error);
    if (status == DGW_OK) {
        add_page(json.data, html);
    }
    for (size_t i = 0; p.frames && i < p.frame_count; i++) {
        dgw_figure_free(p.frames[i].figure);
        dgw_buffer_free(&p.frames[i].settings);
    }
    free(p.frames);
    free(p.chosen);
    dgw_buffer_free(&json);
    return status == DGW_OK && html->failed ? DGW_OUT_OF_MEMORY(error) : status;
}
