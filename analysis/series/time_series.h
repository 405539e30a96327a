/* The Taylor coefficients of a stability function R(z), as polynomials in gamma. */
#ifndef DGW_ANALYSIS_SERIES_TIME_SERIES_H
#define DGW_ANALYSIS_SERIES_TIME_SERIES_H

#include "analysis/series/formula.h"
#include "dgwave/method.h"

typedef struct {
    int order;
    dgw_taylor *of_z[DGW_MAX_SERIES_ORDER + 1]; /* [k] multiplies z^k */
} dgw_time_series;

/* Both keep their results in the pool, and set pool->terms to what products of them need. */

/* R at the given gamma, or at the method's own parameters for NULL. */
dgw_status dgw_time_series_at(const dgw_method *method, const dgw_exact *gamma, int order,
                              long bits, dgw_pool *pool, dgw_time_series *r, dgw_error *error);
/* R with gamma as a symbol. Refuses a family whose coefficients are no polynomials in it. */
dgw_status dgw_time_series_in_gamma(const dgw_method *method, int order, long bits, dgw_pool *pool,
                                    dgw_time_series *r, dgw_error *error);

/* exp(z), for exact integration in time. */
void dgw_time_series_exp(int order, dgw_pool *pool, dgw_time_series *r);

void dgw_time_series_log(const dgw_time_series *r, dgw_time_series *logarithm);

#endif
