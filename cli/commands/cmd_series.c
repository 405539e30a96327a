#include "cli/draw/draw_series.h"
#include "cli/output/output_file.h"
#include "cli/results.h"
#include "dgwave/design.h"
#include "support/text.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* Each series is a paragraph of inline mathematics, which TeX breaks at its signs. */
static void add_latex(const dgw_table *table, dgw_buffer *text)
{
    const char *name = dgw_table_text(dgw_table_part(table, "inputs"), "method", 0);
    dgw_buffer_print(text, "%% %.*s, degree %g, flux %g\n\\begin{flushleft}\n",
                     (int)strcspn(name, "\r\n"),
                     cli_input(table, "semi_discrete") != 0 ? "semi-discrete" : name,
                     cli_input(table, "degree"), cli_input(table, "flux"));
    const dgw_table *equations = dgw_table_part(table, "equations");
    for (size_t row = 0; row < dgw_table_rows(equations); row++) {
        dgw_buffer_print(text, "%s$\\displaystyle %s = %s$\n", row ? "\n\\medskip\n" : "",
                         dgw_table_text(equations, "symbol", row),
                         dgw_table_text(equations, "latex", row));
    }
    dgw_buffer_print(text, "\\end{flushleft}\n");
}

static dgw_status write_latex(const cli_context *context, const cli_result *results, size_t count,
                              void *data, dgw_error *error)
{
    (void)data;
    dgw_buffer text = {0};
    for (size_t i = 0; i < count; i++) {
        add_latex(results[i].table, &text);
    }
    dgw_status status =
        text.failed ? DGW_OUT_OF_MEMORY(error)
                    : cli_file_save(cli_value(context, "output"), text.data, text.length, error);
    dgw_buffer_free(&text);
    return status;
}

static dgw_status run(cli_context *context, dgw_error *error)
{
    bool on_terminal =
        !cli_value(context, "format") && !cli_value(context, "output") && isatty(STDOUT_FILENO);
    if (!cli_value(context, "symbol") && (on_terminal || cli_format_is(context, "table", ".txt"))) {
        DGW_TRY(dgw_options_set(context->options, "symbol", "γ", error));
    }
    cli_job job = {.compute = dgw_series, .draw = cli_draw_series};
    if (cli_format_is(context, "latex", ".tex")) {
        job.write = write_latex;
    }
    return cli_run_job(context, &job, error);
}

static const cli_option order = {
    .name = "order", .value = "N", .help = "The highest power of K, at most 100. [2 degree + 3]"};
static const cli_option quantity = {
    .name = "quantity",
    .value = "LIST",
    .help = "Any of dissipation, dispersion, lambda and energy, with commas. [all four]"};
static const cli_option gamma_value = {
    .name = "gamma",
    .value = "X",
    .help = "The family's parameter, or 'default' for the method's own value. [a symbol]"};
static const cli_option ratio = {
    .name = "ratio", .value = "R", .help = "The step as r = (2 degree + 1) C. [C is a symbol]"};
static const cli_option courant = {
    .name = "courant", .value = "C", .help = "The Courant number. [a symbol]"};
static const cli_option semi_discrete = {.name = "semi-discrete",
                                         .help = "Leave time exact: the errors of DG alone."};
static const cli_option digits = {
    .name = "digits", .value = "N", .help = "Significant digits of irrational numbers. [20]"};
static const cli_option decimal = {.name = "decimal", .help = "Write fractions as decimals too."};
static const cli_option symbol = {
    .name = "symbol",
    .value = "NAME",
    .help = "How to write the parameter. [Symbol('gamma'); γ in an aligned table]"};
static const cli_option format = {.name = "format",
                                  .value = "table|csv|json|latex",
                                  .help = "[by extension; table on a terminal, else csv]",
                                  .local = true};

const cli_command cli_series_command = {
    .name = "series",
    .rank = 70,
    .summary = "exact Taylor series of the errors of long waves",
    .description =
        "The Taylor coefficients in K of the physical mode's dissipation (Im Ω), dispersion "
        "(Re Ω - K), amplification factor (lambda) and lost energy (1 - β). They are fractions, or "
        "polynomials in C and gamma, in text that SymPy's sympify reads as it is. Terms that "
        "vanish are left out. --plot draws the computed errors with their leading terms.\n\n"
        "Columns: quantity, power, coefficient, and its value where it holds no symbol.",
    .examples =
        (const char *const[]){
            "dgwave series --method dirk22",
            "dgwave series --semi-discrete --degree 4 --flux 0 --order 14",
            "dgwave series --method dirk33 --gamma default --digits 40 --format latex",
            "dgwave series --method dirk43 --ratio 15 --plot series.svg", NULL},
    .options = (const cli_option *const[]){&cli_method_option, &cli_set_option, &gamma_value,
                                           CLI_SPACE_OPTIONS, &ratio, &courant, &order, &quantity,
                                           &semi_discrete, &cli_norm_option, &digits, &decimal,
                                           &symbol, &format, &cli_output_option, &cli_plot_option,
                                           &cli_keep_option, &cli_title_option, NULL},
    .run = run};
