/* zgeev's eigenvalues are off by a rounding error of the largest one, which swamps errors that
 * fall like K^(2p+2). These formulas recover them; docs/theory/mathematics.md derives them. */
#ifndef DGW_ANALYSIS_TRUE_DIGITS_H
#define DGW_ANALYSIS_TRUE_DIGITS_H

#include "analysis/step/spectrum.h"

/* u* W u */
double dgw_mass_norm2(const dgw_stencil *stencil, const double complex *u);

/* Sets every mode's lag, and recomputes small damping rates. True if mode 0 was near enough to
 * the exact wave to be recomputed whole, as a correction to it. */
bool dgw_restore_digits(const dgw_stencil *stencil, const double complex *symbol,
                        dgw_spectrum *spectrum);

#endif
