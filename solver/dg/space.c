#include "solver/dg/space.h"

#include "core/numbers/legendre.h"
#include "solver/kernel.h"
#include "support/fail.h"

#include <stdlib.h>
#include <string.h>

/* Node values that are handed to the law at once; they stay in the first-level cache. */
enum { BATCH = 512 };

dgw_status dgw_space_init(dgw_space *space, const dgw_flux *flux, int degree, size_t cells,
                          bool periodic, dgw_error *error)
{
    int m = flux->law.variables;
    size_t block = (size_t)(degree + 1) * m;
    *space = (dgw_space){.flux = *flux,
                         .cells = cells,
                         .periodic = periodic,
                         .moments = degree + 1,
                         .variables = m,
                         .block = block,
                         .length = cells * block};
    double nodes[DGW_MAX_MOMENTS];
    double weights[DGW_MAX_MOMENTS];
    dgw_gauss_legendre(degree + 1, nodes, weights);
    for (int q = 0; q <= degree; q++) {
        dgw_legendre(degree, nodes[q], space->basis[q], space->test[q]);
        for (int l = 0; l <= degree; l++) {
            space->test[q][l] *= weights[q];
        }
    }
    size_t face_values = (cells + 1) * m;
    space->left = calloc(3 * face_values, sizeof(double));
    if (!space->left) {
        return DGW_OUT_OF_MEMORY(error);
    }
    space->right = space->left + face_values;
    space->fluxes = space->right + face_values;
    return DGW_OK;
}

void dgw_space_free(dgw_space *space)
{
    free(space->left);
    space->left = NULL;
}

/* P_l(1) = 1 and P_l(-1) = (-1)^l. */
DGW_KERNEL void traces(int moments, int m, const dgw_space *space, const double *restrict u)
{
    double *restrict at_right_edge = space->left + m;
    double *restrict at_left_edge = space->right;
    for (size_t j = 0; j < space->cells; j++, u += moments * m) {
        bool flat = dgw_space_is_flat(space, j);
        DGW_UNROLLED
        for (int v = 0; v < m; v++) {
            double right = u[v];
            double left = u[v];
            DGW_UNROLLED
            for (int l = 1; l < moments; l++) {
                right += u[l * m + v];
                left += l % 2 ? -u[l * m + v] : u[l * m + v];
            }
            at_right_edge[j * m + v] = flat ? u[v] : right;
            at_left_edge[j * m + v] = flat ? u[v] : left;
        }
    }
}

void dgw_space_traces(dgw_space *space, const double *u)
{
    DGW_FOR_SHAPE(traces, space->moments, space->variables, space, u);
    size_t end = space->cells * space->variables;
    const double *last_cell = u + space->length - space->block;
    for (int v = 0; v < space->variables; v++) {
        space->left[v] = space->periodic ? space->left[end + v] : u[v];
        space->right[end + v] = space->periodic ? space->right[v] : last_cell[v];
    }
}

DGW_KERNEL void at_nodes(int moments, int m, const dgw_space *space, const double *restrict cell,
                         double *restrict values)
{
    DGW_UNROLLED
    for (int q = 0; q < moments; q++) {
        DGW_UNROLLED
        for (int v = 0; v < m; v++) {
            double sum = cell[v];
            DGW_UNROLLED
            for (int l = 1; l < moments; l++) {
                sum += space->basis[q][l] * cell[l * m + v];
            }
            values[q * m + v] = sum;
        }
    }
}

void dgw_space_at_nodes(const dgw_space *space, const double *cell, double *values)
{
    DGW_FOR_SHAPE(at_nodes, space->moments, space->variables, space, cell, values);
}

/* Constants integrate to 1 - (-1)^l against P_l', so the left flux can be taken from every flux.
 * A large uniform pressure then adds no rounding errors of its own. */
DGW_KERNEL void cell_rate(int moments, int m, const dgw_space *space, const double *restrict inside,
                          const double *restrict faces, double *restrict rate)
{
    DGW_UNROLLED
    for (int v = 0; v < m; v++) {
        double difference = faces[v] - faces[m + v];
        rate[v] = difference;
        DGW_UNROLLED
        for (int l = 1; l < moments; l++) {
            double sum = difference;
            DGW_UNROLLED
            for (int q = 0; q < moments; q++) {
                sum += space->test[q][l] * (inside[q * m + v] - faces[v]);
            }
            rate[l * m + v] = (2 * l + 1) * sum;
        }
    }
}

DGW_KERNEL void rates(int moments, int m, const dgw_space *space, const double *u, double *rate)
{
    double values[BATCH];
    double fluxes[BATCH];
    size_t block = (size_t)moments * m;
    size_t batch = BATCH / block;
    for (size_t first = 0; first < space->cells; first += batch) {
        size_t count = space->cells - first < batch ? space->cells - first : batch;
        if (moments > 1) {
            for (size_t i = 0; i < count; i++) {
                at_nodes(moments, m, space, u + (first + i) * block, values + i * block);
            }
            space->flux.type->flux(&space->flux.law, count * moments, values, fluxes);
        }
        for (size_t i = 0, j = first; i < count; i++, j++) {
            cell_rate(moments, m, space, fluxes + i * block, space->fluxes + j * m,
                      rate + j * block);
            if (dgw_space_is_flat(space, j)) {
                memset(rate + j * block + m, 0, (block - m) * sizeof *rate);
            }
        }
    }
}

void dgw_space_rate(dgw_space *space, const double *u, double *rate)
{
    dgw_space_traces(space, u);
    dgw_flux_at_faces(&space->flux, space->cells + 1, space->left, space->right, space->fluxes);
    DGW_FOR_SHAPE(rates, space->moments, space->variables, space, u, rate);
}
