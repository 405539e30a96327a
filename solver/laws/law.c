#include "solver/laws/law.h"

#include "solver/kernel.h"

static const dgw_law_type *const types[] = {
    [DGW_LAW_LINEAR] = &dgw_law_linear,
    [DGW_LAW_BURGERS] = &dgw_law_burgers,
    [DGW_LAW_EULER] = &dgw_law_euler,
};

const dgw_law_type *dgw_law_type_of(const dgw_law *law)
{
    return types[law->kind];
}

double dgw_law_speed(const dgw_law *law, const double *state)
{
    double speed = 0;
    types[law->kind]->speed(law, DGW_VISCOSITY_FULL, 1, state, &speed, NULL);
    return speed;
}

bool dgw_law_admits(const dgw_law *law, const double *state)
{
    for (int v = 0; v < law->variables; v++) {
        if (!isfinite(state[v])) {
            return false;
        }
    }
    const dgw_law_type *type = types[law->kind];
    return !type->first_unphysical || type->first_unphysical(law, 1, state) == 1;
}

void dgw_law_scales(const dgw_law *law, size_t count, size_t stride, const double *states,
                    double *scales)
{
    double largest = 0;
    for (int v = 0; v < law->variables; v++) {
        double size = 0;
#pragma omp simd reduction(max : size)
        for (size_t i = 0; i < count; i++) {
            size = dgw_larger(size, fabs(states[i * stride + v]));
        }
        scales[v] = size;
        largest = dgw_larger(largest, size);
    }
    if (types[law->kind]->scales) {
        types[law->kind]->scales(scales);
        return;
    }
    /* Without knowledge of the law, a variable that is small now may be fed by any other. */
    for (int v = 0; v < law->variables; v++) {
        scales[v] = largest > 0 ? largest : 1;
    }
}
