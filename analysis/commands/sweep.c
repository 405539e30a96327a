#include "analysis/commands/sweep.h"

#include "core/machine/parallel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Stability functions past this much memory are made again whenever they are needed. */
enum { KEPT_BYTES = 32 << 20, KEPT_BATCH = 512, MOST_KEPT = 256 * KEPT_BATCH };

static const double largest_wavenumber = 1e6;
static const double largest_step = 1e100;

/* A family may be explicit at one end of a grid, as dirk22 is at gamma = 0; that does not count. */
static dgw_status default_ratio(const dgw_sweep *sweep, const char **ratio, dgw_error *error)
{
    *ratio = "1";
    for (size_t end = 0; end < 2; end++) {
        dgw_tableau tableau;
        DGW_TRY(dgw_sweep_tableau(sweep, end * (sweep->gamma_count - 1), &tableau, error));
        *ratio = dgw_tableau_is_explicit(&tableau) ? *ratio : "15";
        dgw_tableau_free(&tableau);
    }
    return DGW_OK;
}

static dgw_status read_steps(dgw_sweep *sweep, dgw_error *error)
{
    const char *fallback = NULL;
    DGW_TRY(default_ratio(sweep, &fallback, error));
    DGW_TRY(dgw_options_exclusive(sweep->options, "ratio", "courant", error));
    sweep->steps_are_courant = dgw_option_given(sweep->options, "courant");
    const char *name = sweep->steps_are_courant ? "courant" : "ratio";
    DGW_TRY(dgw_option_grid(sweep->options, name, fallback, &sweep->steps, error));
    if (sweep->steps.min <= 0) {
        return DGW_REFUSE(error, "--%s must be above 0, not %g", name, sweep->steps.min);
    }
    if (sweep->steps.min < 1 / largest_step || sweep->steps.max > largest_step) {
        return DGW_REFUSE(error, "--%s must lie between %g and %g", name, 1 / largest_step,
                          largest_step);
    }
    return DGW_OK;
}

static dgw_status read_options(dgw_sweep *sweep, const char *default_wavenumbers, dgw_error *error)
{
    static const char *const phases[] = {"continuous", "paper", NULL};
    static const char *const norms[] = {"euclidean", "l2", NULL};
    const dgw_options *options = sweep->options;
    double flux = 1;
    int phase = DGW_PHASE_CONTINUOUS;
    int norm = DGW_NORM_EUCLIDEAN;
    DGW_TRY(dgw_option_degree(sweep->method, options, &sweep->degree, error));
    DGW_TRY(dgw_option_number(options, "flux", 0, 1, &flux, error));
    DGW_TRY(dgw_option_choice(options, "phase", phases, &phase, error));
    DGW_TRY(dgw_option_choice(options, "norm", norms, &norm, error));
    DGW_TRY(dgw_option_threads(options, &sweep->threads, error));
    sweep->phase = phase;
    sweep->norm = norm;
    dgw_stencil_dg(sweep->degree, flux, &sweep->stencil);
    DGW_TRY(
        dgw_option_grid(options, "wavenumber", default_wavenumbers, &sweep->wavenumbers, error));
    if (fmax(-sweep->wavenumbers.min, sweep->wavenumbers.max) > largest_wavenumber) {
        return DGW_REFUSE(error, "--wavenumber: |K| is above the limit of %g", largest_wavenumber);
    }
    DGW_TRY(dgw_option_grid(options, "gamma", NULL, &sweep->gammas, error));
    sweep->gamma_count = sweep->gammas.count ? sweep->gammas.count : 1;
    return read_steps(sweep, error);
}

static const dgw_wide *gamma_at(const dgw_sweep *sweep, size_t index, dgw_wide *value)
{
    if (sweep->gammas.count == 0) {
        return NULL;
    }
    *value = dgw_grid_wide_at(&sweep->gammas, index);
    return value;
}

dgw_status dgw_sweep_tableau(const dgw_sweep *sweep, size_t gamma, dgw_tableau *tableau,
                             dgw_error *error)
{
    dgw_wide value;
    return dgw_tableau_of(sweep->method, gamma_at(sweep, gamma, &value), tableau, error);
}

dgw_status dgw_sweep_borrow(const dgw_sweep *sweep, size_t gamma, dgw_factored_r **r,
                            dgw_error *error)
{
    if (gamma < sweep->kept_count) {
        *r = sweep->kept[gamma];
        return DGW_OK;
    }
    dgw_wide value;
    return dgw_factored_r_of(sweep->method, gamma_at(sweep, gamma, &value), r, error);
}

void dgw_sweep_return(const dgw_sweep *sweep, size_t gamma, dgw_factored_r *r)
{
    if (gamma >= sweep->kept_count) {
        free(r);
    }
}

static dgw_status keep_one(size_t index, void *data, dgw_error *error)
{
    const dgw_sweep *sweep = data;
    size_t gamma = sweep->kept_count + index;
    return dgw_sweep_borrow(sweep, gamma, &sweep->kept[gamma], error);
}

