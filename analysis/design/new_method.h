/* `optimize --stages`: what the designs of the different kinds share. */
#ifndef DGW_ANALYSIS_DESIGN_NEW_METHOD_H
#define DGW_ANALYSIS_DESIGN_NEW_METHOD_H

#include "analysis/commands/sweep.h"

/* dgw_design for each kind. The options have known names, and hold "stages" and "order". */
dgw_status dgw_design_implicit(const dgw_options *options, bool singly, dgw_table *table,
                               dgw_error *error);
dgw_status dgw_design_explicit(const dgw_options *options, dgw_table *table, dgw_error *error);

/* Opens the sweep of a method that does not exist yet, and calls `fill` once. The table is left
 * for the caller to finish. Unless the design `needs_wave`, a system needs no --wave. */
typedef dgw_status dgw_design_fill(dgw_sweep *sweep, void *data, dgw_error *error);
dgw_status dgw_design_on_sweep(const dgw_options *options, int order, bool needs_wave,
                               dgw_design_fill *fill, void *data, dgw_table *table,
                               dgw_error *error);

/* "DG of degree 3" or "central-6 on a quad mesh", for a file's description. */
dgw_scheme_name dgw_design_scheme(const dgw_sweep *sweep);

#endif
