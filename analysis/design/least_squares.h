/* Small dense least-squares problems, of the size of a tableau's conditions. */
#ifndef DGW_ANALYSIS_DESIGN_LEAST_SQUARES_H
#define DGW_ANALYSIS_DESIGN_LEAST_SQUARES_H

#include <stdbool.h>

enum { DGW_FIT_ROWS = 128, DGW_FIT_COLUMNS = 48 };

/* Writes the residuals at x and returns their number. */
typedef int (*dgw_residuals)(const void *data, const double *x, double *residual);

typedef struct {
    int rows;
    int columns;
    double column[DGW_FIT_COLUMNS][DGW_FIT_ROWS];
} dgw_jacobian;

/* By central differences in the first `columns` unknowns; x is left as it was. */
void dgw_jacobian_at(dgw_residuals f, const void *data, double *x, int columns,
                     dgw_jacobian *jacobian);

/* The step that minimises |J step - residual|^2 + damping^2 |step|^2. */
bool dgw_jacobian_solve(const dgw_jacobian *jacobian, const double *residual, double damping,
                        double *step);

/* Levenberg and Marquardt's method on the first `columns` unknowns. Returns the sum of squares. */
double dgw_least_squares(dgw_residuals f, const void *data, double *x, int columns);

typedef struct {
    int steps;
    int corrections; /* of each step for curvature; they pay where the residuals are stiff */
} dgw_fit_effort;

double dgw_least_squares_with(dgw_fit_effort effort, dgw_residuals f, const void *data, double *x,
                              int columns);

/* Coordinate `axis` of point n of Halton's sequence, which fills the unit cube evenly. */
double dgw_halton(int n, int axis);

#endif