static size_t most_kept(const dgw_sweep *sweep)
{
    return sweep->gamma_count < MOST_KEPT ? sweep->gamma_count : MOST_KEPT;
}

static dgw_status keep_functions(dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    size_t most = most_kept(sweep);
    sweep->kept = calloc(most, sizeof(dgw_factored_r *));
    if (!sweep->kept) {
        return DGW_OUT_OF_MEMORY(error);
    }
    for (size_t bytes = 0; sweep->kept_count < most && bytes < KEPT_BYTES;) {
        size_t batch =
            most - sweep->kept_count < KEPT_BATCH ? most - sweep->kept_count : KEPT_BATCH;
        DGW_TRY(dgw_parallel_for(sweep->threads, batch, keep_one, sweep, error));
        for (; batch > 0; batch--) {
            bytes += sweep->kept[sweep->kept_count++]->bytes;
        }
        DGW_TRY(dgw_table_progress(table, 0, error));
    }
    return DGW_OK;
}

static dgw_status record_inputs(const dgw_sweep_job *job, const dgw_sweep *sweep, dgw_table *table,
                                dgw_error *error)
{
    dgw_table *inputs = NULL;
    DGW_TRY(dgw_table_add_part(table, "inputs", &inputs, error));
    dgw_cell cells[8] = {dgw_text("method", dgw_method_name(sweep->method)),
                         dgw_integer("degree", sweep->degree),
                         dgw_number("flux", sweep->stencil.flux),
                         dgw_integer("gamma_count", (long long)sweep->gamma_count)};
    size_t count = 4;
    if (strstr(job->options, "wavenumber")) {
        cells[count++] = dgw_integer("wavenumber_count", (long long)sweep->wavenumbers.count);
        cells[count++] = dgw_integer("ratio_count", (long long)sweep->steps.count);
    }
    if (strstr(job->options, "phase")) {
        cells[count++] =
            dgw_text("phase", sweep->phase == DGW_PHASE_PAPER ? "paper" : "continuous");
        cells[count++] = dgw_text("norm", sweep->norm == DGW_NORM_L2 ? "l2" : "euclidean");
    }
    return dgw_table_append(inputs, cells, count, error);
}

static dgw_status prepare_and_fill(const dgw_sweep_job *job, dgw_sweep *sweep, dgw_table *table,
                                   dgw_error *error)
{
    DGW_TRY(dgw_options_allow(sweep->options, job->options, error));
    DGW_TRY(read_options(sweep, job->wavenumbers, error));
    DGW_TRY(keep_functions(sweep, table, error));
    DGW_TRY(record_inputs(job, sweep, table, error));
    DGW_TRY(job->fill(sweep, table, error));
    return dgw_table_finish(table, error);
}

dgw_status dgw_sweep_run(const dgw_sweep_job *job, const dgw_method *method,
                         const dgw_options *options, dgw_table *table, dgw_error *error)
{
    if (!method || !table) {
        return DGW_REFUSE(error, "the %s is NULL", method ? "table" : "method");
    }
    dgw_table_clear(table);
    dgw_sweep sweep = {.method = method, .options = options};
    dgw_status status = prepare_and_fill(job, &sweep, table, error);
    for (size_t i = 0; sweep.kept && i < most_kept(&sweep); i++) {
        free(sweep.kept[i]);
    }
    free(sweep.kept);
    dgw_grid_free(&sweep.wavenumbers);
    dgw_grid_free(&sweep.gammas);
    dgw_grid_free(&sweep.steps);
    return status;
}

double dgw_sweep_ratio(const dgw_sweep *sweep, size_t step)
{
    return dgw_grid_at(&sweep->steps, step) *
           (sweep->steps_are_courant ? 2 * sweep->degree + 1 : 1);
}

double dgw_sweep_courant(const dgw_sweep *sweep, size_t step)
{
    return dgw_grid_at(&sweep->steps, step) /
           (sweep->steps_are_courant ? 1 : 2 * sweep->degree + 1);
}

dgw_status dgw_sweep_each_step(const dgw_sweep *sweep, dgw_sweep_visitor *visit, void *data,
                               dgw_error *error)
{
    for (size_t gamma = 0; gamma < sweep->gamma_count; gamma++) {
        dgw_factored_r *r = NULL;
        dgw_status status = dgw_sweep_borrow(sweep, gamma, &r, error);
        for (size_t step = 0; status == DGW_OK && step < sweep->steps.count; step++) {
            dgw_sweep_point point = {r, gamma, dgw_sweep_ratio(sweep, step),
                                     dgw_sweep_courant(sweep, step)};
            status = visit(&point, data, error);
        }
        dgw_sweep_return(sweep, gamma, r);
        DGW_TRY(status);
    }
    return DGW_OK;
}

dgw_status dgw_sweep_warn_crowded(dgw_table *table, dgw_error *error)
{
    return dgw_table_warn(table, error,
                          "at the smallest K a second mode all but coincides with the physical "
                          "one, so values that depend on its energy have fewer than 8 digits");
}
