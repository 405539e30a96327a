#include "solver/run/plan.h"

#include "solver/quinpi/quinpi.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { MAX_STEPS = 1000000000 };

static const char *const scheme_names[] = {"dg", "quinpi", NULL};
static const char *const nonlinear_names[] = {"direct", "jfnk", NULL};

void dgw_plan_free(dgw_plan *plan)
{
    dgw_problem_free(&plan->problem);
    dgw_tableau_free(&plan->tableau);
}

static dgw_status choose_space(const dgw_method *method, const dgw_options *options, dgw_plan *plan,
                               dgw_error *error)
{
    int choice = 0;
    DGW_TRY(dgw_option_choice(options, "scheme", scheme_names, &choice, error));
    plan->quinpi = choice == 1;
    DGW_TRY(dgw_option_number(options, "flux", 0, 1, &plan->scheme.flux, error));
    if (!plan->quinpi) {
        return dgw_option_degree(method, options, &plan->scheme.degree, error);
    }
    static const char *const foreign[] = {
        "degree", "flux",      "limiter",         "delta",
        "bounds", "nonlinear", "gmres-tolerance", "gmres-iterations"};
    for (size_t i = 0; i < DGW_COUNT(foreign); i++) {
        if (dgw_option_given(options, foreign[i])) {
            return DGW_REFUSE(error, "--%s: does not apply to --scheme quinpi", foreign[i]);
        }
    }
    plan->scheme.degree = DGW_QUINPI_DEGREE;
    return DGW_OK;
}

/* Breaking a diaphragm makes waves faster than any in the data. */
static double fastest_wave(const dgw_plan *plan)
{
    const dgw_problem *problem = &plan->problem;
    double speed = plan->survey.speed;
    if (problem->law.kind == DGW_LAW_EULER && dgw_problem_is_riemann(problem)) {
        dgw_riemann riemann;
        dgw_riemann_solve(problem->law.heat_ratio, problem->left, problem->right, &riemann);
        for (int side = 0; side < 2; side++) {
            const double *star = riemann.waves[side].star;
            double square = problem->law.heat_ratio * star[DGW_PRESSURE] / star[DGW_DENSITY];
            speed = fmax(speed, fabs(star[DGW_VELOCITY]) + (square > 0 ? sqrt(square) : 0));
        }
    }
    return speed > 0 ? speed : 1; /* where nothing moves, any step is exact */
}

static dgw_status choose_end(const dgw_options *options, dgw_plan *plan, dgw_error *error)
{
    int steps = -1;
    DGW_TRY(dgw_options_exclusive(options, "steps", "time", error));
    DGW_TRY(dgw_option_integer(options, "steps", 0, MAX_STEPS, &steps, error));
    plan->end = steps < 0 ? plan->problem.time : steps * plan->dt;
    plan->follows_speed &= steps < 0;
    if (!(plan->end / plan->dt <= MAX_STEPS + 1.0) || !isfinite(plan->ratio * plan->dt)) {
        return DGW_REFUSE(error,
                          "--%s: steps of %g cannot reach t = %g within the limit of 10^9 steps",
                          dgw_step_names[plan->problem.step_kind], plan->dt, plan->end);
    }
    return DGW_OK;
}

static dgw_status choose_step(const dgw_options *options, dgw_plan *plan, dgw_error *error)
{
    const dgw_problem *problem = &plan->problem;
    bool is_explicit = dgw_tableau_is_explicit(&plan->tableau);
    dgw_step_kind kind = problem->step_kind;
    double step = problem->step;
    if (is_explicit && problem->explicit_ratio > 0) {
        kind = DGW_STEP_RATIO;
        step = problem->explicit_ratio;
    } else if (step == 0) {
        step = is_explicit ? 1 : 15;
    }
    /* An explicit finite-volume scheme is stable up to a Courant number of about 1. */
    double per_courant = plan->quinpi ? 1 : 2 * plan->scheme.degree + 1;
    plan->speed = fastest_wave(plan);
    plan->courant = kind == DGW_STEP_RATIO     ? step / per_courant
                    : kind == DGW_STEP_COURANT ? step
                                               : step * plan->speed;
    plan->ratio = kind == DGW_STEP_RATIO ? step : plan->courant * per_courant;
    plan->dt = plan->scheme.width * (kind == DGW_STEP_OVER_H ? step : plan->courant / plan->speed);

    dgw_exact_kind known = dgw_exact_kind_of(problem, &plan->survey);
    plan->follows_speed = problem->law.kind == DGW_LAW_EULER && kind != DGW_STEP_OVER_H &&
                          known != DGW_EXACT_RIEMANN && known != DGW_EXACT_CONTACT;
    return choose_end(options, plan, error);
}

static void choose_limiting(const dgw_options *options, dgw_plan *plan)
{
    const dgw_problem *problem = &plan->problem;
    dgw_scheme *scheme = &plan->scheme;
    bool needs_limiter = problem->law.kind != DGW_LAW_LINEAR || plan->survey.has_jump;
    if (problem->limiter != DGW_NOT_CHOSEN) {
        scheme->limiter = problem->limiter;
    } else {
        scheme->limiter = needs_limiter ? DGW_LIMITER_FROZEN : DGW_LIMITER_NONE;
    }
    scheme->delta = problem->delta != DGW_NOT_CHOSEN
                        ? problem->delta
                        : (int)lround(fmin(plan->courant, problem->cells));
    scheme->bounds = problem->bounds;
    scheme->lower = plan->survey.min[0];
    scheme->upper = plan->survey.max[0];

    /* The material speed leaves sound waves undamped, which only an implicit step survives. */
    bool takes_choice =
        dgw_option_given(options, "viscosity") || !dgw_tableau_is_explicit(&plan->tableau);
    scheme->viscosity = takes_choice && problem->viscosity == DGW_VISCOSITY_MATERIAL
                            ? DGW_VISCOSITY_MATERIAL
                            : DGW_VISCOSITY_FULL;
}

