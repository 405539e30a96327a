/* The case and the default method of solve, converge and verify. */
#ifndef CLI_SOLVER_OPTIONS_H
#define CLI_SOLVER_OPTIONS_H

#include "cli/command.h"
#include "dgwave/solver.h"

/* The case that --case names, or else the built-in one that suits the other options. */
dgw_status cli_case_load(const cli_context *context, dgw_case **problem, dgw_error *error);

/* For cli_job.default_method: Quinpi has a method of its own. */
const char *cli_solver_method(const cli_context *context);

#endif
