/* A conservation law u_t + f(u)_x = 0 with its constants. */
#ifndef DGW_SOLVER_LAW_H
#define DGW_SOLVER_LAW_H

enum { DGW_MAX_VARIABLES = 8 };

typedef enum { DGW_LAW_LINEAR, DGW_LAW_BURGERS, DGW_LAW_EULER } dgw_law_kind;

typedef struct {
    dgw_law_kind kind;
    int variables; /* Euler: density, momentum, energy */
    double
        matrix[DGW_MAX_VARIABLES * DGW_MAX_VARIABLES]; /* LINEAR: variables x variables, by rows */
    double heat_ratio;                                 /* EULER */
} dgw_law;

/* The spectral radius of f'(state). */
double dgw_law_speed(const dgw_law *law, const double *state);

#endif
