#include "cli/draw/draw_trade_off.h"
#include "cli/output/output_file.h"
#include "cli/results.h"
#include "dgwave/design.h"
#include "support/text.h"

#include <string.h>

static dgw_status refuse_any(const cli_context *context, const char *const *names, const char *why,
                             dgw_error *error)
{
    for (; *names; names++) {
        if (cli_value(context, *names)) {
            return DGW_REFUSE(error, "--%s %s", *names, why);
        }
    }
    return DGW_OK;
}

/* A method is called after its file unless it is given a name. */
static dgw_status set_name(cli_context *context, const char *path, dgw_error *error)
{
    if (!path || cli_value(context, "name")) {
        return DGW_OK;
    }
    const char *file = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    char name[128];
    dgw_format(name, sizeof name, "%.*s", (int)(cli_extension(file) - file), file);
    return dgw_options_set(context->options, "name", name[0] && name[0] != '-' ? name : NULL,
                           error);
}

static dgw_status draw_design(const cli_context *context, dgw_table *table, dgw_error *error)
{
    cli_figure *figure = NULL;
    DGW_TRY(cli_figure_new(&figure, error));
    dgw_status status =
        cli_draw_trade_off(context, &(cli_result){.table = table}, 1, figure, error);
    if (status == DGW_OK) {
        status = cli_figure_finish(context, figure, error);
    }
    cli_figure_free(figure);
    return status;
}

static dgw_status design_into(cli_context *context, dgw_table *table, dgw_error *error)
{
    const char *path = cli_value(context, "save");
    DGW_TRY(set_name(context, path, error));
    DGW_TRY(dgw_options_set(context->options, "degree", cli_value(context, "degree"), error));
    DGW_TRY(dgw_design(context->options, table, error));
    if (path) {
        const char *json = dgw_table_text(dgw_table_part(table, "tableau"), "json", 0);
        DGW_TRY(cli_file_save(path, json, strlen(json), error));
    } else {
        cli_warn("the tableau is not kept; --save FILE writes it");
    }
    /* The standard output holds one thing: the tableau, if that goes there. */
    if (!path || strcmp(path, "-") != 0 || cli_value(context, "output")) {
        DGW_TRY(cli_table_write(context, table, error));
    }
    return cli_value(context, "plot") ? draw_design(context, table, error) : DGW_OK;
}

static dgw_status run(cli_context *context, dgw_error *error)
{
    if (cli_value(context, "plot")) {
        DGW_TRY(dgw_options_set(context->options, "trade-off", "true", error));
    }
    if (!cli_value(context, "stages")) {
        DGW_TRY(refuse_any(context, (const char *[]){"save", "kind", "name", NULL},
                           "is for a new method, which needs --stages and --order", error));
        return cli_run_job(context, &(cli_job){.compute = dgw_optimize, .draw = cli_draw_trade_off},
                           error);
    }
    DGW_TRY(refuse_any(context, (const char *[]){"method", "set", "gamma", "each", NULL},
                       "is for a family, but --stages designs a new method", error));
    DGW_TRY(cli_figure_check(context, error));
    dgw_table *table = NULL;
    DGW_TRY(cli_table_new(&table, error));
    dgw_status status = design_into(context, table, error);
    dgw_table_free(table);
    return status;
}

static const cli_option gamma_range = {.name = "gamma",
                                       .value = "GRID",
                                       .help =
                                           "A range to search, or a list to choose from. [0 to 3]"};
static const cli_option require = {
    .name = "require",
    .value = "a-stable|l-stable|stable",
    .help = "The last means at each r, and is for families. [a-stable; stable if explicit]"};
static const cli_option weights = {
    .name = "weights", .value = "A,B", .help = "Minimise A |M_diss| + B M_disp. [1,1]"};
static const cli_option each = {.name = "each",
                                .help = "One gamma for each r, instead of one for all."};
static const cli_option order = {
    .name = "order", .value = "Q", .help = "The least order; at most 4 for a new method."};
static const cli_option stages = {
    .name = "stages", .value = "S", .help = "Design a new method with S stages, at most 6."};
static const cli_option kind = {
    .name = "kind", .value = "sdirk|dirk", .help = "Equal or free diagonal entries. [sdirk]"};
static const cli_option save = {
    .name = "save", .value = "FILE", .help = "Write the new tableau, as JSON.", .local = true};
static const cli_option name = {
    .name = "name", .value = "NAME", .help = "The new method's name. [that of its file]"};

const cli_command cli_optimize_command = {
    .name = "optimize",
    .rank = 80,
    .summary = "the best gamma of a family, or a new method",
    .description =
        "Minimises the mean of |M_diss| + M_disp over the grids of K and r, subject to stability. "
        "Give the band of K that your waves have: the default includes waves that no method "
        "resolves at a large step. --plot shows dissipation against dispersion, with the "
        "catalogue's methods marked.\n\n"
        "With --stages and --order it designs a diagonally implicit tableau that meets the "
        "nonlinear order conditions, with small entries and abscissae in [0, 1] where it can. "
        "Every command reads the file of --save through --method.\n\n"
        "Columns: gamma, objective, mean_abs_diss, mean_disp, order, a_stable, l_stable and more.",
    .examples =
        (const char *const[]){
            "dgwave optimize --method dirk22 --ratio 15 --wavenumber 0:0.5:51 --plot gamma.svg",
            "dgwave optimize --method dirk22 --require stable --ratio 2,3 --each",
            "dgwave optimize --stages 4 --order 3 --require l-stable --wavenumber 0:0.5:51 "
            "--save mine.json",
            NULL},
    .options = (const cli_option *const[]){&cli_method_option,
                                           &cli_set_option,
                                           &gamma_range,
                                           CLI_SPACE_OPTIONS,
                                           CLI_STEP_OPTIONS,
                                           &cli_wavenumber_option,
                                           &cli_phase_option,
                                           &cli_norm_option,
                                           &require,
                                           &weights,
                                           &each,
                                           &order,
                                           &stages,
                                           &kind,
                                           &save,
                                           &name,
                                           &cli_threads_option,
                                           CLI_OUTPUT_OPTIONS,
                                           &cli_plot_option,
                                           &cli_keep_option,
                                           &cli_title_option,
                                           NULL},
    .run = run};
