/* The modes of the symbol S at one wavenumber. They do not depend on the time integrator. */
#ifndef DGW_ANALYSIS_SPECTRUM_H
#define DGW_ANALYSIS_SPECTRUM_H

#include "analysis/space/stencil.h"
#include "support/fail.h"

#include <stdbool.h>

/* The norm in which eigenvectors have length 1: of their coefficients, or of their polynomial. */
typedef enum { DGW_NORM_EUCLIDEAN, DGW_NORM_L2 } dgw_norm;

typedef struct {
    double complex eigenvalue; /* e; the exact one is -iK */
    double lag;                /* Im e + K, free of cancellation */
    double complex amplitude;  /* nu, where the sum of nu theta is mu */
    double energy;             /* beta = |nu|^2 / sum |nu|^2 */
    double complex slope;      /* de/dK, once dgw_spectrum_slopes has run */
} dgw_mode;

typedef struct {
    int size;
    double wavenumber;
    bool crowded; /* a second mode is so near mode 0 that its small energy has lost digits */
    dgw_wave wave;
    dgw_mode mode[DGW_MAX_MODES]; /* mode 0 is the one most like the exact wave */
    double complex vectors[DGW_MAX_MODES * DGW_MAX_MODES]; /* theta, by columns */
} dgw_spectrum;

/* Thread-safe, and allocates nothing. */
dgw_status dgw_spectrum_at(const dgw_stencil *stencil, double wavenumber, dgw_norm norm,
                           dgw_spectrum *spectrum, dgw_error *error);

dgw_status dgw_spectrum_slopes(const dgw_stencil *stencil, dgw_spectrum *spectrum,
                               dgw_error *error);

void dgw_spectrum_swap(dgw_spectrum *spectrum, int first, int second);

#endif
