/* The functions of one argument that an expression may call. The first is sqrt. */
#ifndef DGW_CORE_NUMBERS_EXPR_FUNCTIONS_H
#define DGW_CORE_NUMBERS_EXPR_FUNCTIONS_H

#include "core/numbers/expr.h"

extern const dgw_expr_function dgw_expr_functions[];
extern const size_t dgw_expr_function_count;

#endif
