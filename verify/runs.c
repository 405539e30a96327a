/* dgw_solve and dgw_converge: the solver runs, and the analysis says whether its step is stable. */
#include "dgwave/analysis.h"
#include "solver/run/run.h"

#include <math.h>

/* The fastest wave sets the limit. With the material viscosity that is a sound wave, damped only as
 * much as the flow is fast. */
static double fastest_wave_flux(const dgw_plan *plan)
{
    if (plan->problem.law.kind != DGW_LAW_EULER || plan->scheme.viscosity == DGW_VISCOSITY_FULL) {
        return plan->scheme.flux;
    }
    double flow = fmax(fabs(plan->survey.min[DGW_VELOCITY]), fabs(plan->survey.max[DGW_VELOCITY]));
    return plan->scheme.flux * flow / plan->speed;
}

static dgw_status describe_scheme(const dgw_options *given, const dgw_plan *plan,
                                  dgw_options *scheme, dgw_error *error)
{
    double degree = plan->scheme.degree;
    double flux = fastest_wave_flux(plan);
    DGW_TRY(dgw_options_set(scheme, "gamma", dgw_option_text(given, "gamma"), error));
    DGW_TRY(dgw_options_set_numbers(scheme, "degree", &degree, 1, error));
    return dgw_options_set_numbers(scheme, "flux", &flux, 1, error);
}

static dgw_status find_limit(const dgw_method *method, const dgw_options *given,
                             const dgw_plan *plan, double *ratio, dgw_error *error)
{
    *ratio = NAN;
    if (plan->quinpi || plan->linear) {
        return DGW_OK;
    }
    dgw_options *scheme = NULL;
    dgw_table *limits = NULL;
    DGW_TRY(dgw_options_new(&scheme, error));
    dgw_status status = dgw_table_new(&limits, error);
    if (status == DGW_OK) {
        status = describe_scheme(given, plan, scheme, error);
    }
    if (status == DGW_OK) {
        status = dgw_cfl(method, scheme, limits, error);
    }
    if (status == DGW_OK) {
        *ratio = dgw_table_numbers(limits, "r_max")[0];
    }
    dgw_table_free(limits);
    dgw_options_free(scheme);
    return status;
}

dgw_status dgw_solve(const dgw_case *problem, const dgw_method *method, const dgw_options *options,
                     dgw_table *table, dgw_error *error)
{
    DGW_REQUIRE(problem, error);
    DGW_REQUIRE(method, error);
    DGW_REQUIRE(table, error);
    return dgw_run_solve(problem, method, options, find_limit, table, error);
}

dgw_status dgw_converge(const dgw_case *problem, const dgw_method *method,
                        const dgw_options *options, dgw_table *table, dgw_error *error)
{
    DGW_REQUIRE(problem, error);
    DGW_REQUIRE(method, error);
    DGW_REQUIRE(table, error);
    return dgw_run_converge(problem, method, options, find_limit, table, error);
}
