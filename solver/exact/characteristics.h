/* A = R diag(speeds) L for a linear hyperbolic law. */
#ifndef DGW_SOLVER_EXACT_CHARACTERISTICS_H
#define DGW_SOLVER_EXACT_CHARACTERISTICS_H

#include "solver/laws/law.h"
#include "support/fail.h"

typedef struct {
    double speeds[DGW_MAX_VARIABLES];
    double right[DGW_MAX_VARIABLES][DGW_MAX_VARIABLES]; /* right[k] is the k-th eigenvector */
    double left[DGW_MAX_VARIABLES][DGW_MAX_VARIABLES];  /* left[k] . right[m] is 1 if k = m, or 0 */
} dgw_characteristics;

/* Refuses a matrix with complex eigenvalues or too few eigenvectors. */
dgw_status dgw_characteristics_of(const dgw_law *law, dgw_characteristics *characteristics,
                                  dgw_error *error);

/* The strength of wave k in a state. */
double dgw_characteristic(const dgw_characteristics *characteristics, int variables, int k,
                          const double *state);

#endif
