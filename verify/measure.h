/* What the solver does to a wave, found by running it. Nothing here comes from the analysis. */
#ifndef DGW_VERIFY_MEASURE_H
#define DGW_VERIFY_MEASURE_H

#include "core/limits.h"
#include "solver/stepper.h"

#include <complex.h>

typedef struct {
    dgw_stepper *stepper;
    size_t cells;
    size_t moments;
    double complex *turns; /* exp(2 pi i j / cells) */
    double *u;
} dgw_rig;

/* Advection at speed 1 on a periodic mesh with h = 1. Free the rig also after a failure. */
dgw_status dgw_rig_init(dgw_rig *rig, const dgw_tableau *tableau, int degree, double flux,
                        size_t cells, dgw_error *error);
void dgw_rig_free(dgw_rig *rig);

/* The one-step matrix at K = 2 pi k / cells, by columns. */
dgw_status dgw_rig_measure(dgw_rig *rig, size_t k, double courant, double complex *matrix,
                           dgw_error *error);

/* The eigenvalues of such a matrix, and each mode's share of the energy of exp(iKx). With
 * `l2`, eigenvectors have length 1 as polynomials, and otherwise as lists of moments. */
dgw_status dgw_measured_modes(int moments, const double complex *matrix, double wavenumber, bool l2,
                              double complex *eigenvalues, double *energies, dgw_error *error);

/* exp(2 pi i j / count) for each j, for the caller to free. NULL if memory is short. */
double complex *dgw_roots_of_unity(size_t count);

#endif
