/* The tables with one row for each mode: `modes` and `stability`. */
#include "analysis/commands/region.h"
#include "analysis/commands/sweep.h"
#include "analysis/step/branches.h"
#include "analysis/step/stable_step.h"
#include "dgwave/analysis.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const dgw_sweep *sweep;
    dgw_table *table;
    dgw_spectrum spectrum;
} mode_rows;

static dgw_frequency frequency(const mode_rows *rows, const dgw_sweep_point *point, int l)
{
    return dgw_frequency_of(point->r, &rows->spectrum.mode[l], rows->spectrum.wavenumber,
                            point->courant, rows->sweep->phase);
}

static dgw_status add_mode_rows(const dgw_sweep_point *point, void *data, dgw_error *error)
{
    const mode_rows *rows = data;
    for (int l = 0; l < rows->spectrum.size; l++) {
        const dgw_mode *mode = &rows->spectrum.mode[l];
        dgw_frequency f = frequency(rows, point, l);
        double group_velocity = -cimag(dgw_log_slope(point->r, f.z) * mode->slope);
        DGW_TRY(DGW_TABLE_ROW(
            rows->table, error, dgw_number("K", rows->spectrum.wavenumber), dgw_integer("mode", l),
            dgw_number("lambda_re", creal(f.lambda)), dgw_number("lambda_im", cimag(f.lambda)),
            dgw_number("omega_re", f.omega_re), dgw_number("omega_im", f.omega_im),
            dgw_number("energy", mode->energy), dgw_number("dispersion_error", f.dispersion_error),
            dgw_optional("group_velocity", group_velocity), dgw_optional("gamma", point->r->gamma),
            dgw_number("r", point->ratio)));
    }
    return DGW_OK;
}

static dgw_status add_stability_rows(const dgw_sweep_point *point, void *data, dgw_error *error)
{
    const mode_rows *rows = data;
    for (int l = 0; l < rows->spectrum.size; l++) {
        double complex z = point->courant * rows->spectrum.mode[l].eigenvalue;
        double growth = dgw_log_modulus(point->r, z);
        DGW_TRY(
            DGW_TABLE_ROW(rows->table, error, dgw_number("K", rows->spectrum.wavenumber),
                          dgw_integer("mode", l), dgw_number("z_re", creal(z)),
                          dgw_number("z_im", cimag(z)), dgw_number("amplification", exp(growth)),
                          dgw_boolean("stable", growth <= DGW_DEFAULT_GROWTH),
                          dgw_optional("gamma", point->r->gamma), dgw_number("r", point->ratio)));
    }
    return DGW_OK;
}

static dgw_status visit_wavenumber(mode_rows *rows, const dgw_branches *branches, size_t index,
                                   dgw_sweep_visitor *add_rows, dgw_error *error)
{
    const dgw_sweep *sweep = rows->sweep;
    DGW_TRY(dgw_spectrum_at(&sweep->stencil, dgw_grid_at(&sweep->wavenumbers, index), sweep->norm,
                            &rows->spectrum, error));
    DGW_TRY(dgw_spectrum_slopes(&sweep->stencil, &rows->spectrum, error));
    if (rows->spectrum.crowded) {
        DGW_TRY(dgw_sweep_warn_crowded(rows->table, error));
    }
    dgw_branches_sort(branches, &rows->spectrum);
    DGW_TRY(dgw_sweep_each_step(sweep, add_rows, rows, error));
    return dgw_table_progress(rows->table, (double)(index + 1) / (double)sweep->wavenumbers.count,
                              error);
}

static dgw_status fill(const dgw_sweep *sweep, dgw_sweep_visitor *add_rows, dgw_table *table,
                       dgw_error *error)
{
    dgw_branches *branches = NULL;
    dgw_status status = dgw_branches_new(&sweep->stencil, &branches, error);
    mode_rows rows = {.sweep = sweep, .table = table};
    for (size_t i = 0; status == DGW_OK && i < sweep->wavenumbers.count; i++) {
        status = visit_wavenumber(&rows, branches, i, add_rows, error);
    }
    free(branches);
    return status;
}

static dgw_status fill_modes(const dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    return fill(sweep, add_mode_rows, table, error);
}

static dgw_status fill_stability(const dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    if (dgw_option_given(sweep->options, "real") || dgw_option_given(sweep->options, "imaginary")) {
        return dgw_region_fill(sweep, table, error);
    }
    return fill(sweep, add_stability_rows, table, error);
}

dgw_status dgw_modes(const dgw_method *method, const dgw_options *options, dgw_table *table,
                     dgw_error *error)
{
    static const dgw_sweep_job job = {
        "gamma degree flux ratio courant wavenumber phase norm threads", "0:pi:201", fill_modes};
    return dgw_sweep_run(&job, method, options, table, error);
}

dgw_status dgw_stability(const dgw_method *method, const dgw_options *options, dgw_table *table,
                         dgw_error *error)
{
    static const dgw_sweep_job job = {
        "gamma degree flux ratio courant wavenumber threads real imaginary", "0:pi:201",
        fill_stability};
    return dgw_sweep_run(&job, method, options, table, error);
}
