/* A linear scheme in space for u_t + u_x = 0 with h = 1:
 * dU_j/dt = 2 (D- U_{j-1} + D U_j + D+ U_{j+1}). The analysis knows nothing else of it. */
#ifndef DGW_ANALYSIS_STENCIL_H
#define DGW_ANALYSIS_STENCIL_H

#include "core/limits.h"

#include <complex.h>

enum { DGW_MAX_MODES = DGW_MAX_MOMENTS };

/* How the scheme holds exp(iKx), and what it gets wrong about it. The last three vanish quickly
 * as K -> 0 and are supplied free of cancellation, which is where the true digits come from. */
typedef struct {
    double complex moments[DGW_MAX_MODES]; /* mu */
    double complex defect[DGW_MAX_MODES];  /* (S + iK) mu */
    double complex self_defect;            /* mu* W (S + iK) mu, with W the mass matrix */
    double complex loss;                   /* J mu */
} dgw_wave;

typedef struct dgw_stencil {
    int size;
    double block[3][DGW_MAX_MODES][DGW_MAX_MODES]; /* D-, D, D+ */
    double mass[DGW_MAX_MODES];                    /* the diagonal of W */
    /* Energy is lost between cells: Re(u* W S u) = -|J u|^2, where
     * J = loss[0] exp(-iK/2) + loss[1] exp(iK/2). */
    double loss[2][DGW_MAX_MODES];
    double flux;
    double scale;      /* the size of the largest eigenvalues, roughly */
    int damping_order; /* long waves decay like this power of K; 0 if nothing decays */
    void (*wave)(const struct dgw_stencil *stencil, double wavenumber, dgw_wave *wave);
} dgw_stencil;

/* DG in the Legendre basis; flux is 1 for upwind and 0 for central. */
void dgw_stencil_dg(int degree, double flux, dgw_stencil *stencil);

/* S(K) = 2 (D- exp(-iK) + D + D+ exp(iK)) and dS/dK. Like every complex matrix of the analysis,
 * they are stored by columns with no gaps. */
void dgw_stencil_symbol(const dgw_stencil *stencil, double wavenumber, double complex *symbol);
void dgw_stencil_symbol_slope(const dgw_stencil *stencil, double wavenumber, double complex *slope);

#endif
