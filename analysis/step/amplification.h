/* The one-step matrix M, built stage by stage. It uses neither R nor any eigenvalue, so eig(M)
 * is an independent check on the rest of the analysis. */
#ifndef DGW_ANALYSIS_AMPLIFICATION_H
#define DGW_ANALYSIS_AMPLIFICATION_H

#include "analysis/space/stencil.h"
#include "core/methods/tableau.h"

/* `matrix` is size x size, by columns. */
dgw_status dgw_amplification_matrix(const dgw_stencil *stencil, const dgw_tableau *tableau,
                                    double wavenumber, double courant, double complex *matrix,
                                    dgw_error *error);

#endif
