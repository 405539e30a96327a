#include "dgwave/properties.h"

#include "analysis/time/properties/formula.h"
#include "analysis/time/properties/linear_stability.h"
#include "analysis/time/properties/nonlinear_stability.h"
#include "core/methods/method.h"
#include "core/methods/order.h"
#include "core/options/options.h"
#include "core/tables/table.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>

/* A property that is missed by less than this was probably meant to hold. */
#define NARROW_MISS 1e-2

/* Parts are not streamed, so they are left out of long sweeps. */
enum { MOST_GAMMAS_WITH_PARTS = 1000 };

typedef struct {
    char subject[256]; /* the method in warnings */
    dgw_order order;
    double embedded_order;
    dgw_stability_function function;
    int dispersion_order;
    bool a_stable;
    bool algebraically_stable;
    double alpha;
    double real_limit;
    double imaginary_limit;
    double ssp;
    double digits; /* NaN for an exact tableau */
} findings;

/* 1 - |R(iy)| falls like y^(q + 1), as E does. */
static double dissipation_order(const dgw_stability_function *function)
{
    for (int k = 1; k <= function->e.degree; k++) {
        if (!dgw_wide_is_zero(function->e.c[k])) {
            return 2 * k - 1;
        }
    }
    return INFINITY;
}

static dgw_status find_embedded_order(const dgw_method *method, const dgw_wide *gamma,
                                      double *result, dgw_error *error)
{
    *result = NAN;
    if (!method->embedded) {
        return DGW_OK;
    }
    dgw_tableau tableau;
    DGW_TRY(dgw_tableau_of(method, gamma, &tableau, error));
    dgw_tableau_use_embedded(method, gamma, &tableau);
    dgw_order order;
    dgw_status status = dgw_order_of(&tableau, &order, error);
    dgw_tableau_free(&tableau);
    *result = order.order;
    return status;
}

static dgw_status examine(const dgw_tableau *tableau, findings *f, dgw_error *error)
{
    double rounding = dgw_tableau_rounding(tableau);
    f->digits = rounding > 0 ? round(-log10(rounding)) : NAN;
    DGW_TRY(dgw_order_of(tableau, &f->order, error));
    DGW_TRY(dgw_settled_function_of(tableau, &f->function, &f->dispersion_order, error));
    DGW_TRY(dgw_is_a_stable(&f->function, &f->a_stable, error));
    DGW_TRY(dgw_stability_angle(&f->function, &f->alpha, error));
    DGW_TRY(dgw_stability_intervals(&f->function, &f->real_limit, &f->imaginary_limit, error));
    DGW_TRY(dgw_is_algebraically_stable(tableau, &f->algebraically_stable, error));
    return dgw_ssp_coefficient(tableau, &f->ssp, error);
}

static bool has_own_values(const dgw_method *method, const dgw_wide *gamma)
{
    bool own = !gamma;
    for (size_t k = 0; k < method->parameter_count; k++) {
        own = own && !method->parameters[k].assigned;
    }
    return own;
}

static dgw_status warn_of_order(const findings *f, int claimed, dgw_table *table, dgw_error *error)
{
    const dgw_order *order = &f->order;
    if (order->at_least) {
        return dgw_table_warn(table, error, "%s: the order is at least %d, the highest checked",
                              f->subject, DGW_MAX_ORDER);
    }
    if (claimed > order->order) {
        return dgw_table_warn(table, error,
                              "%s claims order %d, but has order %d: %s fails with residual %.3g",
                              f->subject, claimed, order->order, order->condition, order->residual);
    }
    /* The error constants of high orders are small by nature. */
    double narrow = NARROW_MISS / pow(4, fmax(order->order - 4, 0));
    if (order->miss < narrow && claimed != order->order) {
        return dgw_table_warn(table, error,
                              "%s narrowly misses order %d: %s fails with residual %.3g",
                              f->subject, order->order + 1, order->condition, order->residual);
    }
    return DGW_OK;
}

