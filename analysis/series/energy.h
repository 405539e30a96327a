/* The share of a wave that the spurious modes carry. */
#ifndef DGW_ANALYSIS_SERIES_ENERGY_H
#define DGW_ANALYSIS_SERIES_ENERGY_H

#include "analysis/series/dg_relation.h"
#include "support/fail.h"

/* Adds 1 - beta_0, a series in x = iK, to `energy`. The coefficients are sums over the spurious
 * eigenvalues at K = 0 and their complex conjugates: rational for degrees up to 2 and for the
 * central flux, otherwise algebraic numbers, computed with `bits`. */
dgw_status dgw_series_energy(const dgw_dg_scheme *scheme, bool l2_norm, long bits,
                             dgw_taylor *energy, dgw_error *error);

#endif
