/* By the maximum principle, |R| <= 1 on a sector if it holds on the sector's edge and no pole lies
 * inside. On a ray that is the sign of a polynomial, which its real roots decide. See Hairer and
 * Wanner, Solving Ordinary Differential Equations II, section IV.3. */
#include "analysis/time/properties/linear_stability.h"

#include <math.h>

enum { ANGLE_BISECTIONS = 36 };

static int lowest_sign(const dgw_poly *p)
{
    for (int k = 0; k <= p->degree; k++) {
        if (!dgw_wide_is_zero(p->c[k])) {
            return dgw_wide_sign(p->c[k]);
        }
    }
    return 0;
}

/* The least x >= 0 past which p is negative, or INFINITY. */
static dgw_status first_negative(const dgw_poly *p, double *x, dgw_error *error)
{
    bool has_negative_term = false;
    for (int k = 0; k <= p->degree; k++) {
        has_negative_term = has_negative_term || dgw_wide_sign(p->c[k]) < 0;
    }
    *x = lowest_sign(p) < 0 ? 0 : INFINITY;
    if (*x == 0 || !has_negative_term) {
        return DGW_OK;
    }
    double complex roots[DGW_MAX_STAGES];
    DGW_TRY(dgw_poly_roots(p, roots, error));
    for (int i = 0; i < p->degree; i++) {
        double root = creal(roots[i]);
        if (cimag(roots[i]) != 0 || !(root > 0 && root < *x)) {
            continue;
        }
        double next = 2 * root;
        for (int j = 0; j < p->degree; j++) {
            if (cimag(roots[j]) == 0 && creal(roots[j]) > root * (1 + 1e-14)) {
                next = fmin(next, creal(roots[j]));
            }
        }
        if (dgw_wide_sign(dgw_poly_at(p, dgw_wide_of(root / 2 + next / 2))) < 0) {
            *x = root;
        }
    }
    return DGW_OK;
}

/* The least |arg(-z)| of a pole. */
static dgw_status pole_angle(const dgw_stability_function *function, double *angle,
                             dgw_error *error)
{
    double complex poles[DGW_MAX_STAGES];
    DGW_TRY(dgw_poly_roots(&function->denominator, poles, error));
    *angle = M_PI;
    for (int i = 0; i < function->denominator.degree; i++) {
        *angle = fmin(*angle, fabs(carg(-poles[i])));
    }
    return DGW_OK;
}

dgw_status dgw_is_a_stable(const dgw_stability_function *function, bool *stable, dgw_error *error)
{
    *stable = false;
    const dgw_poly *e = &function->e;
    if (e->degree >= 0 && dgw_wide_sign(e->c[e->degree]) < 0) {
        return DGW_OK;
    }
    double limit = 0;
    double angle = 0;
    DGW_TRY(first_negative(e, &limit, error));
    if (isinf(limit)) {
        DGW_TRY(pole_angle(function, &angle, error));
    }
    *stable = angle > M_PI / 2;
    return DGW_OK;
}

dgw_status dgw_is_l_stable(const dgw_stability_function *function, bool *stable, dgw_error *error)
{
    *stable = false;
    return dgw_r_infinity(function) == 0 ? dgw_is_a_stable(function, stable, error) : DGW_OK;
}

double dgw_r_infinity(const dgw_stability_function *function)
{
    const dgw_poly *p = &function->numerator;
    const dgw_poly *q = &function->denominator;
    if (p->degree != q->degree) {
        return p->degree < q->degree ? 0 : INFINITY;
    }
    return dgw_wide_double(dgw_wide_div(p->c[p->degree], q->c[q->degree]));
}

/* Adds sign |p(-r e^(i angle))|^2, as a polynomial in r. */
static void add_squared_on_ray(const dgw_poly *p, const dgw_wide *cosines, int sign, dgw_poly *sum)
{
    for (int i = 0; i <= p->degree; i++) {
        for (int j = 0; j <= i; j++) {
            dgw_wide term = dgw_wide_mul(dgw_wide_mul(p->c[i], p->c[j]), cosines[i - j]);
            term = dgw_wide_scale(term, sign * (i == j ? 1 : 2) * ((i + j) % 2 ? -1 : 1));
            sum->c[i + j] = dgw_wide_add_snap(sum->c[i + j], term);
        }
    }
}

static dgw_status is_stable_on_ray(const dgw_stability_function *function, double angle,
                                   bool *stable, dgw_error *error)
{
    int degree = function->denominator.degree;
    dgw_wide cosines[DGW_MAX_STAGES + 1] = {dgw_wide_of(1), dgw_wide_of(cos(angle))};
    for (int k = 2; k <= degree; k++) {
        dgw_wide twice = dgw_wide_scale(dgw_wide_mul(cosines[1], cosines[k - 1]), 2);
        cosines[k] = dgw_wide_sub(twice, cosines[k - 2]);
    }
    dgw_poly margin = {.degree = 2 * degree};
    add_squared_on_ray(&function->denominator, cosines, 1, &margin);
    add_squared_on_ray(&function->numerator, cosines, -1, &margin);
    dgw_poly_trim(&margin);
    double limit = 0;
    DGW_TRY(first_negative(&margin, &limit, error));
    *stable = isinf(limit);
    return DGW_OK;
}

dgw_status dgw_stability_angle(const dgw_stability_function *function, double *degrees,
                               dgw_error *error)
{
    bool stable = false;
    DGW_TRY(dgw_is_a_stable(function, &stable, error));
    *degrees = stable ? 90 : 0;
    if (stable || fabs(dgw_r_infinity(function)) > 1) {
        return DGW_OK;
    }
    if (2 * function->denominator.degree > DGW_MAX_STAGES) {
        *degrees = NAN;
        return DGW_OK;
    }
    double low = 0;
    double high = 0;
    DGW_TRY(pole_angle(function, &high, error));
    high = fmin(high, M_PI / 2);
    for (int i = 0; i < ANGLE_BISECTIONS; i++) {
        double middle = (low + high) / 2;
        DGW_TRY(is_stable_on_ray(function, middle, &stable, error));
        *(stable ? &low : &high) = middle;
    }
    *degrees = floor(low * 180 / M_PI * 1e8) / 1e8;
    return DGW_OK;
}

dgw_status dgw_stability_intervals(const dgw_stability_function *function, double *real,
                                   double *imaginary, dgw_error *error)
{
    const dgw_poly *p = &function->numerator;
    const dgw_poly *q = &function->denominator;
    *real = INFINITY;
    /* Up to the first pole, -1 <= R(-x) <= 1 means Q - P >= 0 and Q + P >= 0. */
    for (int sign = -1; sign <= 1; sign += 2) {
        dgw_poly margin = {.degree = p->degree > q->degree ? p->degree : q->degree};
        for (int k = 0; k <= margin.degree; k++) {
            dgw_wide of_p = k <= p->degree ? dgw_wide_scale(p->c[k], sign) : dgw_wide_of(0);
            dgw_wide sum = k <= q->degree ? dgw_wide_add_snap(q->c[k], of_p) : of_p;
            margin.c[k] = k % 2 ? dgw_wide_neg(sum) : sum;
        }
        dgw_poly_trim(&margin);
        double limit = 0;
        DGW_TRY(first_negative(&margin, &limit, error));
        *real = fmin(*real, limit);
    }
    DGW_TRY(first_negative(&function->e, imaginary, error));
    *imaginary = sqrt(*imaginary);
    return DGW_OK;
}
