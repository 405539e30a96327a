/* The default method of solve, converge and verify. */
#ifndef CLI_SOLVER_OPTIONS_H
#define CLI_SOLVER_OPTIONS_H

#include "cli/command.h"

/* Quinpi has a method of its own; NULL for the usual one. */
const char *cli_solver_method(const cli_context *context);

#endif
