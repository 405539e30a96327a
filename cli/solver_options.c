#include "cli/solver_options.h"

#include "support/text.h"

const char *cli_solver_method(const cli_context *context)
{
    const char *scheme = cli_value(context, "scheme");
    return scheme && dgw_same_word(scheme, "quinpi") ? "dirk33" : NULL;
}
