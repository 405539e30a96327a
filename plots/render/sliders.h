/* One HTML page that holds a figure for every setting of the swept parameters. */
#ifndef DGW_PLOTS_SLIDERS_H
#define DGW_PLOTS_SLIDERS_H

#include "plots/draw/draw.h"
#include "support/text.h"

dgw_status dgw_sliders_page(const dgw_drawing *drawing, dgw_buffer *html, dgw_error *error);

#endif
