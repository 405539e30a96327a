/* Finding troubled cells, and limiting moments. Neither changes a cell's mean. */
#ifndef DGW_SOLVER_LIMIT_LIMITERS_H
#define DGW_SOLVER_LIMIT_LIMITERS_H

#include "solver/dg/space.h"

/* The last two pass over smooth extrema, and over the variables that the law does not watch. */
typedef enum {
    DGW_FLAG_EVERY_EXTREMUM,
    DGW_FLAG_RIPPLES,
    DGW_FLAG_SPIKES /* for when bounds remove the overshoots, and flat cells would only smear */
} dgw_flagging;

/* The MP limiter (Rider and Margolin 2001) of a state of cell means. Its factor is 0 at a strict
 * extremum and 1 elsewhere; this flags those cells and `delta` more on each side, and returns how
 * many flags are set. */
size_t dgw_flag_extrema(const dgw_space *space, const double *means, int delta,
                        dgw_flagging flagging, unsigned char *flags);

size_t dgw_count_flags(const unsigned char *flags, size_t cells);

/* The BDF limiter (Biswas, Devine and Flaherty 1994), from `u` into `limited`, another array.
 * If `selective`, it passes over smooth extrema. Sets the flags of the cells whose slope it
 * changes, unless `flags` is NULL. */
void dgw_limit_moments(const dgw_space *space, const double *u, bool selective, double *limited,
                       unsigned char *flags);

/* Gives each flat cell the parabola through its own and its neighbours' means. */
void dgw_rebuild_flat_cells(const dgw_space *space, double *u);

#endif
