/* What has become of the wave after some time, in units of h / a. */
#ifndef DGW_ANALYSIS_WAVE_ERROR_H
#define DGW_ANALYSIS_WAVE_ERROR_H

#include "analysis/step/spectrum.h"

typedef struct {
    double amplitude; /* of mode 0: 1 less its relative amplitude */
    double phase;     /* of mode 0: how far it is ahead, in radians */
    double steps;     /* n: the whole number of steps that covers the time */
    double total;     /* the L2 error of M^n mu, relative to the exact wave's projection */
} dgw_wave_error;

/* `spectrum` is the step's first. */
dgw_status dgw_wave_error_of(dgw_step *step, const dgw_spectrum *spectrum,
                             const dgw_integrator *integrator, double courant, double time,
                             dgw_wave_error *result, dgw_error *error);

#endif
