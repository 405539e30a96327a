#include "core/methods/rounding.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_DECIMALS = 4, LONG_DECIMALS = 6, DOUBLE_DECIMALS = 13, BEYOND_DOUBLE_DECIMALS = 20 };

typedef struct {
    double value;
    double error;
} estimate;

/* Short decimals such as 0.24 are meant exactly, and so are binary fractions such as 0.3125.
 * Long ones may have been cut instead of rounded, or computed in double precision. */
static double literal_rounding(const dgw_expr *number)
{
    const char *point = strchr(number->literal, '.');
    if (!point) {
        return 0;
    }
    size_t decimals = strspn(point + 1, "0123456789");
    const char *exponent = point + 1 + decimals;
    double place = (*exponent ? (double)strtol(exponent + 1, NULL, 10) : 0) - (double)decimals;
    bool binary = dgw_wide_is_zero(dgw_wide_sub(number->wide_value, dgw_wide_of(number->value)));
    if (binary || (decimals < FEWEST_DECIMALS && (place > -FEWEST_DECIMALS || decimals < 3))) {
        return 0;
    }
    double unit = pow(10, place);
    if (decimals >= DOUBLE_DECIMALS && decimals < BEYOND_DOUBLE_DECIMALS) {
        return fmax(unit, DGW_DOUBLE_ROUNDING / 2);
    }
    return decimals < LONG_DECIMALS ? unit / 2 : unit;
}

/* Some tables replace irrational entries by ratios of long integers, good to about 1/q^2. */
static double ratio_rounding(const dgw_expr *ratio)
{
    const dgw_expr *q = ratio->right;
    bool is_long = q->kind == DGW_EXPR_NUMBER && q->value >= 1e7 && !strchr(q->literal, 'e');
    return is_long ? fmin(1e3 / (q->value * q->value), DGW_DOUBLE_ROUNDING) : 0;
}

static estimate combine(const dgw_expr *expr, estimate x, estimate y)
{
    switch (expr->kind) {
    case DGW_EXPR_NEGATE:
        return (estimate){-x.value, x.error};
    case DGW_EXPR_CALL: {
        double value = expr->function->narrow(x.value);
        return (estimate){value, fabs(expr->function->narrow(x.value + x.error) - value)};
    }
    case DGW_EXPR_ADD:
        return (estimate){x.value + y.value, x.error + y.error};
    case DGW_EXPR_SUBTRACT:
        return (estimate){x.value - y.value, x.error + y.error};
    case DGW_EXPR_MULTIPLY:
        return (estimate){x.value * y.value, fabs(x.value) * y.error + fabs(y.value) * x.error};
    case DGW_EXPR_DIVIDE: {
        double value = x.value / y.value;
        return (estimate){value,
                          (x.error + fabs(value) * y.error) / fabs(y.value) + ratio_rounding(expr)};
    }
    case DGW_EXPR_POWER: {
        double value = pow(x.value, y.value);
        return (estimate){value, fabs(pow(x.value + x.error, y.value) - value) +
                                     fabs(pow(x.value, y.value + y.error) - value)};
    }
    case DGW_EXPR_MIN:
        return x.value < y.value ? x : y;
    case DGW_EXPR_MAX:
        return x.value > y.value ? x : y;
    default:
        return (estimate){expr->kind == DGW_EXPR_LESS ? x.value < y.value : x.value <= y.value, 0};
    }
}

static estimate estimate_of(const dgw_expr *expr, const double *values, const double *roundings)
{
    if (!expr) {
        return (estimate){0, 0};
    }
    switch (expr->kind) {
    case DGW_EXPR_NUMBER:
        return (estimate){expr->value, literal_rounding(expr)};
    case DGW_EXPR_VARIABLE:
        return (estimate){values[expr->variable], roundings[expr->variable]};
    case DGW_EXPR_PI:
    case DGW_EXPR_ROOT: /* the digits of the guess do not matter */
        return (estimate){dgw_expr_double(expr, values), 0};
    default:
        return combine(expr, estimate_of(expr->left, values, roundings),
                       estimate_of(expr->right, values, roundings));
    }
}

double dgw_expr_rounding(const dgw_expr *expr, const double *values, const double *roundings)
{
    double error = estimate_of(expr, values, roundings).error;
    return isfinite(error) ? error : 0;
}
