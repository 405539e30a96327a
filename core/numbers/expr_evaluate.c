#include "core/numbers/expr.h"

#include <math.h>

enum { SECANT_STEPS = 200 };

static double narrow(const dgw_expr *expr, const double *values, double unknown);
static dgw_wide wide(const dgw_expr *expr, const dgw_wide *values, const dgw_wide *unknown);

static double narrow_root(const dgw_expr *f, const double *values, double x)
{
    double previous = x + 1e-6 * (1 + fabs(x));
    double f_previous = narrow(f, values, previous);
    for (int i = 0; i < SECANT_STEPS && isfinite(x); i++) {
        double f_x = narrow(f, values, x);
        if (f_x == 0 || fabs(x - previous) <= 1e-14 * fabs(x)) {
            return x;
        }
        double step = f_x * (x - previous) / (f_x - f_previous);
        previous = x;
        f_previous = f_x;
        x -= step;
    }
    return NAN;
}

static double narrow(const dgw_expr *expr, const double *values, double unknown)
{
    if (expr->kind == DGW_EXPR_ROOT) {
        return narrow_root(expr->left, values, narrow(expr->right, values, unknown));
    }
    double a = expr->left ? narrow(expr->left, values, unknown) : 0;
    double b = expr->right ? narrow(expr->right, values, unknown) : 0;
    if (isnan(a) || isnan(b)) {
        return NAN;
    }
    switch (expr->kind) {
    case DGW_EXPR_NUMBER:
        return expr->value;
    case DGW_EXPR_PI:
        return M_PI;
    case DGW_EXPR_VARIABLE:
        return values[expr->variable];
    case DGW_EXPR_NEGATE:
        return -a;
    case DGW_EXPR_CALL:
        return expr->function->narrow(a);
    case DGW_EXPR_ADD:
        return a + b;
    case DGW_EXPR_SUBTRACT:
        return a - b;
    case DGW_EXPR_MULTIPLY:
        return a * b;
    case DGW_EXPR_DIVIDE:
        return a / b;
    case DGW_EXPR_POWER:
        return b == 2 ? a * a : pow(a, b);
    case DGW_EXPR_LESS:
        return a < b;
    case DGW_EXPR_LESS_EQUAL:
        return a <= b;
    case DGW_EXPR_MIN:
        return fmin(a, b);
    case DGW_EXPR_MAX:
        return fmax(a, b);
    default:
        return unknown;
    }
}

static dgw_wide wide_root(const dgw_expr *f, const dgw_wide *values, dgw_wide x)
{
    dgw_wide previous = dgw_wide_add(x, dgw_wide_of(1e-6 * (1 + fabs(dgw_wide_double(x)))));
    dgw_wide f_previous = wide(f, values, &previous);
    for (int i = 0; i < SECANT_STEPS && dgw_wide_is_finite(x); i++) {
        dgw_wide f_x = wide(f, values, &x);
        dgw_wide run = dgw_wide_sub(x, previous);
        if (dgw_wide_is_zero(f_x) || dgw_wide_is_below(run, x, WIDE_BITS - 64)) {
            return x;
        }
        dgw_wide step = dgw_wide_div(dgw_wide_mul(f_x, run), dgw_wide_sub(f_x, f_previous));
        previous = x;
        f_previous = f_x;
        x = dgw_wide_sub(x, step);
    }
    return dgw_wide_of(NAN);
}

static dgw_wide wide_operation(const dgw_expr *expr, dgw_wide a, dgw_wide b, bool in_root)
{
    /* Snapping a residual to zero would stop root() short of full precision. */
    dgw_wide (*add)(dgw_wide, dgw_wide) = in_root ? dgw_wide_add : dgw_wide_add_snap;
    switch (expr->kind) {
    case DGW_EXPR_NEGATE:
        return dgw_wide_neg(a);
    case DGW_EXPR_CALL:
        /* sin(10^10^8) would take MPFR hours. */
        return isfinite(dgw_wide_double(a)) ? dgw_wide_apply(expr->function->wide, a)
                                            : dgw_wide_of(NAN);
    case DGW_EXPR_ADD:
        return add(a, b);
    case DGW_EXPR_SUBTRACT:
        return add(a, dgw_wide_neg(b));
    case DGW_EXPR_MULTIPLY:
        return dgw_wide_mul(a, b);
    case DGW_EXPR_DIVIDE:
        return dgw_wide_div(a, b);
    case DGW_EXPR_POWER:
        return dgw_wide_apply2(mpfr_pow, a, b);
    case DGW_EXPR_LESS:
        return dgw_wide_of(dgw_wide_sign(add(a, dgw_wide_neg(b))) < 0);
    case DGW_EXPR_LESS_EQUAL:
        return dgw_wide_of(dgw_wide_sign(add(a, dgw_wide_neg(b))) <= 0);
    default:
        return dgw_wide_apply2(expr->kind == DGW_EXPR_MIN ? mpfr_min : mpfr_max, a, b);
    }
}

static dgw_wide wide(const dgw_expr *expr, const dgw_wide *values, const dgw_wide *unknown)
{
    switch (expr->kind) {
    case DGW_EXPR_NUMBER:
        return expr->wide_value;
    case DGW_EXPR_PI:
        return dgw_wide_pi();
    case DGW_EXPR_VARIABLE:
        return values ? values[expr->variable] : dgw_wide_of(NAN);
    case DGW_EXPR_UNKNOWN:
        return unknown ? *unknown : dgw_wide_of(NAN);
    case DGW_EXPR_ROOT:
        return wide_root(expr->left, values, wide(expr->right, values, unknown));
    default:
        break;
    }
    dgw_wide a = wide(expr->left, values, unknown);
    dgw_wide b = expr->right ? wide(expr->right, values, unknown) : (dgw_wide){0};
    if (!dgw_wide_is_finite(a) || !dgw_wide_is_finite(b)) {
        return dgw_wide_of(NAN);
    }
    return wide_operation(expr, a, b, unknown != NULL);
}

double dgw_expr_double(const dgw_expr *expr, const double *values)
{
    return narrow(expr, values, NAN);
}

dgw_wide dgw_expr_wide(const dgw_expr *expr, const dgw_wide *values)
{
    return wide(expr, values, NULL);
}

dgw_status dgw_expr_constant(const char *text, dgw_wide *value, dgw_error *error)
{
    dgw_expr *expr = NULL;
    DGW_TRY(dgw_expr_parse(text, NULL, 0, &expr, error));
    dgw_wide result = dgw_expr_wide(expr, NULL);
    dgw_expr_free(expr);
    if (!isfinite(dgw_wide_double(result))) {
        return DGW_REFUSE(error, "'%.200s' is not a finite real number", text);
    }
    *value = result;
    return DGW_OK;
}
