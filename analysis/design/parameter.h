/* The best value of one parameter, for any scheme and any kind of method. */
#ifndef DGW_ANALYSIS_DESIGN_PARAMETER_H
#define DGW_ANALYSIS_DESIGN_PARAMETER_H

#include "dgwave/method.h"
#include "dgwave/options.h"

#include <stdbool.h>

typedef enum { DGW_VARY_GAMMA, DGW_VARY_C, DGW_VARY_FLUX } dgw_varied;

typedef struct {
    dgw_varied varied;
    bool longest_step; /* or else the least wave error among the stable values */
} dgw_parameter_request;

/* From the options "vary" and "objective". */
dgw_status dgw_parameter_request_of(const dgw_options *options, dgw_parameter_request *request,
                                    dgw_error *error);

dgw_status dgw_optimize_parameter(const dgw_method *method, const dgw_options *options,
                                  dgw_parameter_request request, dgw_table *table,
                                  dgw_error *error);

#endif
