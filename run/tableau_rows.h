/* A Runge-Kutta method's numbers, for callers that cannot evaluate its expressions. */
#ifndef DGW_RUN_TABLEAU_ROWS_H
#define DGW_RUN_TABLEAU_ROWS_H

#include "dgwave/method.h"
#include "dgwave/options.h"

/* A row for each stage: c, b, a1, a2 ... */
dgw_status dgw_tableau_rows(const dgw_method *method, const dgw_options *options, dgw_table *table,
                            dgw_error *error);

#endif
