#include "solver/exact/characteristics.h"

#include <lapacke.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { MAX = DGW_MAX_VARIABLES, WORK = 64 * MAX };

/* Rounding splits a defective eigenvalue by about 1e-8, and so gives a condition near 1e8. */
static const double worst_condition = 1e7;

static bool invert_eigenvectors(int n, dgw_characteristics *c)
{
    /* Read by columns, `transposed` is R^T; the solution of R^T X = I has the rows of L as its
     * columns. */
    double transposed[MAX][MAX];
    lapack_int pivots[MAX];
    for (int k = 0; k < n; k++) {
        for (int v = 0; v < n; v++) {
            transposed[v][k] = c->right[k][v];
            c->left[k][v] = k == v;
        }
    }
    if (LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, n, transposed[0], MAX, pivots, c->left[0], MAX)) {
        return false;
    }
    /* The diagonals of the projectors do not depend on the units of the variables. */
    for (int k = 0; k < n; k++) {
        for (int v = 0; v < n; v++) {
            if (!(fabs(c->left[k][v] * c->right[k][v]) < worst_condition)) {
                return false;
            }
        }
    }
    return true;
}

dgw_status dgw_characteristics_of(const dgw_law *law, dgw_characteristics *characteristics,
                                  dgw_error *error)
{
    int n = law->variables;
    double columns[MAX][MAX];
    for (int row = 0; row < n; row++) {
        for (int column = 0; column < n; column++) {
            columns[column][row] = law->matrix[row * n + column];
        }
    }
    memset(characteristics, 0, sizeof *characteristics);
    double imaginary[MAX];
    double work[WORK];
    if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'V', n, columns[0], MAX, characteristics->speeds,
                           imaginary, NULL, 1, characteristics->right[0], MAX, work, WORK)) {
        return DGW_REFUSE(error, "its eigenvalues could not be found");
    }
    double fastest = 0;
    for (int k = 0; k < n; k++) {
        fastest = fmax(fastest, fabs(characteristics->speeds[k]));
    }
    for (int k = 0; k < n; k++) {
        /* Rounding can turn a double eigenvalue into a pair; its two real vectors still serve. */
        if (!(fabs(imaginary[k]) <= 1e-13 * fastest)) {
            return DGW_REFUSE(error, "the system is not hyperbolic: it has the eigenvalue %g%+gi",
                              characteristics->speeds[k], imaginary[k]);
        }
    }
    if (!isfinite(fastest) || !invert_eigenvectors(n, characteristics)) {
        return DGW_REFUSE(error,
                          "the system is not hyperbolic: it lacks a full set of eigenvectors");
    }
    return DGW_OK;
}

double dgw_characteristic(const dgw_characteristics *characteristics, int variables, int k,
                          const double *state)
{
    double strength = 0;
    for (int v = 0; v < variables; v++) {
        strength += characteristics->left[k][v] * state[v];
    }
    return strength;
}
