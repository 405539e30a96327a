#include "solver/exact/characteristics.h"

#include <lapacke.h>
#include <stdbool.h>
#include <string.h>

enum { MAX = DGW_MAX_VARIABLES, WORK = 64 * MAX };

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
    return LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, n, transposed[0], MAX, pivots, c->left[0],
                              MAX) == 0;
}

dgw_status dgw_characteristics_of(const dgw_law *law, dgw_characteristics *characteristics,
                                  dgw_error *error)
{
    double absolute[DGW_MAX_ENTRIES];
    DGW_TRY(dgw_law_linear.upwind(law, absolute, error)); /* refuses what is not hyperbolic */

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
                           imaginary, NULL, 1, characteristics->right[0], MAX, work, WORK) != 0 ||
        !invert_eigenvectors(n, characteristics)) {
        return DGW_REFUSE(error, "the eigenvectors of the matrix could not be found");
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
