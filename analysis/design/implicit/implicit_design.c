/* A new method in two steps. The objective depends on the stability function alone, so that is
 * optimised first; the freedom left in the tableau then goes to the nonlinear order conditions,
 * small entries and a small principal error. */
#include "dgwave/design.h"

#include "analysis/design/implicit/realise.h"
#include "analysis/design/implicit/shape_search.h"
#include "analysis/time/properties/nonlinear_stability.h"
#include "core/methods/order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Stiff accuracy is given up only if that saves more than this of a realisation's cost. */
static const double stiff_accuracy_bonus = 10;
static const double moderate_entry = 10;

typedef struct {
    dgw_objective objective;
    dgw_shape form;
    dgw_tree *trees;
    int tree_count;
} designer;

typedef struct {
    char *json; /* NULL: nothing was found */
    dgw_tableau tableau;
    dgw_verdict verdict;
} design;

static void design_free(design *d)
{
    free(d->json);
    dgw_tableau_free(&d->tableau);
    *d = (design){0};
}

static dgw_status read_form(const dgw_options *options, dgw_shape *form, dgw_error *error)
{
    if (!dgw_option_given(options, "stages") || !dgw_option_given(options, "order")) {
        return DGW_REFUSE(error, "a new method needs both --stages and --order");
    }
    int kind = 0;
    int requirement = DGW_REQUIRE_A_STABLE;
    *form = (dgw_shape){0};
    DGW_TRY(dgw_option_integer(options, "stages", 1, DGW_DESIGN_STAGES, &form->stages, error));
    DGW_TRY(dgw_option_integer(options, "order", 1, DGW_DESIGN_ORDER, &form->order, error));
    DGW_TRY(
        dgw_option_choice(options, "kind", (const char *[]){"sdirk", "dirk", NULL}, &kind, error));
    DGW_TRY(dgw_option_choice(options, "require", (const char *[]){"a-stable", "l-stable", NULL},
                              &requirement, error));
    form->singly = kind == 0;
    form->l_stable = requirement == DGW_REQUIRE_L_STABLE;
    /* With real poles only, R has order at most 1 + deg P (Norsett and Wolfbrandt 1977). */
    int highest = dgw_shape_degree(form) + 1;
    if (form->order > highest) {
        return DGW_REFUSE(error,
                          "impossible: %s diagonally implicit method with %d stage%s has order at "
                          "most %d; order %d needs --stages %d",
                          form->l_stable ? "an L-stable" : "a", form->stages,
                          form->stages == 1 ? "" : "s", highest, form->order,
                          form->stages + form->order - highest);
    }
    return DGW_OK;
}

/* The command that makes this method again. */
static void add_command(const dgw_options *options, dgw_buffer *json)
{
    static const char *const names[] = {"stages", "order",      "require", "kind",
                                        "degree", "flux",       "ratio",   "courant",
                                        "phase",  "wavenumber", "norm",    "weights"};
    dgw_buffer command = {0};
    dgw_buffer_print(&command, "dgwave optimize");
    for (size_t i = 0; i < DGW_COUNT(names); i++) {
        const char *value = dgw_option_text(options, names[i]);
        if (value) {
            const char *quote = strpbrk(value, " *()<>") ? "'" : "";
            dgw_buffer_print(&command, " --%s %s%s%s", names[i], quote, value, quote);
        }
    }
    dgw_buffer_add_json(json, command.failed ? "" : command.data);
    json->failed = json->failed || command.failed;
    dgw_buffer_free(&command);
}

static dgw_status write_file(const designer *d, const dgw_realisation *realisation, char **text,
                             dgw_error *error)
{
    const dgw_shape *shape = &realisation->conditions.shape;
    dgw_buffer json = {0};
    dgw_buffer_print(&json, "{\n  \"name\": ");
    dgw_buffer_add_json(&json, dgw_method_name(d->objective.sweep->method));
    dgw_buffer_print(&json,
                     ",\n  \"description\": \"%d-stage %s with least wave error for DG of degree "
                     "%d\",\n  \"source\": ",
                     shape->stages, shape->singly ? "SDIRK" : "DIRK",
                     d->objective.sweep->model.degree);
    add_command(d->objective.sweep->options, &json);
    dgw_buffer_print(&json, ",\n  \"order\": %d,\n  \"stability\": \"%s\",\n", shape->order,
                     shape->l_stable ? "L" : "A");
    if (!dgw_realisation_write(realisation, &json)) {
        dgw_buffer_free(&json);
        return DGW_OK;
    }
    dgw_buffer_print(&json, "\n}\n");
    return dgw_buffer_take(&json, text, error);
}

/* Only what is read back from the file, and passes the checks of `method`, counts as found. */
static dgw_status finish(const designer *d, const dgw_realisation *realisation, design *result,
                         dgw_error *error)
{
    if (isfinite(realisation->cost)) {
        DGW_TRY(write_file(d, realisation, &result->json, error));
    }
    if (!result->json) {
        return DGW_OK;
    }
    dgw_method *method = NULL;
    DGW_TRY(dgw_method_parse(result->json, strlen(result->json), "the design", &method, error));
    dgw_status status = dgw_tableau_of(method, NULL, &result->tableau, error);
    dgw_method_free(method);
    DGW_TRY(status);
    DGW_TRY(dgw_objective_judge(&d->objective, &result->tableau, &result->verdict, error));
    if (!result->verdict.allowed || result->verdict.order < d->form.order) {
        design_free(result);
    }
    return DGW_OK;
}

