/* How far a printed number may lie from the one that its author meant. */
#ifndef DGW_CORE_ROUNDING_H
#define DGW_CORE_ROUNDING_H

#include "core/numbers/expr.h"

/* Every entry is allowed this relative error: tables pass through doubles, and so do the checks. */
#define DGW_DOUBLE_ROUNDING 2e-15

/* A first-order bound on the error of the expression, from its rounded decimals and from the
 * `roundings` of its variables. */
double dgw_expr_rounding(const dgw_expr *expr, const double *values, const double *roundings);

#endif
