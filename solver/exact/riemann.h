/* The exact Riemann problem of an ideal gas: Toro, Riemann Solvers and Numerical Methods for Fluid
 * Dynamics, chapter 4. States are density, velocity and pressure. */
#ifndef DGW_SOLVER_EXACT_RIEMANN_H
#define DGW_SOLVER_EXACT_RIEMANN_H

#include <stdbool.h>

/* One acoustic wave, with the states on its two sides. */
typedef struct {
    double direction; /* -1 for the left wave, 1 for the right one */
    double outer[3];
    double star[3];
    double sound; /* in the outer state */
    bool is_shock;
    double head; /* the speeds of its outer and inner edge, which are equal for a shock */
    double tail;
} dgw_acoustic_wave;

/* Where the states part fast enough to leave a vacuum, the star density and pressure are 0 and the
 * two star velocities differ. */
typedef struct {
    double heat_ratio;
    dgw_acoustic_wave waves[2];
} dgw_riemann;

void dgw_riemann_solve(double heat_ratio, const double *left, const double *right,
                       dgw_riemann *riemann);

/* The state on the ray x / t = speed. */
void dgw_riemann_at(const dgw_riemann *riemann, double speed, double *state);

#endif
