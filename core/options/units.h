/* Options whose numbers may carry a unit. */
#ifndef DGW_CORE_OPTIONS_UNITS_H
#define DGW_CORE_OPTIONS_UNITS_H

#include "core/options/options.h"

/* As dgw_option_grid, where "%" after a number means / 100, and "deg" or "°" means * pi / 180. */
dgw_status dgw_option_grid_in_units(const dgw_options *options, const char *name,
                                    const char *fallback, dgw_grid *grid, dgw_error *error);

/* One number above 0, such as 0.01 or 1%. */
dgw_status dgw_option_share(const dgw_options *options, const char *name, double *value,
                            dgw_error *error);

#endif
