#include "analysis/step/modes/true_digits.h"

#include "analysis/step/eigen/small_lu.h"
#include "core/numbers/complex_parts.h"

#include <math.h>

/* Relative to the largest eigenvalue: below the first, fewer than 12 digits are left; below the
 * second, nothing but noise. */
static const double few_digits = 1e-4;
static const double noise = 1e-13;

/* u* W u */
static double energy_of(int n, const dgw_dg_identity *identity, const double complex *u)
{
    double sum = 0;
    for (int i = 0; i < n; i++) {
        sum += identity->weight[i] * dgw_abs2(u[i]);
    }
    return sum;
}

static double complex loss_of(int n, const dgw_dg_identity *identity, const double complex *u)
{
    double complex sum = 0;
    for (int i = 0; i < n; i++) {
        sum += identity->loss_row[i] * u[i];
    }
    return sum;
}

/* The eigenvector is mu + d with mu* W d = 0, where (S - exponent - shift) d - shift mu = -defect.
 * Real parts here are even in K and imaginary parts odd, and complex arithmetic keeps the two
 * apart, so each keeps its own relative accuracy. */
static void find_correction(const dgw_dg_identity *identity, const double complex *symbol,
                            const dgw_factor_modes *modes, double complex shift, double complex *d)
{
    enum { MAX_SIZE = DGW_MAX_MOMENTS + 1 };
    int n = modes->size;
    double complex bordered[MAX_SIZE * MAX_SIZE];
    double complex *column = bordered;
    for (int j = 0; j < n; j++, column += n + 1) {
        for (int i = 0; i < n; i++) {
            column[i] = *symbol++;
        }
        column[j] -= modes->exponent + shift;
        column[n] = identity->weight[j] * conj(modes->wave[j]);
        d[j] = -identity->defect[j];
    }
    for (int i = 0; i < n; i++) {
        column[i] = modes->wave[i];
    }
    column[n] = d[n] = 0;
    /* Singular only where K is 0 to rounding and the zero eigenvalue is double: mu is exact. */
    if (!dgw_small_solve(n + 1, bordered, 1, d)) {
        for (int i = 0; i < n; i++) {
            d[i] = 0;
        }
    }
}

/* (e - exponent) mu* W mu = mu* W defect + sigma d, with the row sigma = mu* W (S - exponent),
 * which the energy identity gives as -(W defect)* - 2 conj(J mu) J. Each term is as small as the
 * result. */
static void correct_principal(const dgw_dg_identity *identity, const double complex *symbol,
                              double complex shift, dgw_factor_modes *modes)
{
    int n = modes->size;
    double complex d[DGW_MAX_MOMENTS + 1];
    find_correction(identity, symbol, modes, shift, d);
    double complex loss_of_d = loss_of(n, identity, d);
    double complex sum = identity->self_defect - 2 * conj(identity->loss) * loss_of_d;
    for (int i = 0; i < n; i++) {
        sum -= identity->weight[i] * conj(identity->defect[i]) * d[i];
        modes->vectors[i] = modes->wave[i] + d[i];
    }
    double lag = cimag(sum) / energy_of(n, identity, modes->wave);
    double damping = dgw_abs2(identity->loss + loss_of_d) / energy_of(n, identity, modes->vectors);
    modes->mode[0].error = dgw_complex(0 - damping, lag);
    modes->mode[0].eigenvalue = dgw_complex(0 - damping, lag + cimag(modes->exponent));
}

bool dgw_restore_digits(const dgw_factor *factor, const dgw_dg_identity *identity,
                        const double complex *symbol, dgw_factor_modes *modes)
{
    int n = modes->size;
    for (int l = 0; l < n; l++) {
        dgw_mode *mode = &modes->mode[l];
        if (creal(mode->eigenvalue) > -few_digits * factor->scale) {
            /* Re e = -|J theta|^2 / theta* W theta: never positive, and 0 without loss. */
            const double complex *theta = modes->vectors + (size_t)l * n;
            double damping = dgw_abs2(loss_of(n, identity, theta)) / energy_of(n, identity, theta);
            mode->eigenvalue = dgw_complex(0 - damping, cimag(mode->eigenvalue));
            mode->error = dgw_complex(0 - damping, cimag(mode->error));
        }
    }
    double complex shift = modes->mode[0].error;
    double size = sqrt(dgw_abs2(shift)) / factor->scale;
    if (size > few_digits) {
        return false;
    }
    correct_principal(identity, symbol, size < noise ? 0 : shift, modes);
    return true;
}

/* The defect expands with coefficients nu (e - exponent). Where it is small, so are its rounding
 * errors, and dividing gives a tiny nu to full relative accuracy. */
void dgw_restore_amplitudes(const dgw_dg_identity *identity, const double complex *expansion,
                            dgw_factor_modes *modes)
{
    double defect2 = 0;
    double wave2 = 0;
    for (int i = 0; i < modes->size; i++) {
        defect2 += dgw_abs2(identity->defect[i]);
        wave2 += dgw_abs2(modes->wave[i]);
    }
    for (int l = 1; l < modes->size; l++) {
        double complex offset = modes->mode[l].error;
        if (dgw_abs2(offset) * wave2 > defect2) {
            modes->mode[l].amplitude = expansion[l] * conj(offset) / dgw_abs2(offset);
        }
    }
}
