/* What the figures of the solver's commands share. */
#ifndef DGW_PLOTS_SOLUTION_H
#define DGW_PLOTS_SOLUTION_H

#include "plots/draw/names.h"

/* Starts a panel for one variable over the domain of a run. */
void dgw_profile_panel(const dgw_drawing *drawing, const dgw_table *table, const char *variable,
                       const char *title, dgw_figure *figure);

/* The number of meshes in a result of dgw_converge: its rows repeat them for each time step. */
size_t dgw_convergence_meshes(const dgw_table *table);

#endif
