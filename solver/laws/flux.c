#include "solver/laws/flux.h"

#include "solver/kernel.h"
#include "support/fail.h"

#include <string.h>

enum { BATCH = 64 };

dgw_status dgw_flux_init(dgw_flux *flux, const dgw_law *law, dgw_viscosity viscosity,
                         double dissipation, dgw_error *error)
{
    if (law->variables < 1 || law->variables > DGW_MAX_VARIABLES) {
        return DGW_REFUSE(error, "a law has 1 to %d variables, not %d", DGW_MAX_VARIABLES,
                          law->variables);
    }
    const dgw_law_type *type = dgw_law_type_of(law);
    *flux = (dgw_flux){.law = *law,
                       .type = type,
                       .viscosity = viscosity,
                       .dissipation = dissipation,
                       .linear = type->upwind != NULL};
    if (type->upwind) {
        double absolute[DGW_MAX_ENTRIES];
        DGW_TRY(type->upwind(law, absolute, error));
        for (int i = 0; i < law->variables * law->variables; i++) {
            flux->by_left[i] = 0.5 * (law->matrix[i] + dissipation * absolute[i]);
            flux->by_right[i] = 0.5 * (law->matrix[i] - dissipation * absolute[i]);
        }
    }
    return DGW_OK;
}

DGW_KERNEL void upwind(int m, const dgw_flux *flux, size_t count, const double *left,
                       const double *right, double *restrict fluxes)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        for (int v = 0; v < m; v++) {
            double sum = 0;
            for (int w = 0; w < m; w++) {
                sum += flux->by_left[v * m + w] * left[i * m + w] +
                       flux->by_right[v * m + w] * right[i * m + w];
            }
            fluxes[i * m + v] = sum;
        }
    }
}

DGW_KERNEL void rusanov(int m, const dgw_flux *flux, size_t count, const double *left,
                        const double *right, double *restrict fluxes)
{
    double right_fluxes[BATCH * DGW_MAX_VARIABLES];
    double speeds[2][BATCH];
    flux->type->flux(&flux->law, count, left, fluxes);
    flux->type->flux(&flux->law, count, right, right_fluxes);
    flux->type->speed(&flux->law, flux->viscosity, count, left, speeds[0], NULL);
    flux->type->speed(&flux->law, flux->viscosity, count, right, speeds[1], NULL);
    for (size_t i = 0; i < count; i++) {
        double alpha = flux->dissipation * dgw_larger(speeds[0][i], speeds[1][i]);
        DGW_UNROLLED
        for (int v = 0; v < m; v++) {
            size_t k = i * m + v;
            fluxes[k] = 0.5 * (fluxes[k] + right_fluxes[k] - alpha * (right[k] - left[k]));
        }
    }
}

DGW_KERNEL void at_faces(int m, const dgw_flux *flux, size_t count, const double *left,
                         const double *right, double *fluxes)
{
    if (flux->linear) {
        upwind(m, flux, count, left, right, fluxes);
        return;
    }
    for (size_t i = 0; i < count; i += BATCH) {
        rusanov(m, flux, count - i < BATCH ? count - i : BATCH, left + i * m, right + i * m,
                fluxes + i * m);
    }
}

void dgw_flux_at_faces(const dgw_flux *flux, size_t count, const double *left, const double *right,
                       double *fluxes)
{
    if (flux->law.variables == 1) {
        at_faces(1, flux, count, left, right, fluxes);
    } else if (flux->law.variables == 3) {
        at_faces(3, flux, count, left, right, fluxes);
    } else {
        at_faces(flux->law.variables, flux, count, left, right, fluxes);
    }
}

static void rusanov_jacobians(const dgw_flux *flux, size_t count, const double *left,
                              const double *right, double *by_left, double *by_right)
{
    int m = flux->law.variables;
    double speeds[2][BATCH];
    double gradients[2][BATCH * DGW_MAX_VARIABLES];
    flux->type->jacobian(&flux->law, count, left, by_left);
    flux->type->jacobian(&flux->law, count, right, by_right);
    flux->type->speed(&flux->law, flux->viscosity, count, left, speeds[0], gradients[0]);
    flux->type->speed(&flux->law, flux->viscosity, count, right, speeds[1], gradients[1]);
    for (size_t i = 0; i < count; i++) {
        double *sides[2] = {by_left + i * m * m, by_right + i * m * m};
        int faster = speeds[1][i] > speeds[0][i];
        double alpha = flux->dissipation * speeds[faster][i];
        for (int v = 0; v < m; v++) {
            double jump = flux->dissipation * (right[i * m + v] - left[i * m + v]);
            sides[0][v * m + v] += alpha;
            sides[1][v * m + v] -= alpha;
            for (int w = 0; w < m; w++) {
                sides[faster][v * m + w] -= jump * gradients[faster][i * m + w];
                sides[0][v * m + w] *= 0.5;
                sides[1][v * m + w] *= 0.5;
            }
        }
    }
}

void dgw_flux_jacobians(const dgw_flux *flux, size_t count, const double *left, const double *right,
                        double *by_left, double *by_right)
{
    size_t m = (size_t)flux->law.variables;
    if (flux->linear) {
        for (size_t i = 0; i < count; i++) {
            memcpy(by_left + i * m * m, flux->by_left, m * m * sizeof *by_left);
            memcpy(by_right + i * m * m, flux->by_right, m * m * sizeof *by_right);
        }
        return;
    }
    for (size_t i = 0; i < count; i += BATCH) {
        rusanov_jacobians(flux, count - i < BATCH ? count - i : BATCH, left + i * m, right + i * m,
                          by_left + i * m * m, by_right + i * m * m);
    }
}
