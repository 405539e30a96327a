/* What the two forms of scan share: the spectra of a run of wavenumbers. */
#ifndef DGW_ANALYSIS_SCAN_H
#define DGW_ANALYSIS_SCAN_H

#include "analysis/commands/sweep.h"
#include "analysis/step/kernel/kernel.h"

enum { DGW_SCAN_WAVENUMBERS = 16 * DGW_LANES };

typedef struct {
    const dgw_sweep *sweep;
    dgw_kernel kernel;
    size_t first; /* in the grid of K */
    size_t count;
    double wavenumber[DGW_SCAN_WAVENUMBERS];
    bool crowded[DGW_SCAN_WAVENUMBERS];
    dgw_mode modes[]; /* count x stencil size */
} dgw_scan_spectra;

/* Diagonalises up to `most` wavenumbers from `first` on, in parallel. */
dgw_status dgw_scan_load(dgw_scan_spectra *spectra, size_t first, size_t most, dgw_table *table,
                         dgw_error *error);
void dgw_scan_add_lane(const dgw_scan_spectra *spectra, size_t index, double courant,
                       dgw_waves *waves);

dgw_status dgw_scan_rows(dgw_scan_spectra *spectra, dgw_table *table, dgw_error *error);
dgw_status dgw_scan_reduce(dgw_scan_spectra *spectra, dgw_table *table, dgw_error *error);

static inline size_t dgw_least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t dgw_pieces(size_t count, size_t piece)
{
    return (count + piece - 1) / piece;
}

#endif
