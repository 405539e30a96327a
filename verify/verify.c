#include "verify/verify.h"

#include <math.h>

double dgw_verify_rounding(int degree, double courant)
{
    double stiffness = courant * (degree + 1) * (degree + 1);
    return fmax(1e-11, 1e-13 * stiffness);
}

static dgw_status fill_matrices(dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    return dgw_verify_matrices(sweep, sweep->method, table, error);
}

dgw_status dgw_verify(const dgw_case *problem, const dgw_method *method, const dgw_options *options,
                      dgw_table *table, dgw_error *error)
{
    DGW_REQUIRE(method, error);
    DGW_REQUIRE(table, error);
    if (problem) {
        return dgw_verify_profile(problem, method, method, options, table, error);
    }
    static const dgw_sweep_job job = {
        .command = "verify", .fill = fill_matrices, .names_instability = true};
    return dgw_sweep_run(&job, method, options, table, error);
}
