/* One row for each (K, gamma, r), made tile by tile. A tile is a run of whole K if they fit, else
 * a run of whole gamma at one K, else a run of r. Lanes hold its (K, r) pairs. */
#include "analysis/commands/scan.h"
#include "core/machine/parallel.h"

#include <math.h>

enum { TILE_ROWS = 1 << 16, GAMMAS_PER_TASK = 64 };
enum { WAVENUMBER, GAMMA, RATIO, DISS, DISP, RADIUS, COLUMNS };

typedef struct {
    const dgw_scan_spectra *spectra;
    size_t first_gamma;
    size_t gammas;
    size_t first_step;
    size_t steps;
    size_t lane_blocks;
    double *column[COLUMNS];
} tile;

static dgw_status fill_block(size_t task, void *data, dgw_error *error)
{
    const tile *t = data;
    const dgw_sweep *sweep = t->spectra->sweep;
    size_t first_lane = task % t->lane_blocks * DGW_LANES;
    size_t lanes = dgw_least(DGW_LANES, t->spectra->count * t->steps - first_lane);
    _Alignas(64) dgw_waves waves;
    size_t first_row[DGW_LANES];
    double ratio[DGW_LANES];
    waves.count = 0;
    for (size_t lane = 0; lane < lanes; lane++) {
        size_t k = (first_lane + lane) / t->steps;
        size_t step = (first_lane + lane) % t->steps;
        dgw_scan_add_lane(t->spectra, k, dgw_sweep_courant(sweep, t->first_step + step), &waves);
        ratio[lane] = dgw_sweep_ratio(sweep, t->first_step + step);
        first_row[lane] = k * t->gammas * t->steps + step;
    }
    size_t first = task / t->lane_blocks * GAMMAS_PER_TASK;
    for (size_t gamma = first; gamma < dgw_least(first + GAMMAS_PER_TASK, t->gammas); gamma++) {
        dgw_factored_r *r = NULL;
        DGW_TRY(dgw_sweep_borrow(sweep, t->first_gamma + gamma, &r, error));
        _Alignas(64) dgw_measures measures;
        t->spectra->kernel.measure(r, &waves, 1, sweep->phase, &measures);
        for (size_t lane = 0; lane < lanes; lane++) {
            size_t row = first_row[lane] + gamma * t->steps;
            t->column[WAVENUMBER][row] = waves.wavenumber[lane];
            t->column[GAMMA][row] = r->gamma;
            t->column[RATIO][row] = ratio[lane];
            t->column[DISS][row] = measures.diss[lane];
            t->column[DISP][row] = measures.disp[lane];
            t->column[RADIUS][row] = sqrt(measures.radius2[lane]);
        }
        dgw_sweep_return(sweep, t->first_gamma + gamma, r);
    }
    return DGW_OK;
}

dgw_status dgw_scan_rows(dgw_scan_spectra *spectra, dgw_table *table, dgw_error *error)
{
    const dgw_sweep *sweep = spectra->sweep;
    const dgw_cell columns[COLUMNS] = {dgw_number("K", 0),      dgw_optional("gamma", 0),
                                       dgw_number("r", 0),      dgw_number("m_diss", 0),
                                       dgw_number("m_disp", 0), dgw_number("spectral_radius", 0)};
    DGW_TRY(dgw_table_define(table, columns, COLUMNS, error));
    size_t steps = dgw_least(sweep->steps.count, TILE_ROWS);
    size_t gammas = dgw_least(sweep->gamma_count, TILE_ROWS / steps);
    size_t per_k = sweep->gamma_count * sweep->steps.count;
    size_t wavenumbers =
        per_k > 0 && per_k <= TILE_ROWS ? dgw_least(DGW_SCAN_WAVENUMBERS, TILE_ROWS / per_k) : 1;
    double total = (double)sweep->wavenumbers.count * (double)per_k;
    double done = 0;
    for (size_t k = 0; k < sweep->wavenumbers.count; k += wavenumbers) {
        DGW_TRY(dgw_scan_load(spectra, k, wavenumbers, table, error));
        tile t = {.spectra = spectra};
        for (; t.first_gamma < sweep->gamma_count; t.first_gamma += gammas) {
            t.gammas = dgw_least(gammas, sweep->gamma_count - t.first_gamma);
            for (t.first_step = 0; t.first_step < sweep->steps.count; t.first_step += steps) {
                t.steps = dgw_least(steps, sweep->steps.count - t.first_step);
                t.lane_blocks = dgw_pieces(spectra->count * t.steps, DGW_LANES);
                size_t rows = spectra->count * t.gammas * t.steps;
                size_t tasks = t.lane_blocks * dgw_pieces(t.gammas, GAMMAS_PER_TASK);
                DGW_TRY(dgw_table_extend(table, rows, t.column, error));
                DGW_TRY(dgw_parallel_for(sweep->threads, tasks, fill_block, &t, error));
                done += (double)rows;
                DGW_TRY(dgw_table_progress(table, done / total, error));
            }
        }
    }
    return DGW_OK;
}
