#include "core/numbers/poly.h"

void dgw_poly_trim(dgw_poly *p)
{
    while (p->degree >= 0 && dgw_wide_is_zero(p->c[p->degree])) {
        p->degree--;
    }
}

dgw_wide dgw_poly_at(const dgw_poly *p, dgw_wide x)
{
    dgw_wide sum = {0};
    for (int k = p->degree; k >= 0; k--) {
        sum = dgw_wide_add_snap(dgw_wide_mul(sum, x), p->c[k]);
    }
    return sum;
}

void dgw_poly_derivative(const dgw_poly *p, dgw_poly *derivative)
{
    int degree = p->degree;
    for (int k = 1; k <= degree; k++) {
        derivative->c[k - 1] = dgw_wide_scale(p->c[k], k);
    }
    derivative->degree = degree < 0 ? -1 : degree - 1;
}

void dgw_poly_divide(const dgw_poly *p, const dgw_poly *divisor, dgw_poly *quotient,
                     dgw_poly *remainder)
{
    int n = divisor->degree;
    dgw_poly rest = *p;
    dgw_poly ratio = {.degree = p->degree < n ? -1 : p->degree - n};
    for (int k = ratio.degree; k >= 0; k--) {
        ratio.c[k] = dgw_wide_div(rest.c[k + n], divisor->c[n]);
        for (int j = 0; j < n; j++) {
            dgw_wide term = dgw_wide_mul(ratio.c[k], divisor->c[j]);
            rest.c[k + j] = dgw_wide_add_snap(rest.c[k + j], dgw_wide_neg(term));
        }
        rest.degree--;
    }
    dgw_poly_trim(&rest);
    if (quotient) {
        *quotient = ratio;
    }
    if (remainder) {
        *remainder = rest;
    }
}

void dgw_poly_gcd(const dgw_poly *p, const dgw_poly *q, dgw_poly *gcd)
{
    dgw_poly pair[2] = {*p, *q};
    int last = 1;
    while (pair[last].degree >= 0) {
        dgw_poly_divide(&pair[!last], &pair[last], NULL, &pair[!last]);
        last = !last;
    }
    *gcd = pair[!last];
}
