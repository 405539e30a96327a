/* Everything that is decided before a run starts. */
#ifndef DGW_SOLVER_RUN_PLAN_H
#define DGW_SOLVER_RUN_PLAN_H

#include "core/tables/table.h"
#include "solver/assembled/run/linear_plan.h"
#include "solver/exact/exact.h"
#include "solver/step/stepper.h"

/* It points into itself: do not copy it. */
typedef struct {
    dgw_options *options;
    dgw_problem problem;
    dgw_survey survey;
    const char *method;
    dgw_tableau tableau;
    dgw_scheme scheme;
    bool quinpi;
    dgw_linear_plan *linear; /* NULL unless the linear solver runs; then there is no tableau */
    int variable;            /* whose error is measured */

    double speed; /* of the fastest wave; it defines r */
    double dt;
    double courant;
    double ratio;
    double ratio_limit; /* the largest stable one; NaN until dgw_plan_check_step */
    double share;       /* of that limit, if the step was given so; else 0 */
    double end;
    bool follows_speed; /* the step shrinks when faster waves appear */
} dgw_plan;

/* Free the plan also after a failure. The method must outlive it. */
dgw_status dgw_plan_of(const dgw_case *source, const dgw_method *method, const dgw_options *options,
                       dgw_plan *plan, dgw_error *error);
void dgw_plan_free(dgw_plan *plan);

/* Finds the largest stable step ratio. That takes the analysis, which the solver must not see. */
typedef dgw_status (*dgw_limit_finder)(const dgw_method *method, const dgw_options *options,
                                       const dgw_plan *plan, double *ratio, dgw_error *error);

bool dgw_plan_is_unstable(const dgw_plan *plan);

/* Notes the limit, settles a step that is a share of it, and warns if the step is beyond it. */
dgw_status dgw_plan_check_step(dgw_plan *plan, double ratio_limit, dgw_table *table,
                               dgw_error *error);

/* Adds the part "inputs". */
dgw_status dgw_plan_record(const dgw_plan *plan, dgw_table *table, dgw_error *error);

#endif
