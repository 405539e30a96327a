#include "analysis/series/request.h"

#include "analysis/series/exact_expr.h"
#include "analysis/series/exact_method.h"
#include "core/limits.h"
#include "core/methods/method.h"
#include "core/methods/order.h"
#include "core/options/options.h"
#include "support/nearest.h"

#include <math.h>
#include <string.h>

enum { MAX_DIGITS = 10000 };

const char *dgw_series_quantity_name(dgw_series_quantity quantity)
{
    static const char *const names[] = {"dissipation", "dispersion", "lambda", "energy"};
    return names[quantity];
}

static dgw_status want(const char *name, bool *wanted, dgw_error *error)
{
    dgw_nearest nearest = {.typed = name};
    for (int q = 0; q < DGW_SERIES_QUANTITIES; q++) {
        if (dgw_same_word(name, dgw_series_quantity_name(q))) {
            wanted[q] = true;
            return DGW_OK;
        }
        dgw_nearest_offer(&nearest, dgw_series_quantity_name(q));
    }
    return DGW_REFUSE(error, "--quantity: '%s' is not dissipation, dispersion, lambda or energy%s",
                      name, nearest.hint);
}

static dgw_status read_quantities(const dgw_options *options, bool *wanted, dgw_error *error)
{
    const char *list = dgw_option_text(options, "quantity");
    list = list ? list : "dissipation,dispersion,lambda,energy";
    do {
        size_t length = strcspn(list, ", ");
        char name[64];
        dgw_format(name, sizeof name, "%.*s", (int)length, list);
        DGW_TRY(want(name, wanted, error));
        list += length + strspn(list + length, ", ");
    } while (*list);
    return DGW_OK;
}

static dgw_status read_notation(const dgw_options *options, dgw_notation *notation,
                                dgw_error *error)
{
    /* A bare gamma is the gamma function to sympify(). */
    const char *symbol = dgw_option_text(options, "symbol");
    *notation = (dgw_notation){.gamma = symbol ? symbol : "Symbol('gamma')", .digits = 20};
    for (const char *c = symbol; c && (*c || c == symbol); c++) {
        bool letter = (*c >= 'a' && *c <= 'z') || (*c >= 'A' && *c <= 'Z') || (*c & 0x80);
        if (!letter && (c == symbol || !strchr("_0123456789", *c))) {
            return DGW_REFUSE(error, "--symbol: '%.100s' is not a name", symbol);
        }
    }
    if (symbol && !symbol[1] && strchr("CIK", symbol[0])) {
        return DGW_REFUSE(error, "--symbol: %s has a meaning already", symbol);
    }
    DGW_TRY(dgw_option_integer(options, "digits", 2, MAX_DIGITS, &notation->digits, error));
    return dgw_option_flag(options, "decimal", &notation->decimal, error);
}

static bool has_rounded_entries(const dgw_tableau *tableau)
{
    int s = tableau->stages;
    for (int i = 0; i < s * s; i++) {
        if (tableau->a_rounding[i] > 0 || tableau->b_rounding[i % s] > 0) {
            return true;
        }
    }
    return false;
}

/* Checks the tableau, and finds the degree, which may follow from its order. */
static dgw_status read_scheme(const dgw_options *options, dgw_series_request *request,
                              dgw_error *error)
{
    const dgw_method *method = request->method;
    const char *gamma = dgw_option_text(options, "gamma");
    const dgw_entry *own =
        method->free_parameter >= 0 ? &method->parameters[method->free_parameter] : NULL;
    request->gamma_given = gamma && !dgw_same_word(gamma, "default");
    request->gamma_is_symbol = own && !gamma && !own->assigned;
    bool lacks_value = request->gamma_is_symbol && !own->expr;
    dgw_wide value = dgw_wide_of(lacks_value ? dgw_typical_gamma(method) : 0);
    if (request->gamma_given) {
        DGW_TRY(dgw_option_wide(options, "gamma", &value, error));
    }
    dgw_tableau tableau;
    DGW_TRY(dgw_tableau_of(method, request->gamma_given || lacks_value ? &value : NULL, &tableau,
                           error));
    dgw_order order;
    dgw_status status = dgw_order_of(&tableau, &order, error);
    request->gamma_value = request->gamma_is_symbol ? NAN : tableau.gamma;
    request->rounded = has_rounded_entries(&tableau);
    request->method_order = order.order;
    dgw_tableau_free(&tableau);
    DGW_TRY(status);
    request->degree = order.order > 0 ? order.order - 1 : 0;
    return lacks_value
               ? dgw_option_integer(options, "degree", 0, DGW_MAX_DEGREE, &request->degree, error)
               : dgw_option_degree(method, options, &request->degree, error);
}

static dgw_status read_numbers(const dgw_options *options, dgw_series_request *request,
                               dgw_error *error)
{
    double checked = 1;
    dgw_exact_set_fraction(&request->flux, 1, 1);
    if (dgw_option_given(options, "flux")) {
        DGW_TRY(dgw_option_number(options, "flux", 0, 1, &checked, error));
        if (checked > 0 && checked < 1e-30) {
            return DGW_REFUSE(error, "--flux: give 0, or at least 1e-30");
        }
        DGW_TRY(dgw_option_exact(options, "flux", request->bits, &request->flux, error));
    }
    if (request->gamma_given) {
        DGW_TRY(dgw_option_exact(options, "gamma", request->bits, &request->gamma, error));
    }
    DGW_TRY(dgw_options_exclusive(options, "ratio", "courant", error));
    bool ratio = dgw_option_given(options, "ratio");
    const char *step = ratio ? "ratio" : "courant";
    if (dgw_option_given(options, step)) {
        DGW_TRY(dgw_option_positive(options, step, &checked, error));
        DGW_TRY(dgw_option_exact(options, step, request->bits, &request->courant, error));
        dgw_exact_scale(&request->courant, 1, ratio ? 2 * request->degree + 1 : 1);
    }
    return DGW_OK;
}

dgw_status dgw_series_request_read(const dgw_method *method, const dgw_options *options,
                                   dgw_series_request *request, dgw_error *error)
{
    *request = (dgw_series_request){.method = method};
    DGW_TRY(dgw_options_allow(options,
                              "order degree flux gamma ratio courant semi-discrete quantity norm "
                              "digits decimal symbol",
                              error));
    DGW_TRY(read_quantities(options, request->wanted, error));
    DGW_TRY(read_notation(options, &request->notation, error));
    DGW_TRY(dgw_option_flag(options, "semi-discrete", &request->semi_discrete, error));
    int norm = 0;
    DGW_TRY(dgw_option_choice(options, "norm", (const char *[]){"euclidean", "l2", NULL}, &norm,
                              error));
    request->l2_norm = norm == 1;
    DGW_TRY(read_scheme(options, request, error));
    request->order = 2 * request->degree + 3;
    DGW_TRY(dgw_option_integer(options, "order", 0, DGW_MAX_SERIES_ORDER, &request->order, error));
    /* Twice the digits asked for, and room for what cancels in long sums. */
    request->bits = 1024 + 7L * request->notation.digits + 16L * request->order;
    return read_numbers(options, request, error);
}

void dgw_series_request_clear(dgw_series_request *request)
{
    dgw_exact_clear(&request->flux);
    dgw_exact_clear(&request->courant);
    dgw_exact_clear(&request->gamma);
}
