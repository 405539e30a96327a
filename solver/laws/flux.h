/* The numerical flux F = (f(left) + f(right)) / 2 - dissipation * V (right - left) / 2.
 * V is |f'| for a linear law (upwinding), else the larger of the two speeds (Rusanov). */
#ifndef DGW_SOLVER_LAWS_FLUX_H
#define DGW_SOLVER_LAWS_FLUX_H

#include "solver/laws/law.h"

typedef struct {
    dgw_law law;
    const dgw_law_type *type;
    dgw_viscosity viscosity;
    double dissipation;
    bool linear; /* then F = by_left * left + by_right * right */
    double by_left[DGW_MAX_ENTRIES];
    double by_right[DGW_MAX_ENTRIES];
} dgw_flux;

/* Refuses a linear system that is not hyperbolic. There is nothing to free. */
dgw_status dgw_flux_init(dgw_flux *flux, const dgw_law *law, dgw_viscosity viscosity,
                         double dissipation, dgw_error *error);

/* F at `count` faces. States and fluxes lie one after another. */
void dgw_flux_at_faces(const dgw_flux *flux, size_t count, const double *left, const double *right,
                       double *fluxes);

/* dF/dleft and dF/dright at `count` faces, each by rows, with the derivative of the speed. */
void dgw_flux_jacobians(const dgw_flux *flux, size_t count, const double *left, const double *right,
                        double *by_left, double *by_right);

#endif
