/* Linear advection and linear systems: f(u) = A u. */
#include "solver/laws/law.h"
#include "support/fail.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { WORK = 16 * DGW_MAX_VARIABLES };

/* Rounding splits a defective eigenvalue by about 1e-8, and leaves eigenvectors that close. */
static const double LEAST_INDEPENDENCE = 1e-7;
static const double NEGLIGIBLE_IMAGINARY_PART = 1e-12;

/* The eigensystem of S^-1 A^T S, where the diagonal S takes out the variables' units. */
typedef struct {
    double real[DGW_MAX_VARIABLES];
    double imaginary[DGW_MAX_VARIABLES];
    double balance[DGW_MAX_VARIABLES];
    double vectors[DGW_MAX_ENTRIES]; /* one after another */
    double radius;                   /* NaN if there is no eigensystem */
} eigensystem;

static void decompose(const dgw_law *law, eigensystem *eigen)
{
    int m = law->variables;
    double a[DGW_MAX_ENTRIES];
    double work[WORK];
    lapack_int low = 0;
    lapack_int high = 0;
    *eigen = (eigensystem){.radius = NAN};
    for (int i = 0; i < m * m; i++) {
        a[i] = law->matrix[i];
        if (!isfinite(a[i])) {
            return;
        }
    }
    LAPACKE_dgebal_work(LAPACK_COL_MAJOR, 'S', m, a, m, &low, &high, eigen->balance);
    if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'V', m, a, m, eigen->real, eigen->imaginary, NULL,
                           1, eigen->vectors, m, work, WORK) != 0) {
        return;
    }
    eigen->radius = 0;
    for (int i = 0; i < m; i++) {
        eigen->radius = fmax(eigen->radius, hypot(eigen->real[i], eigen->imaginary[i]));
    }
}

/* False if the eigenvectors do not span the space. */
static bool invert_vectors(int m, const double *vectors, double *inverse)
{
    lapack_int pivots[DGW_MAX_VARIABLES];
    double work[WORK];
    memcpy(inverse, vectors, sizeof(double) * m * m);
    if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, m, m, inverse, m, pivots) != 0) {
        return false;
    }
    LAPACKE_dgetri_work(LAPACK_COL_MAJOR, m, inverse, m, pivots, work, WORK);
    /* The vectors have unit length, so the inverse's norm is about the condition number. */
    return LAPACKE_dlange_work(LAPACK_COL_MAJOR, 'M', m, m, inverse, m, NULL) * LEAST_INDEPENDENCE <
           1;
}

/* |A| = V |Lambda| V^-1. LAPACK reads and writes by columns, and |A^T| = |A|^T. */
static dgw_status upwind(const dgw_law *law, double *matrix, dgw_error *error)
{
    int m = law->variables;
    eigensystem eigen;
    double inverse[DGW_MAX_ENTRIES];
    decompose(law, &eigen);
    if (!isfinite(eigen.radius)) {
        return DGW_REFUSE(error, "the matrix has no finite eigenvalues");
    }
    for (int k = 0; k < m; k++) {
        if (eigen.imaginary[k] > NEGLIGIBLE_IMAGINARY_PART * eigen.radius) {
            return DGW_REFUSE(
                error,
                "the system is not hyperbolic: its matrix has the complex eigenvalues "
                "%g +- %gi, and wave speeds must be real",
                eigen.real[k], eigen.imaginary[k]);
        }
    }
    if (!invert_vectors(m, eigen.vectors, inverse)) {
        return DGW_REFUSE(error, "the system is not hyperbolic: its matrix has a repeated "
                                 "eigenvalue without a full set of eigenvectors");
    }
    for (int column = 0; column < m; column++) {
        for (int row = 0; row < m; row++) {
            double sum = 0;
            for (int k = 0; k < m; k++) {
                sum += eigen.vectors[k * m + row] * fabs(eigen.real[k]) * inverse[column * m + k];
            }
            matrix[column * m + row] = law->is_rusanov
                                           ? (row == column) * eigen.radius
                                           : sum * eigen.balance[row] / eigen.balance[column];
        }
    }
    return DGW_OK;
}

static void flux(const dgw_law *law, size_t count, const double *states, double *fluxes)
{
    int m = law->variables;
    for (int v = 0; v < m; v++) {
        const double *row = law->matrix + v * m;
        double first = row[0];
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            fluxes[i * m + v] = first * states[i * m];
        }
        for (int w = 1; w < m; w++) {
            for (size_t i = 0; i < count; i++) {
                fluxes[i * m + v] += row[w] * states[i * m + w];
            }
        }
    }
}

static void jacobian(const dgw_law *law, size_t count, const double *states, double *jacobians)
{
    (void)states;
    size_t entries = (size_t)law->variables * law->variables;
    for (size_t i = 0; i < count; i++) {
        memcpy(jacobians + i * entries, law->matrix, entries * sizeof *jacobians);
    }
}

static void speed(const dgw_law *law, dgw_viscosity viscosity, size_t count, const double *states,
                  double *speeds, double *gradients)
{
    (void)viscosity;
    (void)states;
    (void)gradients;
    double radius = fabs(law->matrix[0]);
    if (law->variables > 1) {
        eigensystem eigen;
        decompose(law, &eigen);
        radius = eigen.radius;
    }
    for (size_t i = 0; i < count; i++) {
        speeds[i] = radius;
    }
}

const dgw_law_type dgw_law_linear = {
    .flux = flux, .jacobian = jacobian, .speed = speed, .ripple = 2e-4, .upwind = upwind};