static double complex value_at(const dgw_poly *p, double complex z)
{
    double complex sum = 0;
    for (int k = p->degree; k >= 0; k--) {
        sum = sum * z + dgw_wide_double(p->c[k]);
    }
    return sum;
}

/* Only for the message: whether |R(iy)| exceeds 1 is already decided. */
static double peak_on_axis(const dgw_stability_function *function, double *where)
{
    double peak = fabs(dgw_r_infinity(function));
    *where = INFINITY;
    for (int i = -200; i <= 300; i++) {
        double y = pow(10, i / 100.0);
        double size =
            cabs(value_at(&function->numerator, I * y) / value_at(&function->denominator, I * y));
        if (size > peak) {
            peak = size;
            *where = y;
        }
    }
    return peak;
}

static dgw_status warn_of_stability(const findings *f, dgw_table *table, dgw_error *error)
{
    double at_infinity = dgw_r_infinity(&f->function);
    if (f->a_stable && at_infinity != 0 && fabs(at_infinity) < NARROW_MISS) {
        return dgw_table_warn(table, error, "%s narrowly misses L-stability: R(inf) = %.3g",
                              f->subject, at_infinity);
    }
    if (isinf(f->imaginary_limit) || isinf(at_infinity)) {
        return DGW_OK;
    }
    double y = 0;
    double excess = peak_on_axis(&f->function, &y) - 1;
    if (excess > 0 && excess < NARROW_MISS) {
        return dgw_table_warn(table, error,
                              "%s narrowly misses A-stability: |R(iy)| = 1 + %.2g at y = %.3g",
                              f->subject, excess, y);
    }
    return DGW_OK;
}

static dgw_status add_row(const dgw_method *method, const dgw_tableau *tableau, const findings *f,
                          dgw_table *table, dgw_error *error)
{
    bool exact = isnan(f->digits);
    char note[80] = "";
    if (!exact) {
        dgw_format(note, sizeof note, "order and stability hold to the %.0f digits given",
                   f->digits);
    }
    char *formula = NULL;
    DGW_TRY(dgw_stability_formula(&f->function, exact, &formula, error));
    double at_infinity = dgw_r_infinity(&f->function);

    dgw_status status = DGW_TABLE_ROW(
        table, error, dgw_text("name", method->name), dgw_optional("gamma", tableau->gamma),
        dgw_text("kind", dgw_kind_of(tableau)), dgw_integer("stages", tableau->stages),
        dgw_integer("order", f->order.order),
        dgw_integer("stage_order", dgw_stage_order_of(tableau, f->order.order)),
        dgw_optional("embedded_order", f->embedded_order), dgw_boolean("a_stable", f->a_stable),
        dgw_boolean("l_stable", f->a_stable && at_infinity == 0),
        dgw_optional("alpha_degrees", f->alpha), dgw_number("r_infinity", at_infinity),
        dgw_number("real_limit", f->real_limit), dgw_number("imaginary_limit", f->imaginary_limit),
        dgw_boolean("stiffly_accurate", dgw_is_stiffly_accurate(tableau)),
        dgw_boolean("algebraically_stable", f->algebraically_stable), dgw_number("ssp", f->ssp),
        dgw_number("dissipation_order", dissipation_order(&f->function)),
        dgw_integer("dispersion_order", f->dispersion_order),
        dgw_optional("error_norm", f->order.error_norm),
        dgw_text("failed_condition", f->order.condition),
        dgw_optional("residual", f->order.residual), dgw_formula("stability_function", formula),
        dgw_optional("digits", f->digits), dgw_text("note", note));
    free(formula);
    return status;
}

typedef struct {
    dgw_table *table;
    dgw_table *coefficients; /* both are NULL in a long sweep */
    dgw_table *roots;
    size_t row;
    bool warns;
} report;

static dgw_status add_roots(const dgw_poly *p, const char *kind, size_t row, dgw_table *part,
                            dgw_error *error)
{
    double complex roots[DGW_MAX_STAGES];
    DGW_TRY(dgw_poly_roots(p, roots, error));
    for (int k = 0; k < p->degree; k++) {
        DGW_TRY(DGW_TABLE_ROW(part, error, dgw_integer("row", (long long)row),
                              dgw_text("kind", kind), dgw_number("re", creal(roots[k])),
                              dgw_number("im", cimag(roots[k]))));
    }
    return DGW_OK;
}

