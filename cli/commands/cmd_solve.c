/* dgwave solve */
#include "cli/draw/solver_figures.h"
#include "cli/solver_options.h"
#include "support/nearest.h"
#include "support/text.h"

#include <string.h>

typedef struct {
    const char *name; /* of the part, but for the solution itself */
    bool needs_history;
    dgw_status (*draw)(const cli_context *, const cli_result *, size_t, cli_figure *, dgw_error *);
    const char *if_absent;
} view;

static const view views[] = {
    {"solution", false, cli_draw_solutions, NULL},
    {"summary", false, cli_draw_solutions, NULL},
    {"steps", true, cli_draw_troubled_counts, NULL},
    {"troubled", true, cli_draw_troubled_cells, NULL},
    {"exact", false, cli_draw_solutions, "no exact solution is known for this problem"},
    {"waves", false, cli_draw_solutions, "only a gas's Riemann problem with open ends has them"},
    {"inputs", false, cli_draw_solutions, NULL},
};

typedef struct {
    dgw_case *problem;
    const view *view;
} request;

static dgw_status choose_view(const cli_context *context, const view **chosen, dgw_error *error)
{
    const char *name = cli_value(context, "show");
    if (name && cli_value(context, "summary")) {
        return DGW_REFUSE(error, "--summary and --show cannot be used together");
    }
    if (!name) {
        name = cli_value(context, "summary") ? "summary" : "solution";
    }
    dgw_nearest nearest = {.typed = name};
    for (size_t i = 0; i < DGW_COUNT(views); i++) {
        if (dgw_same_word(name, views[i].name)) {
            *chosen = &views[i];
            return DGW_OK;
        }
        dgw_nearest_offer(&nearest, views[i].name);
    }
    return DGW_REFUSE(error,
                      "--show: '%s' is not solution, summary, steps, troubled, exact, waves or "
                      "inputs%s",
                      name, nearest.hint);
}

static dgw_status compute(void *data, const cli_result *result, dgw_error *error)
{
    const request *asked = data;
    if (asked->view->needs_history) {
        DGW_TRY(dgw_options_set(result->options, "history", "true", error));
    }
    DGW_TRY(dgw_solve(asked->problem, result->method, result->options, result->table, error));
    if (asked->view->if_absent && !dgw_table_part(result->table, asked->view->name)) {
        return DGW_REFUSE(error, "--show %s: %s", asked->view->name, asked->view->if_absent);
    }
    return DGW_OK;
}

static dgw_status list_cases(const cli_context *context, dgw_error *error)
{
    dgw_table *table = NULL;
    DGW_TRY(cli_table_new(&table, error));
    dgw_status status = dgw_case_list(table, error);
    if (status == DGW_OK) {
        status = cli_table_write(context, table, error);
    }
    dgw_table_free(table);
    return status;
}

static dgw_status run(cli_context *context, dgw_error *error)
{
    if (cli_value(context, "list")) {
        return list_cases(context, error);
    }
    request asked = {0};
    DGW_TRY(choose_view(context, &asked.view, error));
    DGW_TRY(cli_case_load(context, &asked.problem, error));
    cli_job job = {.compute_with = compute,
                   .draw = asked.view->draw,
                   .data = &asked,
                   .default_method = cli_solver_method(context),
                   .part = asked.view == &views[0] ? NULL : asked.view->name,
                   .keep_rows_on_failure = true};
    dgw_status status = cli_run_job(context, &job, error);
    dgw_case_free(asked.problem);
    return status;
}

static const cli_option list_option = {
    .name = "list", .local = true, .help = "List the built-in cases."};
static const cli_option cells_option = {
    .name = "cells", .value = "N", .help = "The number of cells. [the case's]"};
static const cli_option ratio_option = {
    .name = "ratio",
    .value = "R",
    .help =
        "The step over the explicit limit h/((2p+1) speed). [the case's, else 15; 1 if explicit]"};
static const cli_option courant_option = {
    .name = "courant", .value = "C", .help = "The Courant number r/(2p+1), in place of --ratio."};
static const cli_option steps_option = {
    .name = "steps", .value = "N", .help = "Take this many whole steps, in place of --time."};
static const cli_option snapshots_option = {
    .name = "snapshots",
    .value = "GRID",
    .help = "Also write the solution at these times; the run itself does not change. [none]"};
static const cli_option points_option = {
    .name = "points",
    .value = "N",
    .help = "Evenly spaced points to write in each cell. [1, its centre]"};
static const cli_option means_option = {
    .name = "means", .help = "Write cell means, computed and exact, in place of point values."};
static const cli_option summary_option = {
    .name = "summary", .local = true, .help = "Write one row of errors and counts."};
static const cli_option show_option = {
    .name = "show",
    .value = "WHAT",
    .local = true,
    .help = "What to write and draw: solution, summary, steps (counts in each), troubled (cells in "
            "x and t), exact, waves or inputs. [solution]"};

const cli_command cli_solve_command = {
    .name = "solve",
    .rank = 100,
    .summary = "the solution of advection, a linear system, Burgers' equation or gas dynamics",
    .description =
        "Runs the 1D DG solver on a built-in case, a case file or your own data. The columns are "
        "x, "
        "then each variable, computed and exact. With --summary they are l1_error, min, max (of "
        "the "
        "cell means), conservation_error, steps, retries, seconds, and further errors and "
        "counts.\n\n"
        "A run that blows up exits with status 1, names the step, and writes its last good state.",
    .examples =
        (const char *const[]){
            "dgwave solve --list", "dgwave solve --case smooth --method dirk33 --summary",
            "dgwave solve --case step --method dirk22 --method dirk43 --plot step.png -o step.csv",
            "dgwave solve --initial 'exp(-20*x^2)' --speed -1 --snapshots 0,1 -o pulse.csv",
            "dgwave solve --left 1,0,1 --right 0.25,0,0.2 --cells 100 --summary",
            "dgwave solve --case expansion --show troubled --plot troubled.png -o troubled.csv",
            NULL},
    .options =
        (const cli_option *const[]){
            &list_option,    CLI_PROBLEM_OPTIONS,   &cells_option,     &cli_method_option,
            &cli_set_option, &cli_one_gamma_option, CLI_SPACE_OPTIONS, &ratio_option,
            &courant_option, &cli_dt_over_h_option, &steps_option,     CLI_SOLVER_OPTIONS,
            &summary_option, &show_option,          &snapshots_option, &points_option,
            &means_option,   CLI_OUTPUT_OPTIONS,    CLI_PLOT_OPTIONS,  NULL},
    .run = run,
};
