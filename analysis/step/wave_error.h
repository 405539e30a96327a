/* What has become of exp(iKx) after some time, in units of h / a. */
#ifndef DGW_ANALYSIS_WAVE_ERROR_H
#define DGW_ANALYSIS_WAVE_ERROR_H

#include "analysis/time/log_amplification.h"

typedef struct {
    double amplitude; /* of mode 0: 1 less its relative amplitude */
    double phase;     /* of mode 0: how far it is ahead, in radians */
    double steps;     /* n: the whole number of steps that covers the time */
    double total;     /* ||M^n mu - mu exp(-iKCn)|| / ||mu||, in L2 */
} dgw_wave_error;

dgw_wave_error dgw_wave_error_of(const dgw_stencil *stencil, const dgw_spectrum *spectrum,
                                 const dgw_factored_r *r, double courant, double time);

#endif
