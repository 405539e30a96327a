/* The panels of those results of `optimize` that are no trade-off. */
#ifndef DGW_PLOTS_DESIGN_H
#define DGW_PLOTS_DESIGN_H

#include "plots/draw/draw.h"

/* The spectrum, at the design's step, in its stability region. */
dgw_status dgw_draw_explicit_design(const dgw_table *table, const char *title, dgw_figure *figure,
                                    dgw_error *error);

/* The step or the error against the parameter that was varied. */
dgw_status dgw_draw_parameter(const dgw_table *table, const char *title, dgw_figure *figure,
                              dgw_error *error);

#endif
