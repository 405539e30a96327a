#include "analysis/commands/scan.h"

#include "core/machine/parallel.h"
#include "dgwave/analysis.h"

#include <stdlib.h>
#include <string.h>

enum { WAVENUMBERS_PER_TASK = 32 };

static dgw_status diagonalise_some(size_t task, void *data, dgw_error *error)
{
    dgw_scan_spectra *spectra = data;
    const dgw_sweep *sweep = spectra->sweep;
    size_t size = (size_t)sweep->stencil.size;
    size_t end = dgw_least((task + 1) * WAVENUMBERS_PER_TASK, spectra->count);
    for (size_t i = task * WAVENUMBERS_PER_TASK; i < end; i++) {
        dgw_spectrum spectrum;
        spectra->wavenumber[i] = dgw_grid_at(&sweep->wavenumbers, spectra->first + i);
        DGW_TRY(dgw_spectrum_at(&sweep->stencil, spectra->wavenumber[i], sweep->norm, &spectrum,
                                error));
        memcpy(spectra->modes + i * size, spectrum.mode, size * sizeof *spectrum.mode);
        spectra->crowded[i] = spectrum.crowded;
    }
    return DGW_OK;
}

dgw_status dgw_scan_load(dgw_scan_spectra *spectra, size_t first, size_t most, dgw_table *table,
                         dgw_error *error)
{
    size_t count = dgw_least(most, spectra->sweep->wavenumbers.count - first);
    if (spectra->first == first && spectra->count == count) {
        return DGW_OK;
    }
    spectra->first = first;
    spectra->count = count;
    DGW_TRY(dgw_parallel_for(spectra->sweep->threads, dgw_pieces(count, WAVENUMBERS_PER_TASK),
                             diagonalise_some, spectra, error));
    return memchr(spectra->crowded, true, count) ? dgw_sweep_warn_crowded(table, error) : DGW_OK;
}

void dgw_scan_add_lane(const dgw_scan_spectra *spectra, size_t index, double courant,
                       dgw_waves *waves)
{
    int size = spectra->sweep->stencil.size;
    dgw_waves_add(waves, spectra->wavenumber[index], spectra->modes + index * size, size, courant);
}

static dgw_status fill(const dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    bool reduce = false;
    dgw_kernel kernel;
    DGW_TRY(dgw_option_flag(sweep->options, "reduce", &reduce, error));
    DGW_TRY(dgw_option_kernel(sweep->options, &kernel, error));
    dgw_scan_spectra *spectra =
        malloc(sizeof *spectra + sizeof(dgw_mode) * DGW_SCAN_WAVENUMBERS * sweep->stencil.size);
    if (!spectra) {
        return DGW_OUT_OF_MEMORY(error);
    }
    *spectra = (dgw_scan_spectra){.sweep = sweep, .kernel = kernel};
    dgw_status status = (reduce ? dgw_scan_reduce : dgw_scan_rows)(spectra, table, error);
    free(spectra);
    return status;
}

dgw_status dgw_scan(const dgw_method *method, const dgw_options *options, dgw_table *table,
                    dgw_error *error)
{
    static const dgw_sweep_job job = {
        "gamma degree flux ratio courant wavenumber phase norm threads reduce vector", "0:pi:201",
        fill};
    return dgw_sweep_run(&job, method, options, table, error);
}
