/* Cutting an interval into pieces on each of which a function is a polynomial to rounding level.
 * Jumps and kinks, wherever they are, end up in pieces too short to matter to an integral. */
#ifndef DGW_SOLVER_EXACT_PIECES_H
#define DGW_SOLVER_EXACT_PIECES_H

#include "core/limits.h"
#include "solver/laws/law.h"

#include <stdbool.h>
#include <stddef.h>

enum { DGW_MAX_NODES = DGW_MAX_DEGREE + 4 };

/* A function of x with several components. */
typedef struct {
    void (*at)(const void *context, double x, double *values);
    const void *context;
    int components;
} dgw_profile;

typedef struct {
    double left;
    double right;
    double values[DGW_MAX_NODES][DGW_MAX_VARIABLES]; /* at the Gauss nodes */
    double first[DGW_MAX_VARIABLES];                 /* just inside the two ends */
    double last[DGW_MAX_VARIABLES];
    bool smooth; /* false if it holds a jump */
} dgw_piece;

typedef struct {
    dgw_profile profile;
    double scale[DGW_MAX_VARIABLES];     /* the size of each component */
    double variation[DGW_MAX_VARIABLES]; /* how much it varies */
    int count;                           /* of Gauss nodes */
    double nodes[DGW_MAX_NODES];
    double weights[DGW_MAX_NODES];
    double to_end[DGW_MAX_NODES]; /* extrapolates from the nodes to the right end */
    double longest;               /* no piece is longer */
    double nudge;                 /* how far "just inside" is */
    long spare_cuts;
    bool gave_up; /* the function was too rough somewhere */
} dgw_cutter;

typedef void (*dgw_piece_visitor)(void *context, const dgw_cutter *cutter, const dgw_piece *piece);

/* For intervals within [x_min, x_max], and integrals against polynomials up to `degree`. */
void dgw_cutter_init(dgw_cutter *cutter, dgw_profile profile, double x_min, double x_max,
                     int degree);

/* Visits the pieces of [left, right] in order. */
void dgw_cut(dgw_cutter *cutter, double left, double right, dgw_piece_visitor visit, void *context);

/* Whether two values of the profile differ by more than a smooth function's neighbours could. */
bool dgw_is_jump(const dgw_cutter *cutter, const double *before, const double *after);

/* The point of a piece at the reference coordinate xi in [-1, 1]. */
static inline double dgw_piece_x(const dgw_piece *piece, double xi)
{
    return piece->left + (piece->right - piece->left) * (xi + 1) / 2;
}

#endif
