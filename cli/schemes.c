#include "cli/schemes.h"

#include <stdlib.h>

/* Among several methods, --gamma is for those that are families. */
static bool gamma_is_for_others(const cli_methods *methods, const dgw_method *method)
{
    for (size_t i = 0; i < methods->count; i++) {
        if (dgw_method_free_parameter(methods->items[i])) {
            return !dgw_method_free_parameter(method);
        }
    }
    return false;
}

static dgw_status add_scheme(const cli_context *context, const dgw_method *method,
                             const double *degree, cli_schemes *schemes, dgw_error *error)
{
    cli_result *result = &schemes->results[schemes->count++];
    result->method = method;
    DGW_TRY(dgw_options_copy(context->options, &result->options, error));
    if (degree) {
        DGW_TRY(dgw_options_set_numbers(result->options, "degree", degree, 1, error));
    }
    if (gamma_is_for_others(&schemes->methods, method)) {
        DGW_TRY(dgw_options_set(result->options, "gamma", NULL, error));
    }
    return cli_table_new(&result->table, error);
}

static dgw_status add_schemes(const cli_context *context, const dgw_table *degree_list,
                              cli_schemes *schemes, dgw_error *error)
{
    const double *degrees = dgw_table_numbers(degree_list, "degree");
    size_t count = degrees ? dgw_table_rows(degree_list) : 1;
    schemes->results = calloc(schemes->methods.count * count, sizeof *schemes->results);
    if (!schemes->results) {
        return DGW_OUT_OF_MEMORY(error);
    }
    for (size_t at = 0; at < schemes->methods.count * count; at++) {
        DGW_TRY(add_scheme(context, schemes->methods.items[at / count],
                           degrees ? &degrees[at % count] : NULL, schemes, error));
    }
    return DGW_OK;
}

static dgw_status read_degrees(const cli_context *context, dgw_table *list, dgw_error *error)
{
    enum { MOST_DEGREES = 64 };
    DGW_TRY(dgw_options_grid(context->options, "degree", list, error));
    if (dgw_table_rows(list) > MOST_DEGREES) {
        return DGW_REFUSE(error, "--degree: a list is limited to %d degrees", MOST_DEGREES);
    }
    return DGW_OK;
}

dgw_status cli_schemes_of(const cli_context *context, const char *default_method,
                          cli_schemes *schemes, dgw_error *error)
{
    *schemes = (cli_schemes){0};
    DGW_TRY(cli_methods_load(context, default_method, &schemes->methods, error));
    dgw_table *degrees = NULL;
    DGW_TRY(dgw_table_new(&degrees, error));
    dgw_status status = read_degrees(context, degrees, error);
    if (status == DGW_OK) {
        status = add_schemes(context, degrees, schemes, error);
    }
    dgw_table_free(degrees);
    return status;
}

void cli_schemes_free(cli_schemes *schemes)
{
    for (size_t i = 0; i < schemes->count; i++) {
        dgw_options_free(schemes->results[i].options);
        dgw_table_free(schemes->results[i].table);
    }
    free(schemes->results);
    cli_methods_free(&schemes->methods);
}
