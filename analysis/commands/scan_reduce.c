/* One row for each (gamma, r), with means over K. Lanes hold wavenumbers. Each row is summed by
 * one thread in the order of K, so the threads cannot change it. */
#include "analysis/commands/scan.h"
#include "core/machine/parallel.h"

#include <math.h>
#include <stdlib.h>

enum { TILE_ROWS = 1 << 17, ROWS_PER_TASK = 64, ROWS_PER_REPORT = 1 << 14 };
enum { GAMMA, RATIO, DISS, DISP, RADIUS, COLUMNS };

typedef struct {
    dgw_scan_spectra *spectra;
    dgw_waves *waves;
    size_t first_row; /* of the whole result */
    size_t rows;
    size_t first_task;
    double *column[COLUMNS];
} tile;

static void add_to_row(const tile *t, const dgw_factored_r *r, size_t row, size_t step)
{
    const dgw_sweep *sweep = t->spectra->sweep;
    double courant = dgw_sweep_courant(sweep, step);
    if (t->spectra->first == 0) {
        t->column[GAMMA][row] = r->gamma;
        t->column[RATIO][row] = dgw_sweep_ratio(sweep, step);
        t->column[DISS][row] = t->column[DISP][row] = t->column[RADIUS][row] = 0;
    }
    for (size_t block = 0; block * DGW_LANES < t->spectra->count; block++) {
        _Alignas(64) dgw_measures measures;
        t->spectra->kernel.measure(r, &t->waves[block], courant, sweep->phase, &measures);
        t->column[DISS][row] += measures.sum_abs_diss;
        t->column[DISP][row] += measures.sum_disp;
        t->column[RADIUS][row] = fmax(t->column[RADIUS][row], measures.max_radius);
    }
}

static dgw_status add_to_rows(size_t task, void *data, dgw_error *error)
{
    const tile *t = data;
    const dgw_sweep *sweep = t->spectra->sweep;
    size_t row = (t->first_task + task) * ROWS_PER_TASK;
    size_t end = dgw_least(row + ROWS_PER_TASK, t->rows);
    while (row < end) {
        size_t gamma = (t->first_row + row) / sweep->steps.count;
        size_t step = (t->first_row + row) % sweep->steps.count;
        dgw_factored_r *r = NULL;
        DGW_TRY(dgw_sweep_borrow(sweep, gamma, &r, error));
        for (; row < end && step < sweep->steps.count; row++, step++) {
            add_to_row(t, r, row, step);
        }
        dgw_sweep_return(sweep, gamma, r);
    }
    return DGW_OK;
}

static dgw_status fill_tile(tile *t, double total_rows, dgw_table *table, dgw_error *error)
{
    const dgw_sweep *sweep = t->spectra->sweep;
    double wavenumbers = (double)sweep->wavenumbers.count;
    DGW_TRY(dgw_table_extend(table, t->rows, t->column, error));
    for (size_t k = 0; k < sweep->wavenumbers.count; k += DGW_SCAN_WAVENUMBERS) {
        DGW_TRY(dgw_scan_load(t->spectra, k, DGW_SCAN_WAVENUMBERS, table, error));
        for (size_t i = 0; i < t->spectra->count; i++) {
            t->waves[i / DGW_LANES].count = (int)(i % DGW_LANES);
            dgw_scan_add_lane(t->spectra, i, 1, &t->waves[i / DGW_LANES]);
        }
        for (size_t row = 0; row < t->rows; row += ROWS_PER_REPORT) {
            size_t rows = dgw_least(ROWS_PER_REPORT, t->rows - row);
            t->first_task = row / ROWS_PER_TASK;
            DGW_TRY(dgw_parallel_for(sweep->threads, dgw_pieces(rows, ROWS_PER_TASK), add_to_rows,
                                     t, error));
            double points = (double)(k * t->rows + t->spectra->count * (row + rows));
            DGW_TRY(dgw_table_progress(
                table, ((double)t->first_row + points / wavenumbers) / total_rows, error));
        }
    }
    for (size_t row = 0; row < t->rows; row++) {
        t->column[DISS][row] /= wavenumbers;
        t->column[DISP][row] /= wavenumbers;
    }
    return DGW_OK;
}

dgw_status dgw_scan_reduce(dgw_scan_spectra *spectra, dgw_table *table, dgw_error *error)
{
    const dgw_cell columns[COLUMNS] = {dgw_optional("gamma", 0), dgw_number("r", 0),
                                       dgw_number("mean_abs_diss", 0), dgw_number("mean_disp", 0),
                                       dgw_number("spectral_radius", 0)};
    DGW_TRY(dgw_table_define(table, columns, COLUMNS, error));
    tile t = {.spectra = spectra,
              .waves = aligned_alloc(64, sizeof *t.waves * (DGW_SCAN_WAVENUMBERS / DGW_LANES))};
    dgw_status status = t.waves ? DGW_OK : DGW_OUT_OF_MEMORY(error);
    size_t total = spectra->sweep->gamma_count * spectra->sweep->steps.count;
    for (; status == DGW_OK && t.first_row < total; t.first_row += TILE_ROWS) {
        t.rows = dgw_least(TILE_ROWS, total - t.first_row);
        status = fill_tile(&t, (double)total, table, error);
    }
    free(t.waves);
    return status;
}
