/* Computed eigenvalues are off by a rounding error of the largest one, which swamps errors that
 * fall like K^(2p+2). For DG and its relatives on a line, these formulas recover them in double
 * precision; docs/theory/mathematics.md derives them. */
#ifndef DGW_ANALYSIS_TRUE_DIGITS_H
#define DGW_ANALYSIS_TRUE_DIGITS_H

#include "analysis/step/modes/factor_modes.h"

/* Recomputes small damping rates. True if mode 0 was near enough to the exact wave to be recomputed
 * whole, as a correction to it. */
bool dgw_restore_digits(const dgw_factor *factor, const dgw_dg_identity *identity,
                        const double complex *symbol, dgw_factor_modes *modes);

/* `expansion` is that of the defect in the eigenvectors. */
void dgw_restore_amplitudes(const dgw_dg_identity *identity, const double complex *expansion,
                            dgw_factor_modes *modes);

#endif
