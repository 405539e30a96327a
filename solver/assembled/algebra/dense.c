#include "solver/assembled/algebra/dense.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

void dgw_complex_product(size_t n, size_t columns, const double complex *a, const double complex *b,
                         double complex *out)
{
    const double complex one = 1;
    const double complex zero = 0;
    cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, (int)n, (int)columns, (int)n, &one, a,
                (int)n, b, (int)n, &zero, out, (int)n);
}

/* Halves z until its series is short, and squares the result back. */
void dgw_complex_exponential(size_t n, const double complex *z, double complex *out,
                             double complex *work)
{
    enum { TERMS = 18 };
    double norm = LAPACKE_zlange_work(LAPACK_COL_MAJOR, '1', (int)n, (int)n, z, (int)n, NULL);
    int halvings = norm > 1 && isfinite(norm) ? ilogb(norm) + 1 : 0;
    memset(out, 0, n * n * sizeof *out);
    for (int k = TERMS; k >= 1; k--) { /* out holds exp(z) - 1, which keeps its digits */
        dgw_complex_product(n, n, z, out, work);
        for (size_t i = 0; i < n * n; i++) {
            out[i] = (z[i] + work[i]) * ldexp(1.0 / k, -halvings);
        }
    }
    for (; halvings > 0; halvings--) {
        dgw_complex_product(n, n, out, out, work);
        for (size_t i = 0; i < n * n; i++) {
            out[i] = 2 * out[i] + work[i];
        }
    }
    for (size_t i = 0; i < n; i++) {
        out[i * n + i] += 1;
    }
}
