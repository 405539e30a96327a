#include "analysis/step/eigen/eigen.h"

#include "analysis/step/eigen/small_lu.h"
#include "support/fail.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WORK_PER_ROW = 66 }; /* room for LAPACK's blocked reduction */

struct dgw_eigen {
    int size;
    dgw_vector_set set;
    double complex *copy;
    double complex *work;
    double *real_work;
};

dgw_status dgw_eigen_new(int size, dgw_vector_set set, dgw_eigen **eigen, dgw_error *error)
{
    size_t n = (size_t)size;
    dgw_eigen *made = calloc(1, sizeof *made);
    *eigen = NULL;
    if (!made) {
        return DGW_OUT_OF_MEMORY(error);
    }
    made->size = size;
    made->set = set;
    made->copy = malloc(n * n * sizeof *made->copy);
    made->work = malloc(WORK_PER_ROW * n * sizeof *made->work);
    made->real_work = malloc(2 * n * sizeof *made->real_work);
    if (!made->copy || !made->work || !made->real_work) {
        dgw_eigen_free(made);
        return DGW_OUT_OF_MEMORY(error);
    }
    *eigen = made;
    return DGW_OK;
}

void dgw_eigen_free(dgw_eigen *eigen)
{
    if (eigen) {
        free(eigen->copy);
        free(eigen->work);
        free(eigen->real_work);
        free(eigen);
    }
}

static dgw_status solve_by_lapack(dgw_eigen *eigen, const double complex *matrix,
                                  double complex *values, double complex *vectors, dgw_error *error)
{
    int n = eigen->size;
    for (int i = 0; i < n * n; i++) {
        if (!isfinite(creal(matrix[i])) || !isfinite(cimag(matrix[i]))) {
            return DGW_FAIL(error, "a matrix has an entry that is not finite, so no eigenvalues");
        }
        eigen->copy[i] = matrix[i];
    }
    if (LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', vectors ? 'V' : 'N', n, eigen->copy, n, values,
                           NULL, 1, vectors, n, eigen->work, WORK_PER_ROW * n,
                           eigen->real_work) != 0) {
        return DGW_FAIL(error, "the eigenvalues did not converge");
    }
    return DGW_OK;
}

dgw_status dgw_eigen_solve(dgw_eigen *eigen, int count, const double complex *matrices,
                           double complex *values, double complex *vectors, dgw_error *error)
{
    size_t n = (size_t)eigen->size;
    for (int i = 0; i < count; i++) {
        DGW_TRY(solve_by_lapack(eigen, matrices + i * n * n, values + i * n,
                                vectors ? vectors + i * n * n : NULL, error));
    }
    return DGW_OK;
}

void dgw_eigen_divide(dgw_eigen *eigen, int count, const double complex *matrices, int columns,
                      double complex *right, bool *singular)
{
    size_t n = (size_t)eigen->size;
    for (int i = 0; i < count; i++) {
        memcpy(eigen->copy, matrices + i * n * n, n * n * sizeof *matrices);
        singular[i] = !dgw_small_solve(eigen->size, eigen->copy, columns, right + i * n * columns);
    }
}
