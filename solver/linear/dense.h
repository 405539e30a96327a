/* Kernels for n x n blocks, stored by columns. At these sizes a call into BLAS costs more than the
 * arithmetic. */
#ifndef DGW_SOLVER_LINEAR_DENSE_H
#define DGW_SOLVER_LINEAR_DENSE_H

#include "solver/kernel.h"
#include "solver/linear/blocks.h"

#include <string.h>

/* Columns are handled four entries at a time, and then the rest one by one. */
typedef double dense_quad __attribute__((vector_size(32), aligned(8), may_alias));

/* y = start + sign * a x, where start may be NULL for zero. y may be start, but not x. */
DGW_KERNEL void dense_apply(int n, const double *start, double sign, const double *a,
                            const double *x, double *y)
{
    int whole = n - n % 4;
    DGW_UNROLLED
    for (int i = 0; i < whole; i += 4) {
        dense_quad sum = *(const dense_quad *)(a + i) * x[0];
        DGW_UNROLLED
        for (int k = 1; k < n; k++) {
            sum += *(const dense_quad *)(a + k * n + i) * x[k];
        }
        *(dense_quad *)(y + i) = start ? *(const dense_quad *)(start + i) + sign * sum : sign * sum;
    }
    DGW_UNROLLED
    for (int i = whole; i < n; i++) {
        double sum = a[i] * x[0];
        DGW_UNROLLED
        for (int k = 1; k < n; k++) {
            sum += a[k * n + i] * x[k];
        }
        y[i] = start ? start[i] + sign * sum : sign * sum;
    }
}

/* c = start + sign * a b, where start may be NULL for zero, or c itself. */
DGW_KERNEL void dense_multiply(int n, const double *start, double sign, const double *restrict a,
                               const double *restrict b, double *c)
{
    for (int k = 0; k < n; k++) {
        dense_apply(n, start ? start + k * n : NULL, sign, a, b + k * n, c + k * n);
    }
}

/* y += factor * x */
DGW_KERNEL void dense_add(int n, double factor, const double *restrict x, double *restrict y)
{
    int whole = n - n % 4;
    DGW_UNROLLED
    for (int i = 0; i < whole; i += 4) {
        *(dense_quad *)(y + i) += *(const dense_quad *)(x + i) * factor;
    }
    DGW_UNROLLED
    for (int i = whole; i < n; i++) {
        y[i] += x[i] * factor;
    }
}

/* The sum of the magnitudes; NaN if there is one. */
DGW_KERNEL double dense_norm(int count, const double *a)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < count; i++) {
        sum += fabs(a[i]);
    }
    return sum;
}

DGW_KERNEL void dense_swap(int n, int stride, double *a, double *b)
{
    DGW_UNROLLED
    for (int i = 0; i < n; i++) {
        double kept = a[i * stride];
        a[i * stride] = b[i * stride];
        b[i * stride] = kept;
    }
}

/* Gauss-Jordan elimination in place, by columns, with partial pivoting. False if singular. */
DGW_KERNEL bool dense_invert(int n, double *a)
{
    int exchanged[DGW_MAX_BLOCK_SIZE];
    double pivot_column[DGW_MAX_BLOCK_SIZE];
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int c = k + 1; c < n; c++) {
            best = fabs(a[c * n + k]) > fabs(a[best * n + k]) ? c : best;
        }
        exchanged[k] = best;
        double reciprocal = 1 / a[best * n + k];
        if (!isfinite(reciprocal)) {
            return false;
        }
        a[best * n + k] = 1;
        DGW_UNROLLED
        for (int i = 0; i < n; i++) {
            pivot_column[i] = a[best * n + i] * reciprocal;
        }
        memmove(a + best * n, a + k * n, sizeof(double) * n);
        DGW_UNROLLED
        for (int c = 0; c < n; c++) {
            double factor = -a[c * n + k];
            dense_add(n, factor, pivot_column, a + c * n);
            a[c * n + k] = factor * reciprocal;
        }
        memcpy(a + k * n, pivot_column, sizeof(double) * n);
    }
    for (int k = n - 1; k >= 0; k--) {
        if (exchanged[k] != k) {
            dense_swap(n, n, a + k, a + exchanged[k]);
        }
    }
    return true;
}

#endif
