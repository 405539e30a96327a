/* The length of a run's steps. */
#ifndef DGW_SOLVER_RUN_STEP_SIZE_H
#define DGW_SOLVER_RUN_STEP_SIZE_H

#include "solver/run/plan.h"

/* Steps such as "90%" or "50%,90%" are shares of the stable limit. If the option holds such, this
 * leaves only their numbers in it, and sets *found. */
dgw_status dgw_strip_percent(dgw_options *options, const char *name, bool *found, dgw_error *error);

/* Moves a share from plan->options to plan->share. */
dgw_status dgw_plan_read_share(dgw_plan *plan, dgw_error *error);

/* Sets the step and the final time; again once the limit is known. */
dgw_status dgw_plan_choose_step(dgw_plan *plan, dgw_error *error);

#endif
