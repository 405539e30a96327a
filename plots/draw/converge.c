/* Errors against the number of cells, with the slopes that they approach. */
#include "plots/draw/solution.h"

#include <math.h>

enum { MOST_ORDERS = 64 };

typedef struct {
    const dgw_table *table;
    size_t last;
} guide;

/* The nearest whole order of the curve that ends at row `last`; 0 if it has none. */
static int order_at(const dgw_table *table, size_t last)
{
    double order = round(dgw_table_numbers(table, "rate")[last]);
    return order >= 1 && order < MOST_ORDERS ? (int)order : 0;
}

/* Lines of those orders, each a little below the last curve that has it. */
static void add_guides(const guide guides[MOST_ORDERS], dgw_figure *figure)
{
    dgw_label slopes = {""};
    for (int order = 1; order < MOST_ORDERS; order++) {
        if (guides[order].table) {
            dgw_label_add(&slopes, "%s−%d", *slopes.text ? "" : "slope ", order);
        }
    }
    for (int order = 1; order < MOST_ORDERS; order++) {
        const guide *g = &guides[order];
        if (g->table) {
            const double *cells = dgw_table_numbers(g->table, "cells") + g->last - 1;
            double end = dgw_table_numbers(g->table, "l1_error")[g->last] / 2.5;
            const double errors[] = {end * pow(cells[1] / cells[0], order), end};
            dgw_figure_series(figure, &(dgw_plot_series){.mark = DGW_MARK_GUIDE,
                                                         .label = slopes.text,
                                                         .x = cells,
                                                         .y = errors,
                                                         .count = 2});
        }
    }
}

size_t dgw_convergence_meshes(const dgw_table *table)
{
    const double *cells = dgw_table_numbers(table, "cells");
    size_t meshes = 1;
    while (meshes < dgw_table_rows(table) && cells[meshes] != cells[0]) {
        meshes++;
    }
    return meshes;
}

dgw_status dgw_draw_converge(const dgw_drawing *drawing, dgw_figure *figure, dgw_error *error)
{
    const dgw_result *results = drawing->results;
    size_t count = drawing->count;
    (void)error;
    dgw_figure_title(figure, dgw_table_text(dgw_table_part(results[0].table, "inputs"), "case", 0));
    dgw_figure_panel(figure, &(dgw_panel){.x = {.label = "cells", .log = true},
                                          .y = {.label = "{/:Italic L}^1 error", .log = true}});
    guide guides[MOST_ORDERS] = {{0}};
    int style = 0;
    for (size_t i = 0; i < count; i++) {
        const dgw_table *table = results[i].table;
        size_t rows = dgw_table_rows(table);
        size_t meshes = dgw_convergence_meshes(table);
        for (size_t start = 0; start < rows; start += meshes) {
            size_t points = start + meshes <= rows ? meshes : rows - start;
            dgw_label label = dgw_run_label(&results[i], dgw_table_numbers(table, "r")[start]);
            dgw_figure_series(figure,
                              &(dgw_plot_series){.mark = DGW_MARK_LINE_MARKERS,
                                                 .label = label.text,
                                                 .style = style++,
                                                 .x = dgw_table_numbers(table, "cells") + start,
                                                 .y = dgw_table_numbers(table, "l1_error") + start,
                                                 .count = points});
            size_t last = start + points - 1;
            guides[order_at(table, last)] = (guide){table, last};
        }
    }
    add_guides(guides, figure);
    return DGW_OK;
}
