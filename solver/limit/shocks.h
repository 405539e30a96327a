/* Finding the shocks of a gas. They have no extremum, so the MP limiter passes over them. */
#ifndef DGW_SOLVER_LIMIT_SHOCKS_H
#define DGW_SOLVER_LIMIT_SHOCKS_H

#include "solver/dg/space.h"

/* Adds flags at the steepest face of each shock in `predicted`, the cell means that follow from
 * `start` after a time of theta times the cell width. */
void dgw_flag_shocks(const dgw_space *space, const double *start, const double *predicted,
                     double theta, unsigned char *flags);

#endif
