/* dgwave converge */
#include "cli/draw/solver_figures.h"
#include "cli/output/convergence_latex.h"
#include "cli/output/output_file.h"
#include "cli/solver_options.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ORDERS = 64 };

typedef struct {
    const dgw_table *table;
    size_t last;
} guide;

static dgw_status compute(void *problem, const cli_result *result, dgw_error *error)
{
    return dgw_converge(problem, result->method, result->options, result->table, error);
}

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

static dgw_status draw(const cli_context *context, const cli_result *results, size_t count,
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

static dgw_status write_latex(const cli_context *context, const cli_result *results, size_t count,
                              void *data, dgw_error *error)
{
    (void)data;
    dgw_buffer latex = {0};
    for (size_t i = 0; i < count; i++) {
        cli_label label = cli_run_label(&results[i], NAN);
        dgw_buffer_print(&latex, "%s", i ? "\n" : "");
        cli_convergence_latex(results[i].table, label.text, &latex);
    }
    size_t length = latex.length;
    char *text = NULL;
    DGW_TRY(dgw_buffer_take(&latex, &text, error));
    dgw_status status = cli_file_save(cli_value(context, "output"), text, length, error);
    free(text);
    return status;
}

static dgw_status run(cli_context *context, dgw_error *error)
{
    bool latex = cli_format_is(context, "latex", ".tex");
    dgw_case *problem = NULL;
    DGW_TRY(cli_case_load(context, &problem, error));
    cli_job job = {.compute_with = compute,
                   .draw = draw,
                   .write = latex ? write_latex : NULL,
                   .data = problem,
                   .default_method = cli_solver_method(context),
                   .keep_rows_on_failure = !latex};
    dgw_status status = cli_run_job(context, &job, error);
    dgw_case_free(problem);
    return status;
}

static const cli_option cells_option = {
    .name = "cells",
    .value = "GRID",
    .help = "The meshes, as 40,80,160. [the case's and three coarser ones]"};
static const cli_option ratio_option = {.name = "ratio",
                                        .value = "GRID",
                                        .help =
                                            "The step over the explicit limit; each value gets all "
                                            "the meshes. [the case's, else 15; 1 if explicit]"};
static const cli_option format_option = {
    .name = "format",
    .value = "table|csv|json|npy|latex",
    .local = true,
    .help = "[by extension; else table on a terminal and csv elsewhere]"};

const cli_command cli_converge_command = {
    .name = "converge",
    .rank = 110,
    .summary = "errors and orders of convergence on a sequence of meshes",
    .description =
        "Solves a case on each mesh and compares with its exact solution. The columns are cells, "
        "l1_error, rate, l2_error, l2_rate, linf_error, linf_rate, r, steps, retries and seconds. "
        "The norms are integrals over the domain; a rate compares a mesh with the one before it.",
    .examples =
        (const char *const[]){"dgwave converge --case smooth --method dirk33 --cells 40,80,160,320",
                              "dgwave converge --method dirk22 --method dirk43 --plot orders.png",
                              "dgwave converge --ratio 1,3,9,15 --cells 40,80,160 -o orders.tex",
                              "dgwave converge --case euler-wave --scheme quinpi", NULL},
    .options =
        (const cli_option *const[]){CLI_PROBLEM_OPTIONS, &cells_option, &cli_method_option,
                                    &cli_set_option, &cli_one_gamma_option, CLI_SPACE_OPTIONS,
                                    &ratio_option, &cli_courant_option, &cli_dt_over_h_option,
                                    CLI_SOLVER_OPTIONS, &format_option, &cli_output_option,
                                    &cli_plot_option, &cli_keep_option, &cli_title_option, NULL},
    .run = run,
};
