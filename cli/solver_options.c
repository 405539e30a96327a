#include "cli/solver_options.h"

#include "support/text.h"

const cli_option cli_case_option = {
    .name = "case",
    .value = "NAME|FILE",
    .local = true,
    .help =
        "A built-in case or a case file; the options below override it. [smooth; sod with --left]"};
const cli_option cli_initial_option = {
    .name = "initial",
    .value = "FORMULA",
    .help =
        "Initial data in x, with commas between variables; a comparison is 1 or 0. [the case's]"};
const cli_option cli_speed_option = {
    .name = "speed", .value = "A", .help = "The advection speed, of either sign. [the case's]"};
const cli_option cli_domain_option = {
    .name = "domain", .value = "A:B", .help = "The two ends of the domain. [the case's]"};
const cli_option cli_time_option = {
    .name = "time", .value = "T", .help = "The final time. [the case's]"};
const cli_option cli_parameters_option = {
    .name = "parameters",
    .value = "NAME=X,...",
    .help = "New values for the case's parameters, as height=0.5 for step. [the case's]"};
const cli_option cli_kappa_option = {
    .name = "kappa", .value = "X", .help = "The pressure of euler-wave is 10^X. [0]"};
const cli_option cli_boundary_option = {
    .name = "boundary", .value = "periodic|open", .help = "What happens at the ends. [the case's]"};
const cli_option cli_law_option = {
    .name = "law", .value = "NAME", .help = "advection, linear, burgers or euler. [the case's]"};
const cli_option cli_matrix_option = {
    .name = "matrix",
    .value = "ROWS",
    .help = "The A of the system u_t + A u_x = 0, as '0,1;1,0'. [the case's]"};
const cli_option cli_heat_ratio_option = {
    .name = "heat-ratio", .value = "X", .help = "The gas's ratio of specific heats. [1.4]"};
const cli_option cli_left_option = {
    .name = "left",
    .value = "STATE",
    .help =
        "The left state of a Riemann problem; for a gas, density,velocity,pressure. [the case's]"};
const cli_option cli_right_option = {
    .name = "right", .value = "STATE", .help = "The right state. [the case's]"};
const cli_option cli_position_option = {
    .name = "position", .value = "X", .help = "Where the two states meet. [the case's]"};
const cli_option cli_exact_option = {
    .name = "exact",
    .value = "FORMULA",
    .help = "The exact solution in x and t. [found from the law, where that can be done]"};
const cli_option cli_one_gamma_option = {.name = "gamma",
                                         .value = "X",
                                         .help = "The family's free parameter; to compare values, "
                                                 "repeat --method NAME:gamma=X. [its own value]"};
const cli_option cli_dt_over_h_option = {
    .name = "dt-over-h",
    .value = "X",
    .help = "The time step over the cell width, in place of --ratio. [the case's]"};
const cli_option cli_scheme_option = {
    .name = "scheme",
    .value = "dg|quinpi",
    .help = "Discontinuous Galerkin, or third-order finite volumes with dirk33. [dg]"};
const cli_option cli_limiter_option = {.name = "limiter",
                                       .value = "none|frozen|paper",
                                       .help =
                                           "frozen is the stable form of the paper's limiter. [the "
                                           "case's, else frozen for jumps and nonlinear laws]"};
const cli_option cli_delta_option = {
    .name = "delta",
    .value = "N",
    .help = "Cells flagged on each side of a troubled one. [the case's, else r/(2p+1) rounded]"};
const cli_option cli_bounds_option = {
    .name = "bounds",
    .help = "Keep a scalar solution within the range of its data; a gas always stays positive."};
const cli_option cli_viscosity_option = {
    .name = "viscosity",
    .value = "material|full",
    .help = "The speed in a gas's Rusanov flux, |v| or |v|+c. [the case's; full if explicit]"};
const cli_option cli_nonlinear_option = {
    .name = "nonlinear",
    .value = "direct|jfnk",
    .help = "Newton with exact block Jacobians, or Jacobian-free with GMRES. [direct]"};
const cli_option cli_newton_tolerance_option = {
    .name = "newton-tolerance",
    .value = "X",
    .help = "The relative residual at which Newton's method stops. [set by the solver]"};
const cli_option cli_gmres_tolerance_option = {
    .name = "gmres-tolerance",
    .value = "X",
    .help = "The relative residual at which GMRES stops. [1e-5]"};
const cli_option cli_gmres_iterations_option = {
    .name = "gmres-iterations",
    .value = "N",
    .help = "The most iterations in one GMRES solve. [100; 500 for a system]"};
const cli_option cli_variable_option = {
    .name = "variable",
    .value = "NAME",
    .help = "The variable whose error and range are reported. [the first]"};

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
