/* Keeping a solution admissible: within a range for a scalar law, physical for a system. */
#ifndef DGW_SOLVER_LIMIT_BOUNDS_H
#define DGW_SOLVER_LIMIT_BOUNDS_H

#include "solver/dg/space.h"

typedef struct {
    const dgw_space *space;
    bool has_range; /* else the law says what is physical */
    double lower;
    double upper;
} dgw_bounds;

/* What passes through each of the cells + 1 faces during a step, in units of a cell mean. */
typedef struct {
    const double *start; /* the means before the step */
    const double *safe;  /* by a first-order scheme, which stays admissible */
    double *passed;      /* by the scheme itself */
} dgw_transport;

/* The first cell whose mean is not admissible, or the number of cells. */
size_t dgw_bounds_first_violation(const dgw_bounds *bounds, const double *u);

/* Moves `passed` towards `safe` at the faces of inadmissible cells, and updates the means of u to
 * match, so that nothing is lost. Sets the flags of the cells that it mends, and clears the rest.
 */
void dgw_bounds_fall_back(const dgw_bounds *bounds, const dgw_transport *transport, double *u,
                          unsigned char *flags);

/* The share of their departure from a physical mean that `count` states can keep, and still have a
 * tenth of its density and pressure. */
double dgw_physical_share(const dgw_law *law, size_t count, const double *values,
                          const double *mean);

/* Shrinks each polynomial towards its mean until it is admissible at the edges and the Gauss nodes
 * (Zhang and Shu 2010). */
void dgw_bounds_shrink(const dgw_bounds *bounds, double *u);

#endif
