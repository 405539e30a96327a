#include "cli/draw/converge_figure.h"

#include "cli/draw/solver_figures.h"
#include "cli/output/convergence_latex.h"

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
static void add_guides(const guide guides[MOST_ORDERS], cli_figure *figure)
{
    cli_label slopes = {""};
    for (int order = 1; order < MOST_ORDERS; order++) {
        if (guides[order].table) {
            cli_label_add(&slopes, "%s−%d", *slopes.text ? "" : "slope ", order);
        }
    }
    for (int order = 1; order < MOST_ORDERS; order++) {
        const guide *g = &guides[order];
        if (g->table) {
            const double *cells = dgw_table_numbers(g->table, "cells") + g->last - 1;
            double end = dgw_table_numbers(g->table, "l1_error")[g->last] / 2.5;
            const double errors[] = {end * pow(cells[1] / cells[0], order), end};
            cli_figure_series(
                figure,
                &(cli_series){
                    .mark = CLI_GUIDE, .label = slopes.text, .x = cells, .y = errors, .count = 2});
        }
    }
}

dgw_status cli_draw_converge(const cli_context *context, const cli_result *results, size_t count,
                             cli_figure *figure, dgw_error *error)
{
    (void)context;
    (void)error;
    cli_figure_title(figure, dgw_table_text(dgw_table_part(results[0].table, "inputs"), "case", 0));
    cli_figure_panel(figure, &(cli_panel){.x = {.label = "cells", .log = true},
                                          .y = {.label = "{/:Italic L}^1 error", .log = true}});
    guide guides[MOST_ORDERS] = {{0}};
    int style = 0;
    for (size_t i = 0; i < count; i++) {
        const dgw_table *table = results[i].table;
        size_t rows = dgw_table_rows(table);
        size_t meshes = cli_convergence_meshes(table);
        for (size_t start = 0; start < rows; start += meshes) {
            size_t points = start + meshes <= rows ? meshes : rows - start;
            cli_label label = cli_run_label(&results[i], dgw_table_numbers(table, "r")[start]);
            cli_figure_series(figure,
                              &(cli_series){.mark = CLI_LINE_MARKERS,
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
