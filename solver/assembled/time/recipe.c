#include "solver/assembled/time/recipe.h"

#include "core/methods/multistep.h"
#include "core/options/options.h"

#include <math.h>

void dgw_recipe_free(dgw_recipe *recipe)
{
    dgw_tableau_free(&recipe->tableaux[0]);
    dgw_tableau_free(&recipe->tableaux[1]);
}

static dgw_status read_multistep(const dgw_method *method, const dgw_wide *gamma,
                                 dgw_recipe *recipe, dgw_error *error)
{
    dgw_multistep exact;
    DGW_TRY(dgw_multistep_of(method, gamma, &exact, error));
    int steps = recipe->levels = exact.steps;
    recipe->gamma = exact.gamma;
    for (int age = 0; age <= steps; age++) {
        dgw_wide leading = exact.rho.c[steps];
        recipe->rho[age] = dgw_wide_double(dgw_wide_div(exact.rho.c[steps - age], leading));
        recipe->sigma[age] = dgw_wide_double(dgw_wide_div(exact.sigma.c[steps - age], leading));
    }
    return DGW_OK;
}

dgw_status dgw_recipe_of(const dgw_method *method, const dgw_wide *gamma, dgw_recipe *recipe,
                         dgw_error *error)
{
    *recipe = (dgw_recipe){.kind = method->kind, .gamma = NAN, .levels = 1};
    if (method->kind == DGW_METHOD_MULTISTEP) {
        return read_multistep(method, gamma, recipe, error);
    }
    if (method->kind == DGW_METHOD_EXACT || method->kind == DGW_METHOD_ADER) {
        return gamma ? DGW_REFUSE(error, "--gamma: %s has no free parameter", method->name)
                     : DGW_OK;
    }
    recipe->halves = method->kind == DGW_METHOD_IMEX ? 2 : 1;
    DGW_TRY(recipe->halves == 2 ? dgw_halves_of(method, gamma, recipe->tableaux, error)
                                : dgw_tableau_of(method, gamma, recipe->tableaux, error));
    recipe->gamma = recipe->tableaux[0].gamma;
    return DGW_OK;
}

dgw_status dgw_recipe_from_options(const dgw_method *method, const dgw_options *options,
                                   dgw_recipe *recipe, dgw_error *error)
{
    *recipe = (dgw_recipe){0};
    dgw_wide gamma = {0};
    DGW_TRY(dgw_option_wide(options, "gamma", &gamma, error));
    return dgw_recipe_of(method, dgw_option_given(options, "gamma") ? &gamma : NULL, recipe, error);
}

bool dgw_recipe_is_implicit(const dgw_recipe *recipe)
{
    if (recipe->halves > 0) {
        return !dgw_tableau_is_explicit(&recipe->tableaux[recipe->halves - 1]);
    }
    return recipe->kind == DGW_METHOD_MULTISTEP && recipe->sigma[0] != 0;
}
