#include "solver/quinpi/cweno.h"

#include "solver/limit/bounds.h"

#include <math.h>
#include <string.h>

static const double side_weight = 1.0 / 8;
static const double central_weight = 3.0 / 4;

static double nonlinear_weight(double linear, double tau, double indicator, double epsilon)
{
    double ratio = tau / (indicator + epsilon);
    return linear * (1 + ratio * ratio);
}

/* The lines have the first moments dl / 2 and dr / 2. The central polynomial, which makes the
 * linear weights give the parabola through three means, has (dl + dr) / 4 and (dr - dl) / 9. */
static dgw_blend blend_of(double dl, double dr, double epsilon)
{
    double rough_left = dl * dl;
    double rough_right = dr * dr;
    double rough_centre = (dl + dr) * (dl + dr) / 4 + 13.0 / 12 * (dr - dl) * (dr - dl);
    double tau = fabs(rough_left + rough_right - 2 * rough_centre);
    double left = nonlinear_weight(side_weight, tau, rough_left, epsilon);
    double right = nonlinear_weight(side_weight, tau, rough_right, epsilon);
    double centre = nonlinear_weight(central_weight, tau, rough_centre, epsilon);
    double sum = left + right + centre;
    return (dgw_blend){(left / 2 + centre / 4) / sum, (right / 2 + centre / 4) / sum,
                       centre / 9 / sum};
}

static void differences(const dgw_cweno *cweno, const double *means, ptrdiff_t j, int v, double *dl,
                        double *dr)
{
    int m = cweno->variables;
    *dl = means[j * m + v] - means[dgw_cweno_cell(cweno, j - 1) * m + v];
    *dr = means[dgw_cweno_cell(cweno, j + 1) * m + v] - means[j * m + v];
}

void dgw_cweno_stencil(const dgw_cweno *cweno, ptrdiff_t j, int variable, int side,
                       double weights[3])
{
    ptrdiff_t cell = dgw_cweno_cell(cweno, j);
    dgw_blend blend = {0};
    if (cell == j || cweno->periodic) {
        blend = cweno->blends[cell * cweno->variables + variable];
    }
    weights[0] = blend.bend - side * blend.by_left;
    weights[2] = blend.bend + side * blend.by_right;
    weights[1] = 1 - weights[0] - weights[2];
}

static double trace(const dgw_cweno *cweno, const double *means, ptrdiff_t j, int v, int side)
{
    double weights[3];
    double dl = 0;
    double dr = 0;
    ptrdiff_t cell = dgw_cweno_cell(cweno, j);
    dgw_cweno_stencil(cweno, j, v, side, weights);
    differences(cweno, means, cell, v, &dl, &dr);
    return means[cell * cweno->variables + v] - weights[0] * dl + weights[2] * dr;
}

/* Shrinks a cell's polynomial towards its mean until its two ends are physical. */
static void keep_physical(dgw_cweno *cweno, const dgw_law *law, const double *means, ptrdiff_t j)
{
    int m = cweno->variables;
    if (!dgw_law_type_of(law)->first_unphysical) {
        return;
    }
    double ends[2 * DGW_MAX_VARIABLES];
    for (int v = 0; v < m; v++) {
        ends[v] = trace(cweno, means, j, v, -1);
        ends[m + v] = trace(cweno, means, j, v, 1);
    }
    double share = dgw_physical_share(law, 2, ends, means + j * m);
    for (dgw_blend *blend = cweno->blends + j * m; blend < cweno->blends + (j + 1) * m; blend++) {
        *blend = (dgw_blend){share * blend->by_left, share * blend->by_right, share * blend->bend};
    }
}

void dgw_cweno_freeze(dgw_cweno *cweno, const dgw_law *law, const double *means)
{
    int m = cweno->variables;
    dgw_law_scales(law, (size_t)cweno->cells, (size_t)m, means, cweno->scales);
    /* epsilon = h^2, in units of the domain's length and of the variable. A gas has its own units;
     * elsewhere they are the ranges, since the data may be shifted at will. */
    double units[DGW_MAX_VARIABLES];
    memcpy(units, cweno->scales, sizeof units);
    if (!dgw_law_type_of(law)->scales) {
        dgw_law_ranges(law, (size_t)cweno->cells, (size_t)m, means, units);
    }
    double epsilon = 1 / ((double)cweno->cells * (double)cweno->cells);
    for (ptrdiff_t j = 0; j < cweno->cells; j++) {
        for (int v = 0; v < m; v++) {
            double dl = 0;
            double dr = 0;
            differences(cweno, means, j, v, &dl, &dr);
            cweno->blends[j * m + v] = blend_of(dl / units[v], dr / units[v], epsilon);
        }
        keep_physical(cweno, law, means, j);
    }
}

void dgw_cweno_traces(const dgw_cweno *cweno, const double *means, double *left, double *right)
{
    int m = cweno->variables;
    for (ptrdiff_t face = 0; face <= cweno->cells; face++) {
        for (int v = 0; v < m; v++) {
            left[face * m + v] = trace(cweno, means, face - 1, v, 1);
            right[face * m + v] = trace(cweno, means, face, v, -1);
        }
    }
}

void dgw_cweno_moments(const dgw_cweno *cweno, const double *means, double *u)
{
    int m = cweno->variables;
    for (ptrdiff_t j = 0; j < cweno->cells; j++) {
        for (int v = 0; v < m; v++) {
            dgw_blend blend = cweno->blends[j * m + v];
            double dl = 0;
            double dr = 0;
            differences(cweno, means, j, v, &dl, &dr);
            u[3 * j * m + v] = means[j * m + v];
            u[(3 * j + 1) * m + v] = blend.by_left * dl + blend.by_right * dr;
            u[(3 * j + 2) * m + v] = blend.bend * (dr - dl);
        }
    }
}
