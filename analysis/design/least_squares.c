#include "analysis/design/least_squares.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { TALL = DGW_FIT_ROWS + DGW_FIT_COLUMNS };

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
    double matrix[DGW_FIT_COLUMNS][TALL];
    double right[TALL] = {0};
    double work[4 * DGW_FIT_COLUMNS];
    for (int j = 0; j < n; j++) {
        memcpy(matrix[j], jacobian->column[j], m * sizeof(double));
        memset(matrix[j] + m, 0, n * sizeof(double));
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

typedef struct {
    dgw_residuals f;
    const void *data;
    int corrections;
    double damping;
    double residual[DGW_FIT_ROWS];
    dgw_jacobian jacobian;
    double normal[DGW_FIT_COLUMNS][DGW_FIT_COLUMNS];   /* J'J */
    double cholesky[DGW_FIT_COLUMNS][DGW_FIT_COLUMNS]; /* of J'J + damping^2 */
} descent;

static bool factor(descent *d)
{
    int n = d->jacobian.columns;
    for (int j = 0; j < n; j++) {
        memcpy(d->cholesky[j], d->normal[j], (j + 1) * sizeof(double));
        d->cholesky[j][j] += d->damping * d->damping;
    }
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', n, d->cholesky[0], DGW_FIT_COLUMNS) == 0;
}

/* Moves x against `miss`, and takes the change that J predicts off `miss`. */
static void step_against(const descent *d, double *miss, double *x)
{
    int m = d->jacobian.rows;
    int n = d->jacobian.columns;
    const double *j = d->jacobian.column[0];
    double step[DGW_FIT_COLUMNS] = {0};
    cblas_dgemv(CblasColMajor, CblasTrans, m, n, -1, j, DGW_FIT_ROWS, miss, 1, 1, step, 1);
    LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'U', n, 1, d->cholesky[0], DGW_FIT_COLUMNS, step, n);
    cblas_dgemv(CblasColMajor, CblasNoTrans, m, n, 1, j, DGW_FIT_ROWS, step, 1, 1, miss, 1);
    for (int k = 0; k < n; k++) {
        x[k] += step[k];
    }
}

/* One step, and then corrections towards the residuals that it should have reached. They bend it
 * along a curved valley, where straight steps must be tiny. Returns the sum of squares. */
static double try_step(const descent *d, double *x)
{
    size_t bytes = d->jacobian.columns * sizeof *x;
    double predicted[DGW_FIT_ROWS];
    double reached[DGW_FIT_ROWS];
    memcpy(predicted, d->residual, d->jacobian.rows * sizeof *predicted);
    step_against(d, predicted, x);
    double sum = sum_of_squares(d->f, d->data, x, reached);
    for (int n = 0; n < d->corrections; n++) {
        double corrected[DGW_FIT_COLUMNS];
        memcpy(corrected, x, bytes);
        cblas_daxpy(d->jacobian.rows, -1, predicted, 1, reached, 1);
        step_against(d, reached, corrected);
        double next = sum_of_squares(d->f, d->data, corrected, reached);
        if (!(next < sum)) {
            break;
        }
        sum = next;
        memcpy(x, corrected, bytes);
    }
    return sum;
}

/* Raises the damping until a step lowers the sum, and takes that step. */
static bool descend(descent *d, double *x, int columns)
{
    double sum = sum_of_squares(d->f, d->data, x, d->residual);
    dgw_jacobian_at(d->f, d->data, x, columns, &d->jacobian);
    cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, columns, d->jacobian.rows, 1,
                d->jacobian.column[0], DGW_FIT_ROWS, 0, d->normal[0], DGW_FIT_COLUMNS);
    double start[DGW_FIT_COLUMNS];
    memcpy(start, x, columns * sizeof *x);
    for (; d->damping < 1e9; d->damping *= 4) {
        double next = factor(d) ? try_step(d, x) : INFINITY;
        if (next < sum) {
            d->damping /= 3;
            return next < sum * (1 - 1e-6);
        }
        memcpy(x, start, columns * sizeof *x);
    }
    return false;
}

double dgw_least_squares_with(dgw_fit_effort effort, dgw_residuals f, const void *data, double *x,
                              int columns)
{
    descent d = {.f = f, .data = data, .corrections = effort.corrections, .damping = 1};
    for (int step = 0; step < effort.steps && columns > 0; step++) {
        if (!descend(&d, x, columns)) {
            break;
        }
    }
    return sum_of_squares(f, data, x, d.residual);
}

double dgw_least_squares(dgw_residuals f, const void *data, double *x, int columns)
{
    return dgw_least_squares_with((dgw_fit_effort){.steps = 40}, f, data, x, columns);
}

static int prime_number(int index)
{
    int prime = 1;
    for (int found = 0; found <= index;) {
        int divisor = 2;
        for (prime++; prime % divisor != 0;) {
            divisor++;
        }
        found += divisor == prime;
    }
    return prime;
}

double dgw_halton(int n, int axis)
{
    int base = prime_number(axis);
    double point = 0;
    double unit = 1;
    /* Taking every 409th point keeps the axes with large bases from moving together. */
    for (int rest = 409 * n; rest > 0; rest /= base) {
        unit /= base;
        point += unit * (rest % base);
    }
    return point;
}
