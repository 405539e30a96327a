/* One point at a time and safe from overflow. The vector kernels are tested against it. */
#include "analysis/time/log_amplification.h"

#include "core/numbers/complex_parts.h"

#include <math.h>

/* 1 - z root. For real z and a real root, the sign of the zero says which side z is on. */
static double complex factor(double complex z, double complex root)
{
    if (cimag(root) == 0) {
        return dgw_complex(1 - creal(z) * creal(root), -cimag(z) * creal(root));
    }
    return 1 - z * root;
}

static double log_product(const double complex *roots, int count, double complex z)
{
    double logarithm = 0;
    double product = 1;
    for (int k = 0; k < count; k++) {
        product *= dgw_abs2(factor(z, roots[k]));
        if (product > 1e50 || product < 1e-50) {
            logarithm += log(product);
            product = 1;
        }
    }
    return (logarithm + log(product)) / 2;
}

/* How much |prod(1 - z root)|^2 exceeds its value at iy, as a multiple of x = Re z.
 * Long double is for its range: there may be 64 large factors. */
static long double rise_off_axis(const double complex *roots, int count, double complex z,
                                 long double *on_axis)
{
    long double rise = 0;
    *on_axis = 1;
    for (int k = 0; k < count; k++) {
        double base = dgw_abs2(factor(cimag(z) * I, roots[k]));
        double step = creal(z) * (creal(z) * dgw_abs2(roots[k]) - 2 * creal(roots[k]));
        rise = rise * (base + step) + *on_axis * step;
        *on_axis *= base;
    }
    return rise;
}

double dgw_log_modulus(const dgw_factored_r *r, double complex z)
{
    double plain =
        log_product(r->sigma, r->sigma_count, z) - log_product(r->alpha, r->alpha_count, z);
    if (!(fabs(plain) < DGW_NEAR_UNIT / 2)) {
        return plain;
    }
    /* |P|^2 - |Q|^2 = -E(y^2) + (rise of P) - (rise of Q): no term is larger than it must be. */
    double y2 = cimag(z) * cimag(z);
    long double e = 0;
    long double e_bound = 0;
    for (int k = r->e_count - 1; k >= 0; k--) {
        e = e * y2 + r->e[k];
        e_bound = e_bound * y2 + fabs(r->e[k]);
    }
    long double p2 = 1;
    long double q2 = 1;
    long double p_rise = rise_off_axis(r->sigma, r->sigma_count, z, &p2);
    long double q_rise = rise_off_axis(r->alpha, r->alpha_count, z, &q2);
    double refined = log1p((double)((p_rise - q_rise - e) / (q2 + q_rise))) / 2;
    /* Far from the axis a rise can cancel, so it may only add digits to the plain product. */
    return e_bound < q2 + q_rise && fabs(refined - plain) < 1e-13 ? refined : plain;
}

double complex dgw_log_slope(const dgw_factored_r *r, double complex z)
{
    double complex sum = 0;
    for (int k = 0; k < r->sigma_count; k++) {
        sum -= r->sigma[k] / factor(z, r->sigma[k]);
    }
    for (int k = 0; k < r->alpha_count; k++) {
        sum += r->alpha[k] / factor(z, r->alpha[k]);
    }
    return sum;
}

/* Each factor moves along a straight line from 1 as the step grows, so it never wraps. */
static double continuous_phase(const dgw_factored_r *r, double complex z)
{
    double sum = 0;
    for (int k = 0; k < r->sigma_count; k++) {
        sum += carg(factor(z, r->sigma[k]));
    }
    for (int k = 0; k < r->alpha_count; k++) {
        sum -= carg(factor(z, r->alpha[k]));
    }
    return sum;
}

/* Im(log R(z) - z) */
static double series_phase_error(const dgw_factored_r *r, double complex z)
{
    double complex sum = 0;
    for (int k = r->series_count - 1; k >= 0; k--) {
        sum = sum * z + r->series[k];
    }
    return cimag(sum);
}

dgw_frequency dgw_frequency_of(const dgw_factored_r *r, const dgw_mode *mode, double wavenumber,
                               double courant, dgw_phase phase)
{
    double complex z = courant * mode->eigenvalue;
    double log_modulus = dgw_log_modulus(r, z);
    bool small = dgw_abs2(z) < r->series_reach2;
    double phase_error = small ? series_phase_error(r, z) : 0;
    double angle = small ? cimag(z) + phase_error : continuous_phase(r, z);
    double fold = phase == DGW_PHASE_PAPER ? M_PI * rint(angle / M_PI) : 0;
    double omega_re = (fold - angle) / courant;
    double modulus = exp(log_modulus);
    bool real = cimag(z) == 0;
    return (dgw_frequency){
        .z = z,
        .lambda = dgw_complex(modulus * cos(angle), real || angle == 0 ? 0 : modulus * sin(angle)),
        .omega_re = omega_re,
        .omega_im = log_modulus / courant,
        .dispersion_error =
            small ? (fold - phase_error) / courant - mode->lag : omega_re - wavenumber,
    };
}