static dgw_status choose_solver(const dgw_options *options, dgw_scheme *scheme, dgw_error *error)
{
    int nonlinear = DGW_NONLINEAR_DIRECT;
    DGW_TRY(dgw_option_choice(options, "nonlinear", nonlinear_names, &nonlinear, error));
    scheme->nonlinear = nonlinear;
    DGW_TRY(dgw_option_number(options, "newton-tolerance", 1e-16, 0.5, &scheme->newton_tolerance,
                              error));
    DGW_TRY(
        dgw_option_number(options, "gmres-tolerance", 1e-16, 0.5, &scheme->gmres_tolerance, error));
    return dgw_option_integer(options, "gmres-iterations", 1, 10000, &scheme->gmres_iterations,
                              error);
}

static dgw_status choose_variable(const dgw_options *options, dgw_plan *plan, dgw_error *error)
{
    const char *names[DGW_MAX_VARIABLES + 1] = {NULL};
    for (int v = 0; v < plan->problem.law.variables; v++) {
        names[v] = plan->problem.variables[v];
    }
    return dgw_option_choice(options, "variable", names, &plan->variable, error);
}

dgw_status dgw_plan_of(const dgw_case *source, const dgw_method *method, const dgw_options *options,
                       dgw_plan *plan, dgw_error *error)
{
    memset(plan, 0, sizeof *plan);
    plan->ratio_limit = NAN;
    const dgw_problem *problem = &plan->problem;
    DGW_TRY(dgw_problem_of(source, options, &plan->problem, error));
    plan->method = dgw_method_name(method);
    DGW_TRY(dgw_tableau_from_options(method, options, &plan->tableau, error));
    plan->scheme = (dgw_scheme){.law = problem->law,
                                .tableau = &plan->tableau,
                                .cells = (size_t)problem->cells,
                                .width = (problem->x_max - problem->x_min) / problem->cells,
                                .periodic = problem->periodic,
                                .flux = 1};
    DGW_TRY(choose_space(method, options, plan, error));
    DGW_TRY(choose_solver(options, &plan->scheme, error));
    DGW_TRY(choose_variable(options, plan, error));
    DGW_TRY(dgw_survey_of(problem, &plan->survey, error));
    DGW_TRY(choose_step(options, plan, error));
    choose_limiting(options, plan);
    return DGW_OK;
}

bool dgw_plan_is_unstable(const dgw_plan *plan)
{
    double longest = plan->ratio * fmin(1, plan->end / plan->dt);
    return longest > plan->ratio_limit * (1 + 1e-9);
}

dgw_status dgw_plan_check_step(dgw_plan *plan, double ratio_limit, dgw_table *table,
                               dgw_error *error)
{
    plan->ratio_limit = ratio_limit;
    if (!dgw_plan_is_unstable(plan)) {
        return DGW_OK;
    }
    return dgw_table_warn(table, error,
                          "%s with degree %d is unstable at r = %g: the limit is r = %.6g "
                          "(Courant number %.6g)",
                          plan->method, plan->scheme.degree, plan->ratio, ratio_limit,
                          ratio_limit * plan->courant / plan->ratio);
}

dgw_status dgw_plan_record(const dgw_plan *plan, dgw_table *table, dgw_error *error)
{
    const dgw_problem *problem = &plan->problem;
    const dgw_scheme *scheme = &plan->scheme;
    bool gas = problem->law.kind == DGW_LAW_EULER;
    dgw_table *inputs = NULL;
    DGW_TRY(dgw_table_add_part(table, "inputs", &inputs, error));
    return DGW_TABLE_ROW(
        inputs, error, dgw_text("case", problem->name),
        dgw_text("law", dgw_problem_law_name(problem)),
        dgw_text("scheme", scheme_names[plan->quinpi]), dgw_text("method", plan->method),
        dgw_optional("gamma", plan->tableau.gamma), dgw_integer("degree", scheme->degree),
        dgw_number("flux", scheme->flux), dgw_integer("cells", problem->cells),
        dgw_number("x_min", problem->x_min), dgw_number("x_max", problem->x_max),
        dgw_text("boundary", dgw_boundary_names[problem->periodic]), dgw_number("time", plan->end),
        dgw_number("r", plan->ratio), dgw_number("courant", plan->courant),
        dgw_number("dt_over_h", plan->dt / scheme->width), dgw_number("dt", plan->dt),
        dgw_number("max_speed", plan->speed),
        dgw_text("limiter", plan->quinpi ? "entropy" : dgw_limiter_names[scheme->limiter]),
        dgw_integer("delta", plan->quinpi ? 0 : scheme->delta),
        dgw_boolean("bounds", scheme->bounds),
        dgw_text("viscosity", gas ? dgw_viscosity_names[scheme->viscosity] : ""),
        dgw_text("nonlinear", nonlinear_names[scheme->nonlinear]),
        dgw_text("variable", problem->variables[plan->variable]),
        dgw_optional("r_max", plan->ratio_limit));
}
