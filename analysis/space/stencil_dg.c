/* The DG stencil (Briani, Puppo, Visconti, arXiv:2410.05901, section 3.1). */
#include "analysis/space/stencil.h"

#include <math.h>
#include <stdbool.h>

/* Up to K/2 = p + SERIES_REACH the moments past p are summed one by one. */
enum { SERIES_REACH = 8, MAX_TERMS = 3 * DGW_MAX_DEGREE + 2 * SERIES_REACH + 16 };

static double parity(int l)
{
    return l % 2 ? -1 : 1;
}

/* j_0(x) ... j_top(x) from the continued fraction for j_l / j_(l-1), which never cancels. */
static void bessel_downward(double x, double complex turn, int top, double *j)
{
    double ratio = 0;
    for (int l = top; l > 0; l--) {
        double denominator = 2 * l + 1 - x * ratio;
        j[l] = ratio = x / (denominator == 0 ? 1e-30 : denominator);
    }
    j[0] = x == 0 ? 1 : cimag(turn) / x;
    bool near_zero_of_j0 = fabs(j[1]) > 1;
    j[1] = near_zero_of_j0 ? (j[0] - creal(turn)) / x : j[1] * j[0];
    for (int l = 2; l <= top; l++) {
        j[l] *= j[l - 1];
    }
}

/* Stable while l < |x|. */
static void bessel_upward(double x, double complex turn, int top, double *j)
{
    j[0] = cimag(turn) / x;
    j[1] = (j[0] - creal(turn)) / x;
    for (int l = 2; l <= top; l++) {
        j[l] = (2 * l - 1) * j[l - 1] / x - j[l - 2];
    }
}

/* mu_l = (2l+1) i^l j_l(K/2). The projection misses the wave at the right edge by the moments
 * past p, so that tail gives the flux error, and the defect, without a subtraction. */
static void project_wave(const dgw_stencil *stencil, double wavenumber, dgw_wave *wave)
{
    int degree = stencil->size - 1;
    double x = wavenumber / 2;
    double complex turn = cos(x) + sin(x) * I;
    bool resolved = fabs(x) <= degree + SERIES_REACH;
    int top = resolved ? degree + 14 + (int)(2 * fabs(x)) : degree;
    double j[MAX_TERMS] = {0};
    (resolved ? bessel_downward : bessel_upward)(x, turn, top, j);

    double complex head = 0;
    double complex tail = 0;
    for (int l = top; l >= 0; l--) {
        double size = (l % 4 < 2 ? 1 : -1) * (2 * l + 1) * j[l];
        double complex moment = l % 2 ? size * I : size;
        if (l > degree) {
            tail += moment;
        } else {
            head += wave->moments[l] = moment;
        }
    }
    double complex miss = (resolved ? tail : turn - head) * conj(turn);
    double complex flux_miss = creal(miss) + stencil->flux * cimag(miss) * I;
    for (int l = 0; l <= degree; l++) {
        wave->defect[l] = (2 * l + 1) * flux_miss * (turn - parity(l) * conj(turn));
    }
    wave->self_defect = 2 * I * cimag(miss) * flux_miss;
    wave->loss = -2 * I * cimag(miss) * sqrt(stencil->flux / 2);
}

void dgw_stencil_dg(int degree, double flux, dgw_stencil *stencil)
{
    *stencil = (dgw_stencil){.size = degree + 1,
                             .flux = flux,
                             .scale = (degree + 1) * (degree + 2),
                             .damping_order = flux > 0 ? 2 * degree + 2 : 0,
                             .wave = project_wave};
    double upwind = (1 + flux) / 2;
    double downwind = 1 - upwind;
    for (int l = 0; l <= degree; l++) {
        double inverse_norm = l + 0.5;
        for (int m = 0; m <= degree; m++) {
            double volume = m < l && (l + m) % 2 ? 2 : 0; /* the integral of P_m P_l' */
            double left = upwind * parity(l) * inverse_norm;
            double right = -downwind * parity(m) * inverse_norm;
            double own = (volume - upwind + downwind * parity(l + m)) * inverse_norm;
            stencil->block[0][l][m] = left;
            /* Written so that rounding cannot make a constant state move. */
            stencil->block[1][l][m] = m == 0 ? 0 - (left + right) : own;
            stencil->block[2][l][m] = right + 0;
        }
        stencil->mass[l] = 1.0 / (2 * l + 1);
        stencil->loss[0][l] = sqrt(flux / 2);
        stencil->loss[1][l] = -parity(l) * sqrt(flux / 2);
    }
}
