/* Numerical fluxes for the discontinuous schemes, in any dimension. */
#include "solver/assembled/space/operators.h"

/* `behind` is the weight of the side from which a flow along the diagonal would come. */
static const dgw_sparse *derivative(dgw_sparse_pool *pool, const dgw_broken_scheme *scheme,
                                    int axis, double behind)
{
    const dgw_sparse *sum = scheme->volume[axis];
    for (int f = 0; f < scheme->faces; f++) {
        const dgw_face *face = &scheme->face[f];
        bool leaves = face->normal[0] + face->normal[1] + face->normal[2] > 0;
        double weight = leaves ? behind : 1 - behind;
        const dgw_sparse *value =
            dgw_sparse_sum(pool, weight, face->inside, 1 - weight, face->outside);
        sum = dgw_sparse_sum(pool, 1, sum, face->normal[axis], value);
    }
    return sum;
}

static const dgw_sparse *mixed_laplacian(dgw_sparse_pool *pool, const dgw_broken_scheme *scheme,
                                         double behind)
{
    const dgw_sparse *sum = dgw_sparse_new(pool, scheme->size);
    for (int axis = 0; axis < scheme->dimensions; axis++) {
        const dgw_sparse *q = derivative(pool, scheme, axis, 1 - behind);
        const dgw_sparse *divergence = derivative(pool, scheme, axis, behind);
        sum = dgw_sparse_sum(pool, 1, sum, 1, dgw_sparse_product(pool, divergence, q));
    }
    return sum;
}

/* The lifted jumps in q make the method symmetric. */
static const dgw_sparse *penalty_laplacian(dgw_sparse_pool *pool, const dgw_broken_scheme *scheme,
                                           const dgw_scalar_operators *made, bool lifted,
                                           double penalty)
{
    const dgw_sparse *sum = dgw_sparse_new(pool, scheme->size);
    for (int axis = 0; axis < scheme->dimensions; axis++) {
        const dgw_sparse *q = made->derivative[axis];
        sum = dgw_sparse_sum(pool, 1, sum, 1, dgw_sparse_product(pool, scheme->volume[axis], q));
    }
    for (int f = 0; f < scheme->faces; f++) {
        const dgw_face *face = &scheme->face[f];
        const dgw_sparse *mean = dgw_sparse_sum(pool, 0.5, face->inside, 0.5, face->outside);
        for (int axis = 0; axis < scheme->dimensions; axis++) {
            sum = dgw_sparse_sum(pool, 1, sum, face->normal[axis],
                                 dgw_sparse_product(pool, mean, scheme->gradient[axis]));
        }
        if (lifted) {
            const dgw_sparse *here = dgw_sparse_product(pool, face->inside, made->jump[f]);
            const dgw_sparse *there = dgw_sparse_product(pool, face->outside, made->jump[f ^ 1]);
            sum = dgw_sparse_sum(pool, 1, sum, -penalty,
                                 dgw_sparse_sum(pool, 0.5, here, -0.5, there));
        } else {
            sum = dgw_sparse_sum(pool, 1, sum, -2 * penalty / face->height, made->jump[f]);
        }
    }
    return sum;
}

dgw_scalar_operators dgw_broken_operators(dgw_sparse_pool *pool, const dgw_broken_scheme *scheme,
                                          dgw_viscous_flux viscous, double penalty)
{
    dgw_scalar_operators made = {.mass = dgw_sparse_identity(pool, scheme->size),
                                 .faces = scheme->faces};
    for (int axis = 0; axis < scheme->dimensions; axis++) {
        made.derivative[axis] = derivative(pool, scheme, axis, 0.5);
        made.gradient[axis] = scheme->gradient[axis];
    }
    for (int f = 0; f < scheme->faces; f++) {
        const dgw_face *face = &scheme->face[f];
        made.jump[f] = dgw_sparse_sum(pool, 0.5, face->inside, -0.5, face->outside);
        for (int axis = 0; axis < DGW_AXES; axis++) {
            made.normal[f][axis] = face->normal[axis];
        }
    }
    if (viscous == DGW_VISCOUS_PENALTY || viscous == DGW_VISCOUS_LIFTED) {
        made.laplacian =
            penalty_laplacian(pool, scheme, &made, viscous == DGW_VISCOUS_LIFTED, penalty);
    } else if (viscous != DGW_VISCOUS_NONE) {
        made.laplacian = mixed_laplacian(pool, scheme, viscous == DGW_VISCOUS_CENTRAL ? 0.5 : 1);
    }
    return made;
}
