/* The CWENOZ3 reconstruction, variable by variable. With its weights frozen it is linear. */
#ifndef DGW_SOLVER_QUINPI_CWENO_H
#define DGW_SOLVER_QUINPI_CWENO_H

#include "solver/laws/law.h"

/* Legendre moments from the differences dl = u_j - u_{j-1} and dr = u_{j+1} - u_j:
 * the first is by_left dl + by_right dr, and the second is bend (dr - dl). */
typedef struct {
    double by_left;
    double by_right;
    double bend;
} dgw_blend;

typedef struct {
    ptrdiff_t cells;
    int variables;
    bool periodic;
    double scales[DGW_MAX_VARIABLES];
    dgw_blend *blends; /* for each cell and variable */
} dgw_cweno;

/* Cell j, which may lie beyond the ends: wrapped if the domain is periodic, else the end cell. */
static inline ptrdiff_t dgw_cweno_cell(const dgw_cweno *cweno, ptrdiff_t j)
{
    if (j >= 0 && j < cweno->cells) {
        return j;
    }
    if (cweno->periodic) {
        return (j + cweno->cells) % cweno->cells;
    }
    return j < 0 ? 0 : cweno->cells - 1;
}

/* Sets the scales and the blends from these means. */
void dgw_cweno_freeze(dgw_cweno *cweno, const dgw_law *law, const double *means);

/* The weights of cells j - 1, j and j + 1 in cell j's value at its left (side -1) or right (1) end.
 * Beyond an open end the state is constant. */
void dgw_cweno_stencil(const dgw_cweno *cweno, ptrdiff_t j, int variable, int side,
                       double weights[3]);

/* The states on the two sides of each of the cells + 1 faces. */
void dgw_cweno_traces(const dgw_cweno *cweno, const double *means, double *left, double *right);

/* Writes a DG state of degree 2. */
void dgw_cweno_moments(const dgw_cweno *cweno, const double *means, double *u);

#endif
