#include "solver/linear/gmres.h"

#include "support/fail.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* OpenBLAS would share longer vectors among threads, and the sums would depend on their number. */
enum { PIECE = 8192 };

struct dgw_gmres {
    size_t length;
    int most_iterations;
    double *basis;
    double *triangle; /* the rotated Hessenberg matrix, packed by columns */
    double *cosines;
    double *sines;
    double *target; /* the rotated right-hand side */
};

dgw_status dgw_gmres_new(size_t length, int most_iterations, dgw_gmres **gmres, dgw_error *error)
{
    size_t most = length < (size_t)most_iterations ? length : (size_t)most_iterations;
    dgw_gmres *made = malloc(sizeof *made);
    *gmres = NULL;
    if (!made) {
        return DGW_OUT_OF_MEMORY(error);
    }
    *made = (dgw_gmres){.length = length, .most_iterations = (int)most};
    made->basis = malloc((most + 1) * length * sizeof(double));
    made->triangle = malloc((most + 1) * (most + 2) / 2 * sizeof(double));
    made->cosines = malloc(3 * (most + 1) * sizeof(double));
    if (!made->basis || !made->triangle || !made->cosines) {
        dgw_gmres_free(made);
        return DGW_OUT_OF_MEMORY(error);
    }
    made->sines = made->cosines + most + 1;
    made->target = made->sines + most + 1;
    *gmres = made;
    return DGW_OK;
}

void dgw_gmres_free(dgw_gmres *gmres)
{
    if (gmres) {
        free(gmres->basis);
        free(gmres->triangle);
        free(gmres->cosines);
        free(gmres);
    }
}

static int piece_of(size_t remaining)
{
    return remaining < PIECE ? (int)remaining : PIECE;
}

static double dot(size_t length, const double *x, const double *y)
{
    double sum = 0;
    for (size_t i = 0; i < length; i += PIECE) {
        sum += cblas_ddot(piece_of(length - i), x + i, 1, y + i, 1);
    }
    return sum;
}

static void add(size_t length, double factor, const double *x, double *y)
{
    for (size_t i = 0; i < length; i += PIECE) {
        cblas_daxpy(piece_of(length - i), factor, x + i, 1, y + i, 1);
    }
}

/* Returns the length that x had. */
static double normalise(size_t length, double *x)
{
    double norm = sqrt(dot(length, x, x));
    double factor = norm > 0 ? 1 / norm : 0;
#pragma omp simd
    for (size_t i = 0; i < length; i++) {
        x[i] *= factor;
    }
    return norm;
}

/* Orthogonalises basis vector k + 1 and rotates column k. False if the column is zero. */
static bool extend(dgw_gmres *gmres, int k)
{
    size_t length = gmres->length;
    double *next = gmres->basis + (k + 1) * length;
    double *column = gmres->triangle + (size_t)k * (k + 1) / 2;
    for (int i = 0; i <= k; i++) {
        column[i] = dot(length, gmres->basis + i * length, next);
        add(length, -column[i], gmres->basis + i * length, next);
    }
    for (int i = 0; i < k; i++) {
        double upper = gmres->cosines[i] * column[i] + gmres->sines[i] * column[i + 1];
        column[i + 1] = gmres->cosines[i] * column[i + 1] - gmres->sines[i] * column[i];
        column[i] = upper;
    }
    double below = normalise(length, next);
    double diagonal = hypot(column[k], below);
    if (!(diagonal > 0)) {
        return false;
    }
    gmres->cosines[k] = column[k] / diagonal;
    gmres->sines[k] = below / diagonal;
    column[k] = diagonal;
    gmres->target[k + 1] = -gmres->sines[k] * gmres->target[k];
    gmres->target[k] *= gmres->cosines[k];
    return true;
}

dgw_gmres_result dgw_gmres_solve(dgw_gmres *gmres, dgw_matrix_product multiply, void *context,
                                 double tolerance, const double *b, double *x)
{
    size_t length = gmres->length;
    memcpy(gmres->basis, b, length * sizeof *b);
    gmres->target[0] = normalise(length, gmres->basis);
    double enough = tolerance * gmres->target[0];
    int k = 0;
    for (; k < gmres->most_iterations && fabs(gmres->target[k]) > enough; k++) {
        multiply(context, gmres->basis + k * length, gmres->basis + (k + 1) * length);
        if (!extend(gmres, k)) {
            break;
        }
    }
    dgw_gmres_result result = {k, fabs(gmres->target[k]) <= enough};
    cblas_dtpsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, k, gmres->triangle,
                gmres->target, 1);
    memset(x, 0, length * sizeof *x);
    for (int i = 0; i < k; i++) {
        add(length, gmres->target[i], gmres->basis + i * length, x);
    }
    return result;
}
