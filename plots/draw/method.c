/* A method's stability region or order star, with the zeros and poles of R. */
#include "core/options/options.h"
#include "plots/draw/names.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PANELS = 12, MOST_ROOTS = 64, SIDE = 301, POINTS = SIDE * SIDE };

typedef struct {
    size_t count;
    double re[MOST_ROOTS];
    double im[MOST_ROOTS];
} root_list;

typedef struct {
    root_list zeros;
    root_list poles;
    double at_infinity;
    bool star;
} picture;

/* A square, symmetric about the real axis. */
typedef struct {
    double centre;
    double radius;
} window;

static root_list roots_of(const dgw_table *table, size_t row, const char *kind)
{
    const dgw_table *part = dgw_table_part(table, "roots");
    root_list list = {0};
    for (size_t k = 0; k < dgw_table_rows(part) && list.count < MOST_ROOTS; k++) {
        if (dgw_table_numbers(part, "row")[k] == (double)row &&
            strcmp(dgw_table_text(part, "kind", k), kind) == 0) {
            list.re[list.count] = dgw_table_numbers(part, "re")[k];
            list.im[list.count++] = dgw_table_numbers(part, "im")[k];
        }
    }
    return list;
}

static double log_of_product(const root_list *roots, double complex z)
{
    double sum = 0;
    for (size_t k = 0; k < roots->count; k++) {
        sum += log(fmax(cabs(1 - z / (roots->re[k] + I * roots->im[k])), 1e-300));
    }
    return sum;
}

/* Positive where the picture is shaded: |R| > 1, or |R| > |exp z| for the star. */
static double shade(const picture *p, double complex z)
{
    double log_size = log_of_product(&p->zeros, z) - log_of_product(&p->poles, z);
    return p->star ? log_size - creal(z) : log_size;
}

/* Holds the origin, the roots and, unless it runs far out, the curve |R| = 1. */
static window window_for(const picture *p)
{
    double left = 0;
    double right = 0;
    double top = 0;
    const root_list *lists[] = {&p->zeros, &p->poles};
    for (size_t i = 0; i < DGW_COUNT(lists); i++) {
        for (size_t k = 0; k < lists[i]->count; k++) {
            left = fmin(left, lists[i]->re[k]);
            right = fmax(right, lists[i]->re[k]);
            top = fmax(top, lists[i]->im[k]);
        }
    }
    double scale = fmax(fmax(-left, right), fmax(top, 1));
    if (p->star || fabs(fabs(p->at_infinity) - 1) < 0.1) {
        return (window){0, 1.6 * scale};
    }
    bool far_is_stable = fabs(p->at_infinity) < 1;
    for (int step = -100; step <= 100; step++) {
        for (int turn = 0; turn <= 60; turn++) {
            double complex z = scale * pow(30, step / 100.0) * cexp(I * M_PI * turn / 60);
            if ((shade(p, z) > 0) == far_is_stable) {
                left = fmin(left, creal(z));
                right = fmax(right, creal(z));
                top = fmax(top, cimag(z));
            }
        }
    }
    return (window){(left + right) / 2, 1.2 * fmax(fmax((right - left) / 2, top), 0.5)};
}

static void draw_roots(const root_list *roots, dgw_mark mark, const char *label, dgw_figure *figure)
{
    if (roots->count > 0) {
        dgw_figure_series(figure, &(dgw_plot_series){.mark = mark,
                                                     .label = label,
                                                     .x = roots->re,
                                                     .y = roots->im,
                                                     .count = roots->count});
    }
}

static void draw_panel(const picture *p, const char *title, double *grid, dgw_figure *figure)
{
    window w = window_for(p);
    double left = w.centre - w.radius;
    double right = w.centre + w.radius;
    for (int i = 0; i < SIDE; i++) {
        for (int j = 0; j < SIDE; j++) {
            double *point = grid + 3 * (i * SIDE + j);
            point[0] = left + 2 * w.radius * j / (SIDE - 1);
            point[1] = w.radius * (2.0 * i / (SIDE - 1) - 1);
            /* On the imaginary axis |R| may be exactly 1, and rounding would fray the edge. */
            point[2] = shade(p, point[0] + I * point[1]) + 1e-12;
        }
    }
    dgw_figure_panel(figure,
                     &(dgw_panel){.title = title,
                                  .x = {"Re {/:Italic z}", .min = left, .max = right},
                                  .y = {"Im {/:Italic z}", .min = -w.radius, .max = w.radius},
                                  .equal_scales = true});
    dgw_figure_series(figure,
                      &(dgw_plot_series){.mark = DGW_MARK_REGION,
                                         .label = p->star ? "|R(z)| > |exp z|" : "|R(z)| > 1",
                                         .x = grid,
                                         .y = grid + 1,
                                         .z = grid + 2,
                                         .count = POINTS,
                                         .stride = 3,
                                         .row_length = SIDE});
    double reach = 0.999 * w.radius; /* a line that ends on the frame may be clipped away */
    const double axes_x[] = {w.centre - reach, w.centre + reach, NAN, 0, 0};
    const double axes_y[] = {0, 0, NAN, -reach, reach};
    dgw_figure_series(
        figure, &(dgw_plot_series){.mark = DGW_MARK_GUIDE, .x = axes_x, .y = axes_y, .count = 5});
    draw_roots(&p->zeros, DGW_MARK_BEST, "zeros", figure);
    draw_roots(&p->poles, DGW_MARK_ALERT, "poles", figure);
}

dgw_status dgw_draw_method(const dgw_drawing *drawing, dgw_figure *figure, dgw_error *error)
{
    dgw_family rows;
    dgw_status status =
        dgw_family_of(drawing, 0, MOST_PANELS, "methods or values of --gamma", &rows, error);
    double *grid = status == DGW_OK ? malloc(sizeof *grid * 3 * POINTS) : NULL;
    for (size_t i = 0; grid && i < rows.count; i++) {
        const dgw_result *result = rows.slices[i].result;
        size_t row = rows.slices[i].first;
        picture p = {roots_of(result->table, row, "zero"), roots_of(result->table, row, "pole"),
                     dgw_plot_cell(result->table, "r_infinity", row),
                     dgw_drawing_flag(drawing, "order-star")};
        dgw_label title = {""};
        dgw_label_add(&title, "%s", dgw_method_name(result->method));
        if (dgw_option_given(result->options, "gamma") &&
            dgw_method_free_parameter(result->method)) {
            dgw_label_add(&title, "γ = %.6g", dgw_plot_cell(result->table, "gamma", row));
        }
        draw_panel(&p, title.text, grid, figure);
    }
    status = status == DGW_OK && !grid ? DGW_OUT_OF_MEMORY(error) : status;
    free(grid);
    dgw_family_free(&rows);
    return status;
}
