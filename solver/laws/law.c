#include "solver/laws/law.h"

#include "solver/kernel.h"

/* As a share of the variable's size. */
static const double SMALLEST_RANGE = 1e-7;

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

static void measure(const dgw_law *law, size_t count, size_t stride, const double *states,
                    double *scales, double *ranges)
{
    double largest = 0;
    for (int v = 0; v < law->variables; v++) {
        double least = states[v];
        double most = least;
#pragma omp simd reduction(min : least) reduction(max : most)
        for (size_t i = 0; i < count; i++) {
            least = dgw_smaller(least, states[i * stride + v]);
            most = dgw_larger(most, states[i * stride + v]);
        }
        double size = dgw_larger(-least, most);
        ranges[v] = most - least;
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

void dgw_law_scales(const dgw_law *law, size_t count, size_t stride, const double *states,
                    double *scales)
{
    double ranges[DGW_MAX_VARIABLES];
    measure(law, count, stride, states, scales, ranges);
}

void dgw_law_ranges(const dgw_law *law, size_t count, size_t stride, const double *states,
                    double *ranges)
{
    double sizes[DGW_MAX_VARIABLES];
    measure(law, count, stride, states, sizes, ranges);
    for (int v = 0; v < law->variables; v++) {
        ranges[v] = dgw_larger(ranges[v], SMALLEST_RANGE * sizes[v]);
    }
}
