/* With Z = C S, the stage slopes solve F_i = Z (I + sum_j a_ij F_j), and M = I + sum_i b_i F_i. */
#include "analysis/step/amplification.h"

#include "support/fail.h"

#include <lapacke.h>
#include <stdlib.h>

typedef struct {
    const dgw_tableau *tableau;
    size_t n;
    size_t rows;           /* stages x n */
    double complex *z;     /* n x n */
    double complex *slope; /* rows x n: the F_i, stacked */
    double complex *system;
    lapack_int *pivots;
} stage_work;

static double entry(const dgw_tableau *tableau, size_t i, size_t j)
{
    return tableau->a[i * (size_t)tableau->stages + j];
}

/* out = I + sum over the first `count` stages of weights_j F_j */
static void combine(const stage_work *work, const double *weights, size_t count,
                    double complex *out)
{
    for (size_t column = 0; column < work->n; column++) {
        for (size_t row = 0; row < work->n; row++) {
            double complex sum = row == column;
            for (size_t j = 0; j < count; j++) {
                sum += weights[j] * work->slope[j * work->n + row + column * work->rows];
            }
            out[row + column * work->n] = sum;
        }
    }
}

/* Solves the stages first ... first + count - 1 together. */
static bool solve_stages(const stage_work *work, size_t first, size_t count)
{
    size_t n = work->n;
    size_t size = count * n;
    double complex known[DGW_MAX_MODES * DGW_MAX_MODES];
    for (size_t i = first; i < first + count; i++) {
        combine(work, work->tableau->a + i * (size_t)work->tableau->stages, first, known);
        for (size_t at = 0; at < n * n; at++) {
            double complex sum = 0;
            for (size_t k = 0; k < n; k++) {
                sum += work->z[at % n + k * n] * known[k + at / n * n];
            }
            work->slope[i * n + at % n + at / n * work->rows] = sum;
        }
    }
    for (size_t column = 0; column < size; column++) {
        for (size_t row = 0; row < size; row++) {
            double a = entry(work->tableau, first + row / n, first + column / n);
            work->system[row + column * size] =
                (row == column) - a * work->z[row % n + column % n * n];
        }
    }
    return LAPACKE_zgesv_work(LAPACK_COL_MAJOR, (int)size, (int)n, work->system, (int)size,
                              work->pivots, work->slope + first * n, (int)work->rows) == 0;
}

dgw_status dgw_amplification_matrix(const dgw_stencil *stencil, const dgw_tableau *tableau,
                                    double wavenumber, double courant, double complex *matrix,
                                    dgw_error *error)
{
    size_t n = (size_t)stencil->size;
    size_t stages = (size_t)tableau->stages;

    size_t together = dgw_tableau_is_triangular(tableau) ? 1 : stages;
    double complex z[DGW_MAX_MODES * DGW_MAX_MODES];
    dgw_stencil_symbol(stencil, wavenumber, z);
    stage_work work = {.tableau = tableau,
                       .n = n,
                       .rows = stages * n,
                       .z = z,
                       .slope = calloc(stages * n * n, sizeof *work.slope),
                       .system = calloc(together * n * together * n, sizeof *work.system),
                       .pivots = calloc(together * n, sizeof *work.pivots)};
    for (size_t at = 0; at < n * n; at++) {
        z[at] *= courant;
    }
    dgw_status status =
        work.slope && work.system && work.pivots ? DGW_OK : DGW_OUT_OF_MEMORY(error);
    for (size_t first = 0; status == DGW_OK && first < stages; first += together) {
        if (!solve_stages(&work, first, together)) {
            status = DGW_FAIL(error, "stage %zu is singular at K = %g, C = %g", first + 1,
                              wavenumber, courant);
        }
    }
    if (status == DGW_OK) {
        combine(&work, tableau->b, stages, matrix);
    }
    free(work.slope);
    free(work.system);
    free(work.pivots);
    return status;
}
