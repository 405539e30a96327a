/* Fourier analysis of DG + Runge-Kutta schemes. Each function does what the command of the same
 * name does, with its options and columns. `options` may be NULL for the defaults. */
#ifndef DGWAVE_ANALYSIS_H
#define DGWAVE_ANALYSIS_H

#include "method.h"
#include "options.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Dissipation, dispersion and spectral radius over K, gamma and r; r varies fastest. */
DGW_API dgw_status dgw_scan(const dgw_method *method, const dgw_options *options, dgw_table *table,
                            dgw_error *error);

/* Eigenvalue, frequency and energy of each mode. Mode 0 is the physical one. */
DGW_API dgw_status dgw_modes(const dgw_method *method, const dgw_options *options, dgw_table *table,
                             dgw_error *error);

/* The blocks of the stencil, the symbol S and the amplification matrix M. */
DGW_API dgw_status dgw_matrices(const dgw_method *method, const dgw_options *options,
                                dgw_table *table, dgw_error *error);

/* The scaled spectrum z = C e and |R(z)| on it; or |R(z)| on the grid "real" x "imaginary". */
DGW_API dgw_status dgw_stability(const dgw_method *method, const dgw_options *options,
                                 dgw_table *table, dgw_error *error);

/* The largest stable time step. */
DGW_API dgw_status dgw_cfl(const dgw_method *method, const dgw_options *options, dgw_table *table,
                           dgw_error *error);

/* The shortest wave that arrives within a tolerance. */
DGW_API dgw_status dgw_resolve(const dgw_method *method, const dgw_options *options,
                               dgw_table *table, dgw_error *error);

#ifdef __cplusplus
}
#endif
#endif
