#include "analysis/commands/sweep.h"
#include "analysis/step/stable_step.h"
#include "analysis/time/properties/linear_stability.h"
#include "dgwave/analysis.h"

#include <math.h>
#include <stdlib.h>

/* Judged to the digits given, so that an A-stable method printed with 7 digits has no limit. */
static dgw_status find_limit(const dgw_tableau *tableau, const dgw_sampled_spectrum *samples,
                             double tolerance, dgw_step_limit *limit, dgw_error *error)
{
    dgw_stability_function function;
    bool a_stable = false;
    DGW_TRY(dgw_settled_function_of(tableau, &function, NULL, error));
    DGW_TRY(dgw_is_a_stable(&function, &a_stable, error));
    if (a_stable) {
        *limit = (dgw_step_limit){INFINITY, NAN, false};
        return DGW_OK;
    }
    dgw_factored_r *r = NULL;
    DGW_TRY(dgw_factored_r_new(&function, &r, error));
    dgw_status status = dgw_step_limit_of(samples, r, tolerance, limit, error);
    free(r);
    return status;
}

static dgw_status add_row(const dgw_sweep *sweep, size_t index, const dgw_sampled_spectrum *samples,
                          double tolerance, dgw_table *table, dgw_error *error)
{
    dgw_tableau tableau;
    DGW_TRY(dgw_sweep_tableau(sweep, index, &tableau, error));
    dgw_step_limit limit = {0};
    dgw_status status = find_limit(&tableau, samples, tolerance, &limit, error);
    double gamma = tableau.gamma;
    dgw_tableau_free(&tableau);
    DGW_TRY(status);
    const char *name = dgw_method_name(sweep->method);
    if (limit.weak) {
        DGW_TRY(dgw_table_warn(
            table, error,
            "%s with degree %d is weakly unstable: long waves grow at every step size. "
            "courant_max keeps the growth per step below --tolerance, %g",
            name, sweep->degree, tolerance));
    }
    DGW_TRY(DGW_TABLE_ROW(
        table, error, dgw_text("method", name), dgw_integer("degree", sweep->degree),
        dgw_number("flux", sweep->stencil.flux), dgw_optional("gamma", gamma),
        dgw_number("courant_max", limit.courant),
        dgw_number("r_max", limit.courant * (2 * sweep->degree + 1)),
        dgw_optional("k_limit", limit.wavenumber), dgw_boolean("weakly_unstable", limit.weak),
        dgw_number("tolerance", tolerance)));
    return dgw_table_progress(table, (double)(index + 1) / (double)sweep->gamma_count, error);
}

static dgw_status fill(const dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    double tolerance = DGW_DEFAULT_GROWTH;
    DGW_TRY(dgw_option_number(sweep->options, "tolerance", 0, 1, &tolerance, error));
    dgw_sampled_spectrum *samples = NULL;
    dgw_status status = dgw_sampled_spectrum_new(&sweep->stencil, &samples, error);
    for (size_t index = 0; status == DGW_OK && index < sweep->gamma_count; index++) {
        status = add_row(sweep, index, samples, tolerance, table, error);
    }
    free(samples);
    return status;
}

dgw_status dgw_cfl(const dgw_method *method, const dgw_options *options, dgw_table *table,
                   dgw_error *error)
{
    static const dgw_sweep_job job = {"gamma degree flux tolerance threads", NULL, fill};
    return dgw_sweep_run(&job, method, options, table, error);
}
