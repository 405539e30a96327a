/* Maps of the solver's results in two dimensions, and of a slice through the middle in three. */
#ifndef DGW_PLOTS_PLANE_H
#define DGW_PLOTS_PLANE_H

#include "plots/draw/draw.h"

/* Both take tables with a column y. */
dgw_draw_function dgw_draw_plane_solution, dgw_draw_plane_prediction;

/* Without a case, `verify` in more than one dimension draws a wave packet. */
dgw_derive_function dgw_derive_packet;

#endif
