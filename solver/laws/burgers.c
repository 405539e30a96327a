/* Burgers' equation: f(u) = u^2 / 2. */
#include "solver/laws/law.h"

#include <math.h>
#include <string.h>

static void flux(const dgw_law *law, size_t count, const double *states, double *fluxes)
{
    (void)law;
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        fluxes[i] = 0.5 * states[i] * states[i];
    }
}

static void jacobian(const dgw_law *law, size_t count, const double *states, double *jacobians)
{
    (void)law;
    memcpy(jacobians, states, count * sizeof *states);
}

static void speed(const dgw_law *law, dgw_viscosity viscosity, size_t count, const double *states,
                  double *speeds, double *gradients)
{
    (void)law;
    (void)viscosity;
    for (size_t i = 0; i < count; i++) {
        speeds[i] = fabs(states[i]);
        if (gradients) {
            gradients[i] = copysign(1, states[i]);
        }
    }
}

const dgw_law_type dgw_law_burgers = {
    .flux = flux, .jacobian = jacobian, .speed = speed, .ripple = 2e-4};
