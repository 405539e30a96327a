#include "analysis/commands/sweep.h"
#include "analysis/step/amplification.h"
#include "dgwave/analysis.h"

#include <math.h>

typedef struct {
    const dgw_sweep *sweep;
    dgw_table *table;
    double wavenumber; /* NaN, like gamma and r, where a matrix does not depend on it */
} matrix_rows;

static dgw_status add_matrix(const matrix_rows *rows, const char *name,
                             const double complex *matrix, double gamma, double ratio,
                             dgw_error *error)
{
    int n = rows->sweep->stencil.size;
    for (int row = 0; row < n; row++) {
        for (int col = 0; col < n; col++) {
            double complex entry = matrix[row + col * n];
            DGW_TRY(DGW_TABLE_ROW(rows->table, error, dgw_text("matrix", name),
                                  dgw_integer("row", row), dgw_integer("col", col),
                                  dgw_number("re", creal(entry)), dgw_number("im", cimag(entry)),
                                  dgw_optional("K", rows->wavenumber), dgw_optional("gamma", gamma),
                                  dgw_optional("r", ratio)));
        }
    }
    return DGW_OK;
}

static dgw_status add_amplification(const dgw_sweep_point *point, void *data, dgw_error *error)
{
    const matrix_rows *rows = data;
    double complex matrix[DGW_MAX_MODES * DGW_MAX_MODES];
    dgw_tableau tableau;
    DGW_TRY(dgw_sweep_tableau(rows->sweep, point->gamma_index, &tableau, error));
    dgw_status status = dgw_amplification_matrix(&rows->sweep->stencil, &tableau, rows->wavenumber,
                                                 point->courant, matrix, error);
    dgw_tableau_free(&tableau);
    DGW_TRY(status);
    return add_matrix(rows, "M", matrix, point->r->gamma, point->ratio, error);
}

static dgw_status fill(const dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    static const char *const block_names[] = {"D-", "D", "D+"};
    matrix_rows rows = {sweep, table, NAN};
    double complex matrix[DGW_MAX_MODES * DGW_MAX_MODES] = {0};
    int n = sweep->stencil.size;
    for (int block = 0; block < 3; block++) {
        for (int at = 0; at < n * n; at++) {
            matrix[at] = sweep->stencil.block[block][at % n][at / n];
        }
        DGW_TRY(add_matrix(&rows, block_names[block], matrix, NAN, NAN, error));
    }
    for (size_t i = 0; i < sweep->wavenumbers.count; i++) {
        rows.wavenumber = dgw_grid_at(&sweep->wavenumbers, i);
        dgw_stencil_symbol(&sweep->stencil, rows.wavenumber, matrix);
        DGW_TRY(add_matrix(&rows, "S", matrix, NAN, NAN, error));
        DGW_TRY(dgw_sweep_each_step(sweep, add_amplification, &rows, error));
        DGW_TRY(
            dgw_table_progress(table, (double)(i + 1) / (double)sweep->wavenumbers.count, error));
    }
    return DGW_OK;
}

dgw_status dgw_matrices(const dgw_method *method, const dgw_options *options, dgw_table *table,
                        dgw_error *error)
{
    static const dgw_sweep_job job = {"gamma degree flux ratio courant wavenumber threads", "pi/2",
                                      fill};
    return dgw_sweep_run(&job, method, options, table, error);
}
