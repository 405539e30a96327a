#include "analysis/space/stencil.h"

#include <math.h>

void dgw_stencil_symbol(const dgw_stencil *stencil, double wavenumber, double complex *symbol)
{
    /* S(0) plus the change, so that entries of size K^2 keep their digits. */
    double half_sine = sin(wavenumber / 2);
    double cosine_less_one = -2 * half_sine * half_sine;
    double sine = sin(wavenumber);
    for (int m = 0; m < stencil->size; m++) {
        for (int l = 0; l < stencil->size; l++) {
            double left = stencil->block[0][l][m];
            double right = stencil->block[2][l][m];
            double at_zero = left + right + stencil->block[1][l][m];
            *symbol++ =
                2 * (at_zero + (left + right) * cosine_less_one + (right - left) * sine * I);
        }
    }
}

void dgw_stencil_symbol_slope(const dgw_stencil *stencil, double wavenumber, double complex *slope)
{
    double complex ahead = I * cexp(I * wavenumber);
    for (int m = 0; m < stencil->size; m++) {
        for (int l = 0; l < stencil->size; l++) {
            *slope++ =
                2 * (stencil->block[0][l][m] * conj(ahead) + stencil->block[2][l][m] * ahead);
        }
    }
}
