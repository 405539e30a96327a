/* Runge-Kutta methods and additive pairs. With k_j = dt mass^-1 term U_j for each half,
 * U_i = u + sum a_ij k_j, and the step adds sum b_j k_j. */
#include "solver/assembled/time/workspace.h"

#include <math.h>
#include <string.h>

static double *change_of(const dgw_marcher *m, int half, int stage)
{
    return dgw_marcher_vector(m, 3 + stage * m->recipe->halves + half);
}

static dgw_status take_stage(dgw_marcher *m, double dt, int i, const double *u, dgw_error *error)
{
    const dgw_recipe *recipe = m->recipe;
    int stages = recipe->tableaux[0].stages;
    double *known = dgw_marcher_vector(m, 0);
    memcpy(known, u, m->length * sizeof *u);
    for (int half = 0; half < recipe->halves; half++) {
        for (int j = 0; j < i; j++) {
            dgw_marcher_add(m, recipe->tableaux[half].a[i * stages + j], change_of(m, half, j),
                            known);
        }
    }
    int last = recipe->halves - 1;
    double diagonal = recipe->tableaux[last].a[i * stages + i];
    double *stage = known;
    if (diagonal != 0) {
        stage = dgw_marcher_vector(m, 1);
        dgw_marcher_weigh(m, known, stage);
        DGW_TRY(dgw_marcher_solve(m, dt, diagonal, stage, error));
    }
    for (int half = 0; half < recipe->halves; half++) {
        double *change = change_of(m, half, i);
        if (half == last && fabs(diagonal) > 0.01) {
            /* Applying the stiff term would magnify the rounding of the solve. */
            for (size_t k = 0; k < m->length; k++) {
                change[k] = (stage[k] - known[k]) / diagonal;
            }
        } else {
            dgw_periodic *term = recipe->halves == 2 ? m->parts[half] : m->whole;
            DGW_TRY(dgw_marcher_change(m, term, dt, stage, change, error));
        }
    }
    return DGW_OK;
}

/* (mass - dt A term) k = dt term u, for all the stages at once. */
static dgw_status take_coupled_stages(dgw_marcher *m, double dt, double *u, dgw_error *error)
{
    const dgw_tableau *tableau = &m->recipe->tableaux[0];
    size_t stages = (size_t)tableau->stages;
    double *rate = dgw_marcher_vector(m, 0);
    double *changes = change_of(m, 0, 0);
    dgw_periodic_apply(m->whole, dt, u, rate);
    for (size_t k = 0; k < m->length * stages; k++) {
        changes[k] = rate[k / stages];
    }
    DGW_TRY(dgw_marcher_solve(m, dt, 1, changes, error));
    for (size_t k = 0; k < m->length * stages; k++) {
        u[k / stages] += tableau->b[k % stages] * changes[k];
    }
    return DGW_OK;
}

dgw_status dgw_marcher_stages(dgw_marcher *marcher, double dt, double *u, dgw_error *error)
{
    const dgw_recipe *recipe = marcher->recipe;
    if (!dgw_tableau_is_triangular(&recipe->tableaux[recipe->halves - 1])) {
        return recipe->halves == 1
                   ? take_coupled_stages(marcher, dt, u, error)
                   : DGW_REFUSE(error, "the solver needs a pair whose implicit half is diagonally "
                                       "implicit");
    }
    int stages = recipe->tableaux[0].stages;
    for (int i = 0; i < stages; i++) {
        DGW_TRY(take_stage(marcher, dt, i, u, error));
    }
    for (int half = 0; half < recipe->halves; half++) {
        for (int j = 0; j < stages; j++) {
            dgw_marcher_add(marcher, recipe->tableaux[half].b[j], change_of(marcher, half, j), u);
        }
    }
    return DGW_OK;
}
