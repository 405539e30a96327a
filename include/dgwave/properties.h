/* What a Runge-Kutta method is: the report of the command `method`. */
#ifndef DGWAVE_PROPERTIES_H
#define DGWAVE_PROPERTIES_H

#include "method.h"
#include "options.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Kind, order, stability and SSP coefficient, in a row for each value of the option "gamma".
 * The parts "coefficients" and "roots" describe R(z). Narrow misses come as warnings. */
DGW_API dgw_status dgw_properties(const dgw_method *method, const dgw_options *options,
                                  dgw_table *table, dgw_error *error);

#ifdef __cplusplus
}
#endif
#endif