static dgw_status build(const designer *d, const dgw_shape *shape, design *result, dgw_error *error)
{
    dgw_conditions conditions = {*shape, false, d->trees, d->tree_count};
    dgw_realisation plain = dgw_realise(&conditions);
    if (shape->l_stable) {
        conditions.stiffly_accurate = true;
        dgw_realisation stiff = dgw_realise(&conditions);
        if (stiff.cost < plain.cost + stiff_accuracy_bonus) {
            DGW_TRY(finish(d, &stiff, result, error));
        }
    }
    return result->json ? DGW_OK : finish(d, &plain, result, error);
}

static double largest_entry(const dgw_tableau *tableau)
{
    int s = tableau->stages;
    double largest = 0;
    for (int i = 0; i < s * s; i++) {
        largest = fmax(largest, fmax(fabs(tableau->a[i]), fabs(tableau->b[i % s])));
    }
    return largest;
}

/* The best shape that has a moderate tableau, or else the tableau with the smallest entries. */
static dgw_status choose(const designer *d, dgw_table *table, design *best, dgw_error *error)
{
    dgw_shape_list shapes;
    DGW_TRY(dgw_shape_search(&d->objective, &d->form, &shapes, table, error));
    double least = INFINITY;
    for (int n = 0; n < shapes.count && least > moderate_entry; n++) {
        design next = {0};
        dgw_status status = build(d, &shapes.item[n].shape, &next, error);
        if (status == DGW_OK && next.json && largest_entry(&next.tableau) < least) {
            least = largest_entry(&next.tableau);
            design_free(best);
            *best = next;
        } else {
            design_free(&next);
        }
        DGW_TRY(status);
    }
    if (!best->json) {
        return DGW_FAIL(error, "the search found no %s tableau of order %d; try more --stages",
                        dgw_requirement_name(d->objective.requirement), d->form.order);
    }
    return DGW_OK;
}

static dgw_status report(const design *best, const char *name, dgw_table *table, dgw_error *error)
{
    const dgw_tableau *t = &best->tableau;
    double gamma = t->a[0];
    double first = INFINITY;
    double last = -INFINITY;
    for (int i = 0; i < t->stages; i++) {
        gamma = fmax(gamma, t->a[i * t->stages + i]);
        first = fmin(first, t->c[i]);
        last = fmax(last, t->c[i]);
    }
    if (first < 0 || last > 1) {
        DGW_TRY(dgw_table_warn(table, error,
                               "no tableau with abscissae in [0, 1] was found; "
                               "more --stages may give one"));
    }
    dgw_order order;
    DGW_TRY(dgw_order_of(t, &order, error));
    dgw_table *file = NULL;
    DGW_TRY(dgw_table_add_part(table, "tableau", &file, error));
    DGW_TRY(DGW_TABLE_ROW(file, error, dgw_text("json", best->json)));
    return DGW_TABLE_ROW(
        table, error, dgw_number("gamma", gamma), DGW_SCORE_CELLS(best->verdict.score),
        dgw_text("name", name), dgw_text("kind", dgw_kind_of(t)), dgw_integer("stages", t->stages),
        dgw_integer("order", order.order), dgw_boolean("a_stable", best->verdict.a_stable),
        dgw_boolean("l_stable", best->verdict.l_stable),
        dgw_boolean("stiffly_accurate", dgw_is_stiffly_accurate(t)),
        dgw_number("largest_entry", largest_entry(t)), dgw_number("c_min", first),
        dgw_number("c_max", last), dgw_number("error_norm", order.error_norm));
}

static dgw_status run_designer(designer *d, dgw_sweep *sweep, design *best, dgw_table *table,
                               dgw_error *error)
{
    DGW_TRY(read_form(sweep->options, &d->form, error));
    DGW_TRY(dgw_objective_of(sweep, &d->objective, error));
    DGW_TRY(dgw_trees_up_to(d->form.order + 1, &d->trees, &d->tree_count, error));
    DGW_TRY(choose(d, table, best, error));
    DGW_TRY(report(best, dgw_method_name(sweep->method), table, error));
    return d->objective.trade_off ? dgw_objective_add_catalogue(&d->objective, table, error)
                                  : DGW_OK;
}

static dgw_status fill(dgw_sweep *sweep, dgw_table *table, dgw_error *error)
{
    designer d = {0};
    design best = {0};
    dgw_status status = run_designer(&d, sweep, &best, table, error);
    design_free(&best);
    dgw_objective_free(&d.objective);
    free(d.trees);
    return status;
}

/* Backward Euler stands in for the method that does not exist yet: it lends the sweep the name,
 * and the defaults of an implicit method. */
static dgw_status run_sweep(dgw_options *options, dgw_table *table, dgw_error *error)
{
    static const dgw_sweep_job job = {"design", DGW_OBJECTIVE_BAND, fill, .one_setting = true};
    dgw_shape form;
    DGW_TRY(read_form(options, &form, error));
    if (!dgw_option_given(options, "degree")) {
        DGW_TRY(dgw_options_set_numbers(options, "degree", &(double){form.order - 1}, 1, error));
    }
    const char *name = dgw_option_text(options, "name");
    const double one = 1;
    dgw_method *method = NULL;
    DGW_TRY(dgw_method_from_arrays(name ? name : "designed", 1, &one, &one, &method, error));
    dgw_status status = dgw_sweep_run(&job, method, options, table, error);
    dgw_method_free(method);
    return status;
}

dgw_status dgw_design(const dgw_options *options, dgw_table *table, dgw_error *error)
{
    DGW_REQUIRE(table, error);
    dgw_options *copy = NULL;
    DGW_TRY(dgw_options_copy(options, &copy, error));
    dgw_status status = run_sweep(copy, table, error);
    dgw_options_free(copy);
    return status;
}
