/* Numbers the modes by following them in K along a fixed path, so that the numbers do not depend
 * on the user's grid. Mode 0 starts as the physical one; the rest start in order of damping. */
#ifndef DGW_ANALYSIS_BRANCHES_H
#define DGW_ANALYSIS_BRANCHES_H

#include "analysis/step/spectrum.h"

typedef struct dgw_branches dgw_branches;

/* Release it with free(). */
dgw_status dgw_branches_new(const dgw_stencil *stencil, dgw_branches **branches, dgw_error *error);

/* Reorders a spectrum, which must have its slopes, so that mode l lies on branch l. */
void dgw_branches_sort(const dgw_branches *branches, dgw_spectrum *spectrum);

#endif
