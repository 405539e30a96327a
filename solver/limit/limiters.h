/* Finding troubled cells, and limiting moments. Neither changes a cell's mean. */
#ifndef DGW_SOLVER_LIMIT_LIMITERS_H
#define DGW_SOLVER_LIMIT_LIMITERS_H

#include "solver/dg/space.h"

/* The MP limiter (Rider and Margolin 2001) of a state of cell means. Its factor is 0 at a strict
 * extremum of any variable and 1 elsewhere; this flags those cells and `delta` more on each side.
 * Returns how many flags are set. */
size_t dgw_flag_extrema(const dgw_space *space, const double *means, int delta, bool spare_smooth,
                        unsigned char *flags);

/* The BDF limiter (Biswas, Devine and Flaherty 1994), from `u` into `limited`, another array.
 * Sets the flags of the cells whose slope it changes, unless `flags` is NULL. */
void dgw_limit_moments(const dgw_space *space, const double *u, bool spare_smooth, double *limited,
                       unsigned char *flags);

#endif
