#include "analysis/design/least_squares.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { MAX_STEPS = 40, TALL = DGW_FIT_ROWS + DGW_FIT_COLUMNS };

void dgw_jacobian_at(dgw_residuals f, const void *data, double *x, int columns,
                     dgw_jacobian *jacobian)
{
    const double h = 0x1p-17;
    jacobian->columns = columns;
    jacobian->rows = 0;
    for (int j = 0; j < columns; j++) {
        double *column = jacobian->column[j];
        double below[DGW_FIT_ROWS];
        double centre = x[j];
        x[j] = centre + h;
        jacobian->rows = f(data, x, column);
        x[j] = centre - h;
        f(data, x, below);
        x[j] = centre;
        for (int i = 0; i < jacobian->rows; i++) {
            column[i] = (column[i] - below[i]) / (2 * h);
        }
    }
}

bool dgw_jacobian_solve(const dgw_jacobian *jacobian, const double *residual, double damping,
                        double *step)
{
    int m = jacobian->rows;
    int n = jacobian->columns;
    double matrix[DGW_FIT_COLUMNS][TALL] = {{0}};
    double right[TALL] = {0};
    double work[4 * DGW_FIT_COLUMNS];
    for (int j = 0; j < n; j++) {
        memcpy(matrix[j], jacobian->column[j], m * sizeof(double));
        matrix[j][m + j] = damping;
    }
    memcpy(right, residual, m * sizeof *right);
    bool solved = LAPACKE_dgels_work(LAPACK_COL_MAJOR, 'N', m + n, n, 1, matrix[0], TALL, right,
                                     TALL, work, 4 * DGW_FIT_COLUMNS) == 0;
    for (int j = 0; j < n; j++) {
        step[j] = right[j];
        solved = solved && isfinite(step[j]);
    }
    return solved;
}

static double sum_of_squares(dgw_residuals f, const void *data, const double *x, double *residual)
{
    double sum = 0;
    for (int i = f(data, x, residual) - 1; i >= 0; i--) {
        sum += residual[i] * residual[i];
    }
    return sum;
}

/* Raises the damping until a step lowers the sum, and takes that step. */
static bool descend(dgw_residuals f, const void *data, double *x, int columns, double *damping)
{
    double residual[DGW_FIT_ROWS];
    double sum = sum_of_squares(f, data, x, residual);
    dgw_jacobian jacobian;
    dgw_jacobian_at(f, data, x, columns, &jacobian);
    double start[DGW_FIT_COLUMNS];
    memcpy(start, x, columns * sizeof *x);
    for (; *damping < 1e9; *damping *= 4) {
        double step[DGW_FIT_COLUMNS] = {0};
        if (!dgw_jacobian_solve(&jacobian, residual, *damping, step)) {
            break;
        }
        for (int j = 0; j < columns; j++) {
            x[j] = start[j] - step[j];
        }
        double scratch[DGW_FIT_ROWS];
        double next = sum_of_squares(f, data, x, scratch);
        if (next < sum) {
            *damping /= 3;
            return next < sum * (1 - 1e-6);
        }
    }
    memcpy(x, start, columns * sizeof *x);
    return false;
}

double dgw_least_squares(dgw_residuals f, const void *data, double *x, int columns)
{
    double damping = 1;
    for (int step = 0; step < MAX_STEPS && columns > 0; step++) {
        if (!descend(f, data, x, columns, &damping)) {
            break;
        }
    }
    double residual[DGW_FIT_ROWS];
    return sum_of_squares(f, data, x, residual);
}

double dgw_halton(int n, int axis)
{
    static const int primes[DGW_FIT_COLUMNS] = {2,  3,  5,  7,  11, 13,  17,  19, 23, 29,
                                                31, 37, 41, 43, 47, 53,  59,  61, 67, 71,
                                                73, 79, 83, 89, 97, 101, 103, 107};
    int base = primes[axis];
    double point = 0;
    double unit = 1;
    /* Taking every 409th point keeps the axes with large bases from moving together. */
    for (int rest = 409 * n; rest > 0; rest /= base) {
        unit /= base;
        point += unit * (rest % base);
    }
    return point;
}
