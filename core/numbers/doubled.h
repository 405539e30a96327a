/* Numbers of about 104 bits, each the sum of two doubles (Dekker 1971). They are for inner loops
 * that need twice the digits and cannot afford MPFR. A sum is exact to 104 bits of its terms. */
#ifndef DGW_CORE_DOUBLED_H
#define DGW_CORE_DOUBLED_H

#include "core/numbers/complex_parts.h"
#include "core/numbers/wide.h"

#include <math.h>

typedef struct {
    double high;
    double low;
} dgw_doubled;

typedef struct {
    dgw_doubled re;
    dgw_doubled im;
} dgw_doubled_complex;

static inline dgw_doubled dgw_doubled_of(const dgw_wide *value)
{
    if (dgw_wide_is_zero(*value)) {
        return (dgw_doubled){0, 0};
    }
    double high = dgw_wide_double(*value);
    bool is_exact = dgw_wide_fits_double(value);
    return (dgw_doubled){high,
                         is_exact ? 0 : dgw_wide_double(dgw_wide_sub(*value, dgw_wide_of(high)))};
}

static inline dgw_doubled dgw_doubled_negated(dgw_doubled a)
{
    return (dgw_doubled){-a.high, -a.low};
}

static inline dgw_doubled dgw_doubled_plus(dgw_doubled a, dgw_doubled b)
{
    double sum = a.high + b.high;
    double share = sum - a.high;
    double rest = (a.high - (sum - share)) + (b.high - share) + a.low + b.low;
    double high = sum + rest;
    return (dgw_doubled){high, rest - (high - sum)};
}

static inline dgw_doubled dgw_doubled_product(double a, double b)
{
    double high = a * b;
    return (dgw_doubled){high, fma(a, b, -high)};
}

static inline dgw_doubled dgw_doubled_times(dgw_doubled a, dgw_doubled b)
{
    dgw_doubled product = dgw_doubled_product(a.high, b.high);
    product.low += a.high * b.low + a.low * b.high;
    return product;
}

static inline dgw_doubled_complex dgw_doubled_complex_of(double complex z)
{
    return (dgw_doubled_complex){{creal(z), 0}, {cimag(z), 0}};
}

static inline double complex dgw_doubled_rounded(dgw_doubled_complex z)
{
    return dgw_complex(z.re.high + z.re.low, z.im.high + z.im.low);
}

static inline dgw_doubled_complex dgw_doubled_complex_plus(dgw_doubled_complex a,
                                                           dgw_doubled_complex b)
{
    return (dgw_doubled_complex){dgw_doubled_plus(a.re, b.re), dgw_doubled_plus(a.im, b.im)};
}

static inline dgw_doubled_complex dgw_doubled_complex_times(dgw_doubled_complex a,
                                                            dgw_doubled_complex b)
{
    return (dgw_doubled_complex){
        dgw_doubled_plus(dgw_doubled_times(a.re, b.re),
                         dgw_doubled_negated(dgw_doubled_times(a.im, b.im))),
        dgw_doubled_plus(dgw_doubled_times(a.re, b.im), dgw_doubled_times(a.im, b.re))};
}

/* sum += factor z */
static inline void dgw_doubled_accumulate(dgw_doubled_complex *sum, dgw_doubled factor,
                                          dgw_doubled_complex z)
{
    if (factor.high != 0) {
        *sum =
            dgw_doubled_complex_plus(*sum, (dgw_doubled_complex){dgw_doubled_times(factor, z.re),
                                                                 dgw_doubled_times(factor, z.im)});
    }
}

/* By its series, so for |z| of about 1 or less. */
static inline dgw_doubled_complex dgw_doubled_exp(dgw_doubled_complex z)
{
    dgw_doubled_complex sum = dgw_doubled_complex_of(1);
    dgw_doubled_complex term = sum;
    for (int k = 1; dgw_abs2(dgw_doubled_rounded(term)) > 0x1p-208; k++) {
        dgw_doubled per_k = {1.0 / k, fma(1.0 / k, -k, 1) / k};
        dgw_doubled_complex next = {0};
        dgw_doubled_accumulate(&next, per_k, dgw_doubled_complex_times(term, z));
        sum = dgw_doubled_complex_plus(sum, term = next);
    }
    return sum;
}

#endif
