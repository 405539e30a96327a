#include "verify/measure.h"

#include "core/numbers/legendre.h"
#include "support/fail.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ENTRIES = DGW_MAX_MOMENTS * DGW_MAX_MOMENTS, NODES = DGW_MAX_MOMENTS + 3 };

double complex *dgw_roots_of_unity(size_t count)
{
    double complex *turns = malloc(count * sizeof *turns);
    for (size_t j = 0; turns && j < count; j++) {
        turns[j] = cexp(2 * M_PI * (double)j / (double)count * I);
    }
    return turns;
}

dgw_status dgw_rig_init(dgw_rig *rig, const dgw_tableau *tableau, int degree, double flux,
                        size_t cells, dgw_error *error)
{
    size_t moments = (size_t)degree + 1;
    *rig = (dgw_rig){.cells = cells,
                     .moments = moments,
                     .turns = dgw_roots_of_unity(cells),
                     .u = malloc(cells * moments * sizeof(double))};
    if (!rig->turns || !rig->u) {
        return DGW_OUT_OF_MEMORY(error);
    }
    dgw_scheme scheme = {.law = {.kind = DGW_LAW_LINEAR, .variables = 1, .matrix = {1}},
                         .tableau = tableau,
                         .degree = degree,
                         .cells = cells,
                         .width = 1,
                         .periodic = true,
                         .flux = flux};
    return dgw_stepper_new(&scheme, &rig->stepper, error);
}

void dgw_rig_free(dgw_rig *rig)
{
    dgw_stepper_free(rig->stepper);
    free(rig->turns);
    free(rig->u);
}

/* Steps the real or the imaginary part of exp(iKj) in one moment, and adds what comes out at the
 * same K to `column`. */
static dgw_status step_part(dgw_rig *rig, size_t k, size_t moment, bool imaginary, double courant,
                            double complex *column, dgw_error *error)
{
    memset(rig->u, 0, rig->cells * rig->moments * sizeof *rig->u);
    for (size_t j = 0; j < rig->cells; j++) {
        double complex wave = rig->turns[j * k % rig->cells];
        rig->u[j * rig->moments + moment] = imaginary ? cimag(wave) : creal(wave);
    }
    dgw_step_report report = {0};
    DGW_TRY(dgw_stepper_step(rig->stepper, rig->u, courant, &report, error));
    for (size_t l = 0; l < rig->moments; l++) {
        double complex sum = 0;
        for (size_t j = 0; j < rig->cells; j++) {
            sum += rig->u[j * rig->moments + l] * conj(rig->turns[j * k % rig->cells]);
        }
        column[l] += (imaginary ? I * sum : sum) / (double)rig->cells;
    }
    return DGW_OK;
}

dgw_status dgw_rig_measure(dgw_rig *rig, size_t k, double courant, double complex *matrix,
                           dgw_error *error)
{
    memset(matrix, 0, rig->moments * rig->moments * sizeof *matrix);
    for (size_t moment = 0; moment < rig->moments; moment++) {
        double complex *column = matrix + moment * rig->moments;
        DGW_TRY(step_part(rig, k, moment, false, courant, column, error));
        DGW_TRY(step_part(rig, k, moment, true, courant, column, error));
    }
    return DGW_OK;
}

static void project_wave(int moments, double wavenumber, double complex *projection)
{
    double nodes[NODES];
    double weights[NODES];
    dgw_gauss_legendre(NODES, nodes, weights);
    memset(projection, 0, moments * sizeof *projection);
    for (int i = 0; i < NODES; i++) {
        double basis[DGW_MAX_MOMENTS];
        dgw_legendre(moments - 1, nodes[i], basis, NULL);
        for (int l = 0; l < moments; l++) {
            projection[l] +=
                (l + 0.5) * weights[i] * basis[l] * cexp(wavenumber * nodes[i] / 2 * I);
        }
    }
}

dgw_status dgw_measured_modes(int moments, const double complex *matrix, double wavenumber, bool l2,
                              double complex *eigenvalues, double *energies, dgw_error *error)
{
    int n = moments;
    double complex copy[MAX_ENTRIES];
    double complex vectors[MAX_ENTRIES];
    double complex work[2 * DGW_MAX_MOMENTS];
    double real_work[2 * DGW_MAX_MOMENTS];
    memcpy(copy, matrix, sizeof *copy * n * n);
    if (LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'V', n, copy, n, eigenvalues, NULL, 1, vectors, n,
                           work, 2 * n, real_work) != 0) {
        return DGW_FAIL(error, "the measured matrix has no eigenvalues at K = %g", wavenumber);
    }
    double complex amplitudes[DGW_MAX_MOMENTS];
    lapack_int pivots[DGW_MAX_MOMENTS];
    project_wave(n, wavenumber, amplitudes);
    memcpy(copy, vectors, sizeof *copy * n * n);
    bool independent =
        LAPACKE_zgesv_work(LAPACK_COL_MAJOR, n, 1, copy, n, pivots, amplitudes, n) == 0;
    double total = 0;
    for (int mode = 0; mode < n; mode++) {
        energies[mode] = 0;
        for (int l = 0; l < n; l++) {
            double size = cabs(amplitudes[mode] * vectors[mode * n + l]);
            energies[mode] += size * size / (l2 ? 2 * l + 1 : 1);
        }
        total += energies[mode];
    }
    for (int mode = 0; mode < n; mode++) {
        energies[mode] = independent ? energies[mode] / total : NAN;
    }
    return DGW_OK;
}
