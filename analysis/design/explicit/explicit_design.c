/* A new explicit method in two steps. Stability and wave error depend on the polynomial alone, so
 * that is chosen first; the stages then meet the nonlinear order conditions. */
#include "analysis/design/explicit/explicit_report.h"
#include "analysis/design/explicit/least_error.h"
#include "analysis/design/method_file.h"
#include "analysis/design/new_method.h"

#include <stdlib.h>
#include <string.h>

/* The design ends once the search of `cfl` confirms all but this share of its step. */
static const double shortfall = 2e-4;

static const char *const for_error[] = {"ratio",      "courant",    "diffusion-number",
                                        "wavenumber", "weights",    "phase",
                                        "norm",       "wave-angle", NULL};

static dgw_status read_form(const dgw_options *options, dgw_polynomial *form, bool *least_error,
                            dgw_error *error)
{
    int objective = 0;
    DGW_TRY(dgw_option_integer(options, "stages", 1, DGW_EXPLICIT_STAGES, &form->stages, error));
    DGW_TRY(dgw_option_integer(options, "order", 1, DGW_EXPLICIT_ORDER, &form->order, error));
    DGW_TRY(dgw_option_choice(options, "objective", (const char *[]){"step", "error", NULL},
                              &objective, error));
    *least_error = objective == 1;
    if (form->order > form->stages) {
        return DGW_REFUSE(error, "impossible: an explicit method of order %d needs --stages %d",
                          form->order, form->order);
    }
    DGW_TRY(dgw_refuse_options(options, (const char *[]){"require", NULL},
                               "is for implicit methods; an explicit design is stable at its step",
                               error));
    return *least_error ? DGW_OK
                        : dgw_refuse_options(options, for_error, "is for --objective error", error);
}

static dgw_status fit_longest_step(dgw_explicit_design *d, dgw_error *error)
{
    const dgw_polynomial *p = &d->exchange.polynomial;
    DGW_TRY(
        dgw_target_fit(&d->target, &d->exchange, dgw_choose_longest_step, NULL, shortfall, error));
    d->promised = p->courant * (1 - 2 * shortfall);
    if (dgw_free_terms(p) > 0) {
        return DGW_OK;
    }
    dgw_factored_r *r = NULL;
    dgw_step_limit limit = {0};
    DGW_TRY(dgw_polynomial_factor(p, &r, error));
    dgw_status status = dgw_target_limit(&d->target, r, &limit, error);
    free(r);
    d->promised = limit.courant * (1 - shortfall);
    return status;
}

static dgw_status fit_least_error(dgw_explicit_design *d, dgw_error *error)
{
    double step = 0;
    for (size_t i = 0; i < d->objective->step_count; i++) {
        step = fmax(step, dgw_objective_courant(d->objective, i));
    }
    if (step > d->promised) {
        bool moves = d->sweep->op->setting.advection != 0;
        double unit = moves ? 2 * d->sweep->model.degree + 1 : 1;
        const char *name = moves ? "r" : "a diffusion number of";
        return DGW_REFUSE(
            error,
            "%d stages of order %d are stable up to %s%s %.4g, not %.4g; take a shorter "
            "step or more --stages",
            d->exchange.polynomial.stages, d->exchange.polynomial.order, name, moves ? " =" : "",
            d->promised * unit, step * unit);
    }
    dgw_error_goal goal = {d->objective, step / (1 - shortfall), .explores = true};
    d->promised = step;
    /* The starts compete again once the points that matter are known. */
    dgw_polynomial best = d->exchange.polynomial;
    double least = INFINITY;
    for (int pass = 0; pass < 2; pass++, goal.explores = true) {
        DGW_TRY(dgw_target_fit(&d->target, &d->exchange, dgw_choose_least_error, &goal,
                               shortfall / 2, error));
        best = pass == 0 || goal.value < least ? d->exchange.polynomial : best;
        least = goal.value;
    }
    d->exchange.polynomial = best;
    return DGW_OK;
}

