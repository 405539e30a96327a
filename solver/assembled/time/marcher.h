/* Time steps of a linear system on a periodic mesh. */
#ifndef DGW_SOLVER_ASSEMBLED_MARCHER_H
#define DGW_SOLVER_ASSEMBLED_MARCHER_H

#include "solver/assembled/algebra/periodic.h"
#include "solver/assembled/system.h"
#include "solver/assembled/time/recipe.h"

typedef struct dgw_marcher dgw_marcher;

/* The system and the recipe must outlive the marcher. Free it also after a failure. */
dgw_status dgw_marcher_new(const dgw_linear_system *system, const dgw_lattice *lattice,
                           const dgw_recipe *recipe, dgw_marcher **marcher, dgw_error *error);
void dgw_marcher_free(dgw_marcher *marcher);

/* One step of the method. `states` holds recipe->levels vectors, the newest first. */
dgw_status dgw_marcher_step(dgw_marcher *marcher, double dt, double *states, dgw_error *error);

/* Integrates one vector exactly in time, to rounding. */
dgw_status dgw_marcher_flow(dgw_marcher *marcher, double dt, double *u, dgw_error *error);

/* How many implicit systems have been solved, those with the mass alone apart. */
size_t dgw_marcher_solves(const dgw_marcher *marcher);

#endif
