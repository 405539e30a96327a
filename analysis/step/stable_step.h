/* The Courant number at which some mode first grows. */
#ifndef DGW_ANALYSIS_STABLE_STEP_H
#define DGW_ANALYSIS_STABLE_STEP_H

#include "analysis/time/log_amplification.h"

/* The growth per step, ln|lambda|, that counts as none unless the user says otherwise. */
#define DGW_DEFAULT_GROWTH 1e-12

/* The spectrum sampled over 0 <= K <= pi, for use with any number of methods. */
typedef struct dgw_sampled_spectrum dgw_sampled_spectrum;

/* Release it with free(). The stencil must outlive it. */
dgw_status dgw_sampled_spectrum_new(const dgw_stencil *stencil, dgw_sampled_spectrum **samples,
                                    dgw_error *error);

/* The largest ln|lambda| over the samples. */
double dgw_largest_growth(const dgw_sampled_spectrum *samples, const dgw_factored_r *r,
                          double courant);

typedef struct {
    double courant;    /* infinite if there is no limit */
    double wavenumber; /* that grows first; NaN if none does */
    bool weak;         /* long waves grow at every step size, at first by less than `growth` */
} dgw_step_limit;

dgw_status dgw_step_limit_of(const dgw_sampled_spectrum *samples, const dgw_factored_r *r,
                             double growth, dgw_step_limit *limit, dgw_error *error);

#endif
