/* A method of any kind, as the numbers that the linear solver steps with. */
#ifndef DGW_SOLVER_ASSEMBLED_RECIPE_H
#define DGW_SOLVER_ASSEMBLED_RECIPE_H

#include "core/limits.h"
#include "core/methods/method.h"
#include "core/methods/tableau.h"

typedef struct {
    dgw_method_kind kind;
    double gamma; /* NaN if the method has no free parameter */
    int halves;   /* tableaux: 1 for Runge-Kutta; 2 for a pair, the explicit one first; else 0 */
    dgw_tableau tableaux[2];
    int levels; /* the states that a step starts from; above 1 only for a multistep method */
    double rho[DGW_MAX_STAGES + 1]; /* multistep: the newest first, with rho[0] = 1 */
    double sigma[DGW_MAX_STAGES + 1];
} dgw_recipe;

/* `gamma` is the free parameter, or NULL for its default. Free the recipe also after a failure. */
dgw_status dgw_recipe_of(const dgw_method *method, const dgw_wide *gamma, dgw_recipe *recipe,
                         dgw_error *error);
dgw_status dgw_recipe_from_options(const dgw_method *method, const dgw_options *options,
                                   dgw_recipe *recipe, dgw_error *error);
void dgw_recipe_free(dgw_recipe *recipe);

/* Whether a step solves with the stiff term. */
bool dgw_recipe_is_implicit(const dgw_recipe *recipe);

#endif
