/* Understanding, improving and choosing schemes. Each function has the options and columns of its
 * command. `options` may be NULL for the defaults. */
#ifndef DGWAVE_DESIGN_H
#define DGWAVE_DESIGN_H

#include "method.h"
#include "options.h"

#ifdef __cplusplus
extern "C" {
#endif

/* `series`: the exact Taylor coefficients in K of the physical mode's errors. The column `latex`
 * of the part "equations" has each series whole. */
DGW_API dgw_status dgw_series(const dgw_method *method, const dgw_options *options,
                              dgw_table *table, dgw_error *error);

/* `optimize`: the best gamma of a family, or with the option "vary" the best c or flux. With the
 * option "trade-off", the part "curve" holds the objective along the parameter, and for a
 * Runge-Kutta family "catalogue" holds that of the built-in methods. */
DGW_API dgw_status dgw_optimize(const dgw_method *method, const dgw_options *options,
                                dgw_table *table, dgw_error *error);

/* `optimize --stages`: a new explicit or diagonally implicit method. The column `json` of the part
 * "tableau" is its file, which dgw_method_parse reads. An explicit one also has the parts
 * "polynomial" and "spectrum". */
DGW_API dgw_status dgw_design(const dgw_options *options, dgw_table *table, dgw_error *error);

/* `advise`: schemes that meet a tolerance, cheapest first. With a count of 0 it ranks the
 * built-in methods. */
DGW_API dgw_status dgw_advise(const dgw_method *const *methods, size_t count,
                              const dgw_options *options, dgw_table *table, dgw_error *error);

#ifdef __cplusplus
}
#endif
#endif
