#include "cli/results.h"
#include "dgwave/design.h"

static dgw_status run(cli_context *context, dgw_error *error)
{
    cli_methods methods = {0};
    dgw_table *table = NULL;
    dgw_status status = cli_table_new(&table, error);
    if (status == DGW_OK && cli_value(context, "method")) {
        status = cli_methods_load(context, NULL, &methods, error);
    }
    if (status == DGW_OK) {
        status = dgw_advise((const dgw_method *const *)methods.items, methods.count,
                            context->options, table, error);
    }
    if (status == DGW_OK) {
        status = cli_table_write(context, table, error);
    }
    dgw_table_free(table);
    cli_methods_free(&methods);
    return status;
}

static const cli_option tolerance = {.name = "tolerance",
                                     .value = "X",
                                     .help = "The L2 error allowed, relative to the wave. [0.01]"};
static const cli_option distance = {
    .name = "distance", .value = "X", .help = "How far the wave travels, in wavelengths. [10]"};
static const cli_option ratio = {
    .name = "ratio", .value = "R", .help = "The least r that the step must have. [0]"};
static const cli_option method = {.name = "method",
                                  .value = "NAME|FILE",
                                  .help =
                                      "A method to consider; repeat it for more. [the catalogue]",
                                  .local = true,
                                  .repeatable = true};
static const cli_option degree = {
    .name = "degree", .value = "GRID", .help = "The degrees to consider. [1:6:6]"};
static const cli_option require = {.name = "require",
                                   .value = "stable|a-stable|l-stable",
                                   .help = "What the method must be. [stable]"};
static const cli_option implicit_cost = {
    .name = "implicit-cost",
    .value = "W",
    .help = "What an implicit stage costs, in explicit stages. [3]"};
static const cli_option fully_implicit = {
    .name = "fully-implicit",
    .help = "Add the catalogue's fully implicit methods, which solve cannot run."};
static const cli_option top = {.name = "top", .value = "N", .help = "How many rows to show. [10]"};

const cli_command cli_advise_command = {
    .name = "advise",
    .rank = 90,
    .summary = "the cheapest method, degree and mesh for a tolerance",
    .description =
        "For each method and degree, finds the mesh and the stable step, no shorter than --ratio, "
        "that carry a sine wave over --distance within --tolerance at the least cost, and ranks "
        "them. The cost is cells x steps x (degree + 1)^2 x work, for one wavelength of the "
        "domain. The work of a step is 1 for each explicit stage, W for each diagonally implicit "
        "one, and W s^2 for s coupled stages.\n\n"
        "Columns: rank, method, kind, degree, cells_per_wavelength, r, steps, error, cost.",
    .examples =
        (const char *const[]){"dgwave advise --tolerance 1e-3 --distance 100 --ratio 15",
                              "dgwave advise --ratio 5 --require l-stable --degree 1,2,3",
                              "dgwave advise --method rk4 --method dirk43 --tolerance 1e-6", NULL},
    .options =
        (const cli_option *const[]){&tolerance, &distance, &ratio, &method, &degree,
                                    &cli_flux_option, &require, &fully_implicit, &implicit_cost,
                                    &top, &cli_threads_option, CLI_OUTPUT_OPTIONS, NULL},
    .run = run};
