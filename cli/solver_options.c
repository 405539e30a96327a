#include "cli/solver_options.h"

#include "support/text.h"

dgw_status cli_case_load(const cli_context *context, dgw_case **problem, dgw_error *error)
{
    const char *name = cli_value(context, "case");
    if (!name) {
        bool has_states = cli_value(context, "left") || cli_value(context, "right");
        name = has_states ? "sod" : cli_value(context, "kappa") ? "euler-wave" : "smooth";
    }
    return dgw_case_load(name, problem, error);
}

const char *cli_solver_method(const cli_context *context)
{
    const char *scheme = cli_value(context, "scheme");
    return scheme && dgw_same_word(scheme, "quinpi") ? "dirk33" : NULL;
}
