#include "analysis/step/true_digits.h"

#include "analysis/step/eigen/small_lu.h"

#include <math.h>
#include <stddef.h>

/* Relative to the largest eigenvalue: below the first, zgeev leaves fewer than 12 digits; below
 * the second, nothing but noise. */
static const double few_digits = 1e-4;
static const double noise = 1e-13;

double dgw_mass_norm2(const dgw_stencil *stencil, const double complex *u)
{
    double sum = 0;
    for (int i = 0; i < stencil->size; i++) {
        sum += stencil->mass[i] * dgw_abs2(u[i]);
    }
    return sum;
}

static double complex dot(int n, const double complex *row, const double complex *column)
{
    double complex sum = 0;
    for (int i = 0; i < n; i++) {
        sum += row[i] * column[i];
    }
    return sum;
}

/* The eigenvector is mu + d with mu* W d = 0, where (S + iK - shift) d - shift mu = -defect.
 * Real parts here are even in K and imaginary parts odd, and complex arithmetic keeps the two
 * apart, so each keeps its own relative accuracy. */
static void find_correction(const dgw_stencil *stencil, const double complex *symbol,
                            const dgw_spectrum *spectrum, double complex shift, double complex *d)
{
    enum { MAX_SIZE = DGW_MAX_MODES + 1 };
    int n = stencil->size;
    const dgw_wave *wave = &spectrum->wave;
    double complex bordered[MAX_SIZE * MAX_SIZE];
    double complex *column = bordered;
    for (int j = 0; j < n; j++, column += n + 1) {
        for (int i = 0; i < n; i++) {
            column[i] = *symbol++;
        }
        column[j] += spectrum->wavenumber * I - shift;
        column[n] = stencil->mass[j] * conj(wave->moments[j]);
        d[j] = -wave->defect[j];
    }
    for (int i = 0; i < n; i++) {
        column[i] = wave->moments[i];
    }
    column[n] = d[n] = 0;
    /* Singular only where K is 0 to rounding and the zero eigenvalue is double: mu is exact. */
    if (!dgw_small_solve(n + 1, bordered, 1, d)) {
        for (int i = 0; i < n; i++) {
            d[i] = 0;
        }
    }
}

/* (e + iK) mu* W mu = mu* W defect + sigma d, with the row sigma = mu* W (S + iK), which the
 * energy identity gives as -(W defect)* - 2 conj(J mu) J. Each term is as small as the result. */
static void correct_principal(const dgw_stencil *stencil, const double complex *symbol,
                              const double complex *loss_row, double complex shift,
                              dgw_spectrum *spectrum)
{
    int n = stencil->size;
    const dgw_wave *wave = &spectrum->wave;
    double complex d[DGW_MAX_MODES + 1];
    find_correction(stencil, symbol, spectrum, shift, d);
    double complex loss_of_d = dot(n, loss_row, d);
    double complex sum = wave->self_defect - 2 * conj(wave->loss) * loss_of_d;
    for (int i = 0; i < n; i++) {
        sum -= stencil->mass[i] * conj(wave->defect[i]) * d[i];
        spectrum->vectors[i] = wave->moments[i] + d[i];
    }
    double lag = cimag(sum) / dgw_mass_norm2(stencil, wave->moments);
    double damping = dgw_abs2(wave->loss + loss_of_d) / dgw_mass_norm2(stencil, spectrum->vectors);
    spectrum->mode[0].lag = lag;
    spectrum->mode[0].eigenvalue = dgw_complex(0 - damping, lag - spectrum->wavenumber);
}

bool dgw_restore_digits(const dgw_stencil *stencil, const double complex *symbol,
                        dgw_spectrum *spectrum)
{
    int n = stencil->size;
    double k = spectrum->wavenumber;
    double complex turn = cos(k / 2) + sin(k / 2) * I;
    double complex loss_row[DGW_MAX_MODES];
    for (int i = 0; i < n; i++) {
        loss_row[i] = stencil->loss[0][i] * conj(turn) + stencil->loss[1][i] * turn;
    }
    for (int l = 0; l < n; l++) {
        dgw_mode *mode = &spectrum->mode[l];
        mode->lag = cimag(mode->eigenvalue) + k;
        if (creal(mode->eigenvalue) > -few_digits * stencil->scale) {
            /* Re e = -|J theta|^2 / theta* W theta: never positive, and 0 without loss. */
            const double complex *theta = spectrum->vectors + (size_t)l * n;
            double damping = dgw_abs2(dot(n, loss_row, theta)) / dgw_mass_norm2(stencil, theta);
            mode->eigenvalue = dgw_complex(0 - damping, cimag(mode->eigenvalue));
        }
    }
    double complex shift = spectrum->mode[0].eigenvalue + k * I;
    double size = sqrt(dgw_abs2(shift)) / stencil->scale;
    if (size > few_digits) {
        return false;
    }
    correct_principal(stencil, symbol, loss_row, size < noise ? 0 : shift, spectrum);
    return true;
}
