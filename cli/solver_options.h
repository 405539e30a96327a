/* The options that solve, converge and verify share. */
#ifndef CLI_SOLVER_OPTIONS_H
#define CLI_SOLVER_OPTIONS_H

#include "cli/command.h"
#include "dgwave/solver.h"

extern const cli_option cli_case_option, cli_initial_option, cli_speed_option, cli_domain_option,
    cli_time_option, cli_parameters_option, cli_law_option, cli_matrix_option, cli_left_option,
    cli_right_option, cli_position_option, cli_heat_ratio_option, cli_kappa_option,
    cli_boundary_option, cli_exact_option, cli_one_gamma_option, cli_dt_over_h_option,
    cli_scheme_option, cli_limiter_option, cli_delta_option, cli_bounds_option,
    cli_viscosity_option, cli_nonlinear_option, cli_newton_tolerance_option,
    cli_gmres_tolerance_option, cli_gmres_iterations_option, cli_variable_option;

#define CLI_ADVECTION_OPTIONS                                                                      \
    &cli_initial_option, &cli_speed_option, &cli_domain_option, &cli_time_option,                  \
        &cli_parameters_option

#define CLI_PROBLEM_OPTIONS                                                                        \
    &cli_case_option, CLI_ADVECTION_OPTIONS, &cli_kappa_option, &cli_boundary_option,              \
        &cli_law_option, &cli_matrix_option, &cli_heat_ratio_option, &cli_left_option,             \
        &cli_right_option, &cli_position_option, &cli_exact_option

#define CLI_SOLVER_OPTIONS                                                                         \
    &cli_scheme_option, &cli_limiter_option, &cli_delta_option, &cli_bounds_option,                \
        &cli_viscosity_option, &cli_nonlinear_option, &cli_newton_tolerance_option,                \
        &cli_gmres_tolerance_option, &cli_gmres_iterations_option, &cli_variable_option

/* The case that --case names, or else the built-in one that suits the other options. */
dgw_status cli_case_load(const cli_context *context, dgw_case **problem, dgw_error *error);

/* For cli_job.default_method: Quinpi has a method of its own. */
const char *cli_solver_method(const cli_context *context);

#endif
