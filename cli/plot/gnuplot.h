#ifndef CLI_PLOT_GNUPLOT_H
#define CLI_PLOT_GNUPLOT_H

#include "support/text.h"

/* Runs gnuplot, and gives what it drew. Sets *missing if there is no gnuplot. */
dgw_status cli_run_gnuplot(const dgw_buffer *script, const dgw_buffer *data, dgw_buffer *image,
                           bool *missing, dgw_error *error);

#endif