static dgw_status design(dgw_explicit_design *d, dgw_error *error)
{
    int threads = 1;
    DGW_TRY(dgw_option_threads(d->options, &threads, error));
    DGW_TRY(fit_longest_step(d, error));
    if (d->objective) {
        DGW_TRY(fit_least_error(d, error));
    }
    DGW_TRY(dgw_table_progress(d->target.table, 0.4, error));
    DGW_TRY(dgw_explicit_find(&d->exchange.polynomial, &d->exchange.points, threads, &d->stages,
                              error));
    DGW_TRY(dgw_table_progress(d->target.table, 0.9, error));
    return dgw_explicit_report(d, error);
}

static dgw_status design_for_list(dgw_explicit_design *d, dgw_table *table, dgw_error *error)
{
    static const char *const allowed[] = {"eigenvalues", "stages", "order",   "kind",
                                          "objective",   "name",   "threads", "trade-off"};
    size_t cursor = 0;
    for (const dgw_option_row *row; (row = dgw_option_next_row("design", &cursor));) {
        bool applies = !dgw_option_given(d->options, row->name);
        for (size_t i = 0; i < DGW_COUNT(allowed); i++) {
            applies |= strcmp(row->name, allowed[i]) == 0;
        }
        if (!applies) {
            return DGW_REFUSE(error, "--%s is for a scheme, but --eigenvalues takes its place",
                              row->name);
        }
    }
    dgw_table_clear(table);
    dgw_table *inputs = NULL;
    DGW_TRY(dgw_table_add_part(table, "inputs", &inputs, error));
    DGW_TRY(DGW_TABLE_ROW(inputs, error, dgw_text("method", dgw_design_name(d->options))));
    DGW_TRY(
        dgw_target_of_list(dgw_option_text(d->options, "eigenvalues"), table, &d->target, error));
    return design(d, error);
}

/* Like `cfl`, it covers every direction of the flow unless one is given. */
static dgw_status design_for_scheme(dgw_explicit_design *d, dgw_sweep *sweep,
                                    dgw_objective *objective, dgw_error *error)
{
    d->sweep = sweep;
    d->objective = objective;
    sweep->all_directions =
        !dgw_option_given(d->options, "angle") && !dgw_option_given(d->options, "elevation");
    DGW_TRY(dgw_target_of_scheme(sweep, &d->target, error));
    if (objective) {
        DGW_TRY(dgw_objective_of(sweep, objective, error));
    }
    return design(d, error);
}

static void design_free(dgw_explicit_design *d)
{
    dgw_points_free(&d->target.spectrum);
    dgw_exchange_free(&d->exchange);
}

typedef struct {
    dgw_explicit_design *design;
    bool least_error;
} request;

static dgw_status fill(dgw_sweep *sweep, void *data, dgw_error *error)
{
    const request *asked = data;
    dgw_objective objective = {0};
    dgw_status status =
        design_for_scheme(asked->design, sweep, asked->least_error ? &objective : NULL, error);
    dgw_objective_free(&objective);
    return status;
}

dgw_status dgw_design_explicit(const dgw_options *options, dgw_table *table, dgw_error *error)
{
    dgw_explicit_design d = {.options = options};
    request asked = {&d, false};
    DGW_TRY(read_form(options, &d.exchange.polynomial, &asked.least_error, error));
    bool has_step = dgw_option_given(options, "ratio") || dgw_option_given(options, "courant") ||
                    dgw_option_given(options, "diffusion-number");
    bool has_list = dgw_option_given(options, "eigenvalues");
    if (asked.least_error && (has_list || !has_step)) {
        return DGW_REFUSE(error, "--objective error needs %s",
                          has_list ? "a scheme: eigenvalues alone do not say which waves they carry"
                                   : "the step to keep stable: give --ratio or --courant");
    }
    dgw_status status = has_list
                            ? design_for_list(&d, table, error)
                            : dgw_design_on_sweep(options, d.exchange.polynomial.order,
                                                  asked.least_error, fill, &asked, table, error);
    design_free(&d);
    return status == DGW_OK ? dgw_table_finish(table, error) : status;
}
