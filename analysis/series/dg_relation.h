/* The eigenvalues e and eigenvectors of the DG symbol as power series in x = iK.
 *
 * On a cell [0, 1] a mode u with jump J at the right face obeys (e + d/dx) u = -J f, where
 * f = b- delta_1 + b+ exp(-x) delta_0 and the deltas are the point values at the faces, projected.
 * So u is a multiple of theta = sum over k of e^(p-k) (-d/dx)^k f, and the jump has the right size
 * when chi = e^(p+1) + exp(x) theta(0) - theta(1) is 0. No matrix is needed.
 *
 * Flux reconstruction divides the last Legendre coefficient of f by 1 + eta. */
#ifndef DGW_ANALYSIS_SERIES_DG_RELATION_H
#define DGW_ANALYSIS_SERIES_DG_RELATION_H

#include "analysis/series/taylor.h"
#include "core/limits.h"

/* The Legendre coefficients of a function on the cell. */
typedef struct {
    dgw_taylor *moment[DGW_MAX_MOMENTS];
} dgw_moments;

typedef struct {
    int degree;
    dgw_exact flux;
    dgw_exact last_mass; /* 1 + eta */
} dgw_dg_scheme;

typedef struct {
    dgw_pool *pool;
    int degree;
    dgw_moments source[DGW_MAX_MOMENTS];  /* (-d/dx)^k f */
    dgw_taylor *chi[DGW_MAX_MOMENTS + 1]; /* chi[j] multiplies e^j */
} dgw_dg_relation;

/* Eigenvalues and eigenvectors lose up to this many of the pool's last terms. */
enum { DGW_DG_SPARE_TERMS = 3 };

/* Everything lives in the pool. */
void dgw_dg_relation_of(dgw_pool *pool, const dgw_dg_scheme *scheme, dgw_dg_relation *relation);

/* -du/dx */
dgw_moments dgw_dg_minus_slope(const dgw_dg_relation *relation, const dgw_moments *u);
/* exp(x) u(0) - u(1) */
dgw_taylor *dgw_dg_jump(const dgw_dg_relation *relation, const dgw_moments *u);

/* One step of Newton's method on the first `terms` terms of e. */
void dgw_dg_improve(const dgw_dg_relation *relation, int terms, dgw_taylor *e);
/* Completes an eigenvalue whose terms in 1 and x are right. */
void dgw_dg_complete(const dgw_dg_relation *relation, dgw_taylor *e);
/* The eigenvalue that starts with -x. */
dgw_taylor *dgw_dg_physical(const dgw_dg_relation *relation);

/* The eigenvector, scaled so that it does not vanish at x = 0. */
dgw_moments dgw_dg_eigenvector(const dgw_dg_relation *relation, const dgw_taylor *e);

#endif