static dgw_status add_parts(const dgw_stability_function *function, const report *r,
                            dgw_error *error)
{
    const dgw_poly *p = &function->numerator;
    const dgw_poly *q = &function->denominator;
    for (int k = 0; k <= p->degree || k <= q->degree; k++) {
        DGW_TRY(DGW_TABLE_ROW(
            r->coefficients, error, dgw_integer("row", (long long)r->row), dgw_integer("power", k),
            dgw_number("numerator", k <= p->degree ? dgw_wide_double(p->c[k]) : 0),
            dgw_number("denominator", k <= q->degree ? dgw_wide_double(q->c[k]) : 0)));
    }
    DGW_TRY(add_roots(p, "zero", r->row, r->roots, error));
    return add_roots(q, "pole", r->row, r->roots, error);
}

static dgw_status report_tableau(const dgw_method *method, const dgw_wide *gamma,
                                 const dgw_tableau *tableau, const report *r, dgw_error *error)
{
    findings f;
    dgw_format(f.subject, sizeof f.subject, gamma ? "%s at gamma = %.15g" : "%s", method->name,
               tableau->gamma);
    DGW_TRY(examine(tableau, &f, error));
    DGW_TRY(find_embedded_order(method, gamma, &f.embedded_order, error));
    if (r->warns) {
        int claimed = has_own_values(method, gamma) ? method->claimed_order : 0;
        DGW_TRY(warn_of_order(&f, claimed, r->table, error));
        DGW_TRY(warn_of_stability(&f, r->table, error));
    }
    if (r->roots) {
        DGW_TRY(add_parts(&f.function, r, error));
    }
    return add_row(method, tableau, &f, r->table, error);
}

static dgw_status report_all(const dgw_method *method, const dgw_grid *gammas, dgw_table *table,
                             dgw_error *error)
{
    /* A sweep passes close to many limits on purpose, so only a short list gets warnings. */
    report r = {.table = table, .warns = gammas->count <= 8};
    dgw_table *inputs = NULL;
    DGW_TRY(dgw_table_add_part(table, "inputs", &inputs, error));
    DGW_TRY(DGW_TABLE_ROW(inputs, error, dgw_text("method", method->name),
                          dgw_text("source", method->source)));
    if (gammas->count <= MOST_GAMMAS_WITH_PARTS) {
        DGW_TRY(dgw_table_add_part(table, "coefficients", &r.coefficients, error));
        DGW_TRY(dgw_table_add_part(table, "roots", &r.roots, error));
    }
    size_t count = gammas->count > 0 ? gammas->count : 1;
    for (size_t i = 0; i < count; i++) {
        dgw_wide value = gammas->count > 0 ? dgw_grid_wide_at(gammas, i) : dgw_wide_of(0);
        const dgw_wide *gamma = gammas->count > 0 ? &value : NULL;
        r.row = i;
        dgw_tableau tableau;
        DGW_TRY(dgw_tableau_of(method, gamma, &tableau, error));
        dgw_status status = report_tableau(method, gamma, &tableau, &r, error);
        dgw_tableau_free(&tableau);
        DGW_TRY(status);
        DGW_TRY(dgw_table_progress(table, (double)(i + 1) / (double)count, error));
    }
    return dgw_table_finish(table, error);
}

dgw_status dgw_properties(const dgw_method *method, const dgw_options *options, dgw_table *table,
                          dgw_error *error)
{
    DGW_REQUIRE(method, error);
    DGW_REQUIRE(table, error);
    DGW_TRY(dgw_options_allow(options, "gamma", error));
    dgw_table_clear(table);
    dgw_grid gammas = {0};
    DGW_TRY(dgw_option_grid(options, "gamma", NULL, &gammas, error));
    dgw_status status = report_all(method, &gammas, table, error);
    dgw_grid_free(&gammas);
    return status;
}
