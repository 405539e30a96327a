/* The inside of a marcher, and what each kind of method needs of it. */
#ifndef DGW_SOLVER_ASSEMBLED_WORKSPACE_H
#define DGW_SOLVER_ASSEMBLED_WORKSPACE_H

#include "core/limits.h"
#include "solver/assembled/time/marcher.h"

typedef struct {
    double dt; /* what the matrix was made for */
    double weight;
    dgw_periodic *matrix;
} dgw_implicit_matrix;

struct dgw_marcher {
    const dgw_linear_system *system;
    const dgw_recipe *recipe;
    dgw_lattice lattice;
    size_t length; /* of a vector */
    size_t solves;

    dgw_sparse_pool pool;
    const dgw_sparse *stiff; /* the term that implicit stages solve with */
    dgw_periodic *mass;      /* NULL for the identity */
    dgw_periodic *whole;     /* the sum of the terms */
    dgw_periodic *parts[DGW_PARTS];
    dgw_periodic *within_cell;
    dgw_implicit_matrix implicit[DGW_MAX_STAGES];
    double *totals; /* see totals.c; NULL until a step needs it */
    double *work;
};

/* Work vector k. All kinds have three; a Runge-Kutta method or pair has one more for each stage
 * and half. */
static inline double *dgw_marcher_vector(const dgw_marcher *marcher, int k)
{
    return marcher->work + (size_t)k * marcher->length;
}

/* out += factor * u */
void dgw_marcher_add(const dgw_marcher *marcher, double factor, const double *u, double *out);

/* out = dt mass^-1 term u */
dgw_status dgw_marcher_change(dgw_marcher *marcher, dgw_periodic *term, double dt, const double *u,
                              double *out, dgw_error *error);

/* out = mass u */
void dgw_marcher_weigh(dgw_marcher *marcher, const double *u, double *out);

/* Solves with mass - dt weight stiff, in place. Its factors are kept while dt stays the same. */
dgw_status dgw_marcher_solve(dgw_marcher *marcher, double dt, double weight, double *u,
                             dgw_error *error);

/* dgw_marcher_flow for a stiff step. */
dgw_status dgw_marcher_stiff_flow(const dgw_marcher *marcher, double dt, double *u,
                                  dgw_error *error);

/* One step of a Runge-Kutta method or of a pair. */
dgw_status dgw_marcher_stages(dgw_marcher *marcher, double dt, double *u, dgw_error *error);
/* The same, and a stiff step keeps the totals that the scheme conserves. */
dgw_status dgw_marcher_conserving_stages(dgw_marcher *marcher, double dt, double *u,
                                         dgw_error *error);

#endif
