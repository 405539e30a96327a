/* What a run will take, said before it starts. */
#ifndef DGW_SOLVER_RUN_COST_H
#define DGW_SOLVER_RUN_COST_H

#include "solver/run/plan.h"

/* Refuses the plan if, on this many cells, it cannot fit in memory, and warns if it will take long.
 * The time is multiplied by `runs`, for a study of which this is the finest mesh. */
dgw_status dgw_plan_announce(const dgw_plan *plan, double cells, double runs, dgw_table *table,
                             dgw_error *error);

#endif
