/* GMRES without a preconditioner or restarts (Saad and Schultz 1986). */
#ifndef DGW_SOLVER_LINEAR_GMRES_H
#define DGW_SOLVER_LINEAR_GMRES_H

#include "dgwave/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct dgw_gmres dgw_gmres;
typedef void (*dgw_matrix_product)(void *context, const double *x, double *product);

typedef struct {
    int iterations;
    bool converged;
} dgw_gmres_result;

dgw_status dgw_gmres_new(size_t length, int most_iterations, dgw_gmres **gmres, dgw_error *error);
void dgw_gmres_free(dgw_gmres *gmres);

/* Iterates from zero until |b - A x| <= tolerance |b|, or the iterations are used up.
 * `x` may be `b`. */
dgw_gmres_result dgw_gmres_solve(dgw_gmres *gmres, dgw_matrix_product multiply, void *context,
                                 double tolerance, const double *b, double *x);

#endif
