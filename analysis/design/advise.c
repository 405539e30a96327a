/* Ranks schemes by cost = cells x steps x (p + 1)^2 x work, for one wavelength of the domain.
 * The work of a step is 1 for each explicit stage, w for each diagonally implicit one, and w s^2
 * for s coupled stages. */
#include "dgwave/design.h"

#include "analysis/design/arrival.h"
#include "analysis/time/properties/linear_stability.h"
#include "analysis/time/properties/nonlinear_stability.h"
#include "core/machine/parallel.h"
#include "core/methods/method.h"
#include "core/options/options.h"
#include "core/tables/table.h"
#include "support/embedded.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *kind;
    dgw_method *owned; /* a built-in method */
    dgw_factored_r *r;
    bool a_stable;
    bool eligible;
    double work;
} entrant;

typedef struct {
    const entrant *method;
    int degree;
    dgw_arrival arrival;
    double cost;
} choice;

typedef struct {
    dgw_journey journey;
    double flux;
    double implicit_cost;
    int required;
    bool coupled; /* fully implicit methods, which the solver cannot run, take part */
    int top;
    int threads;
    size_t degree_count;
    size_t done; /* degrees that earlier batches tried */
    int degrees[DGW_MAX_MOMENTS];
    size_t count;
    entrant *entrants;
    choice *choices;
} contest;

static dgw_status read_degrees(const dgw_options *options, contest *c, dgw_error *error)
{
    bool seen[DGW_MAX_MOMENTS] = {false};
    dgw_grid grid;
    DGW_TRY(dgw_option_grid(options, "degree", "1:6:6", &grid, error));
    bool valid = grid.min >= 0 && grid.max <= DGW_MAX_DEGREE;
    for (size_t i = 0; valid && i < grid.count; i++) {
        double degree = dgw_grid_at(&grid, i);
        valid = degree == floor(degree);
        if (!seen[(int)degree]) {
            seen[(int)degree] = true;
            c->degrees[c->degree_count++] = (int)degree;
        }
    }
    dgw_grid_free(&grid);
    return valid ? DGW_OK
                 : DGW_REFUSE(error, "--degree: give whole numbers from 0 to %d", DGW_MAX_DEGREE);
}

static dgw_status read_contest(const dgw_options *options, contest *c, dgw_error *error)
{
    static const char *const requirements[] = {"stable", "a-stable", "l-stable", NULL};
    *c = (contest){.journey = {0.01, 10, 0}, .flux = 1, .implicit_cost = 3, .top = 10};
    DGW_TRY(dgw_options_allow(
        options,
        "tolerance distance ratio degree flux require implicit-cost top threads fully-implicit",
        error));
    DGW_TRY(dgw_option_number(options, "tolerance", 1e-14, 0.5, &c->journey.tolerance, error));
    DGW_TRY(dgw_option_number(options, "distance", 1e-3, 1e9, &c->journey.distance, error));
    DGW_TRY(dgw_option_number(options, "ratio", 0, 1e9, &c->journey.least_ratio, error));
    DGW_TRY(dgw_option_number(options, "flux", 0, 1, &c->flux, error));
    DGW_TRY(dgw_option_number(options, "implicit-cost", 1e-3, 1e9, &c->implicit_cost, error));
    DGW_TRY(dgw_option_choice(options, "require", requirements, &c->required, error));
    DGW_TRY(dgw_option_integer(options, "top", 1, 1000000, &c->top, error));
    DGW_TRY(dgw_option_flag(options, "fully-implicit", &c->coupled, error));
    DGW_TRY(dgw_option_threads(options, &c->threads, error));
    return read_degrees(options, c, error);
}

static double work_of(const dgw_tableau *tableau, double implicit_cost)
{
    int s = tableau->stages;
    int explicit_stages = 0;
    for (int i = 0; i < s; i++) {
        bool is_explicit = true;
        for (int j = i; j < s; j++) {
            is_explicit = is_explicit && tableau->a[i * s + j] == 0;
        }
        explicit_stages += is_explicit;
    }
    int implicit = s - explicit_stages;
    return explicit_stages +
           implicit_cost * implicit * (dgw_tableau_is_triangular(tableau) ? 1 : implicit);
}

static dgw_status enter(const contest *c, const dgw_method *method, entrant *e, dgw_error *error)
{
    e->name = dgw_method_name(method);
    if (e->owned && method->kind != DGW_METHOD_RUNGE_KUTTA) {
        return DGW_OK;
    }
    dgw_tableau tableau;
    DGW_TRY(dgw_tableau_of(method, NULL, &tableau, error));
    e->kind = dgw_kind_of(&tableau);
    e->work = work_of(&tableau, c->implicit_cost);
    bool wanted = c->coupled || !e->owned || dgw_tableau_is_triangular(&tableau);
    dgw_stability_function function;
    dgw_status status = dgw_settled_function_of(&tableau, &function, NULL, error);
    dgw_tableau_free(&tableau);
    DGW_TRY(status);
    DGW_TRY(dgw_is_a_stable(&function, &e->a_stable, error));
    const bool meets[] = {true, e->a_stable, e->a_stable && dgw_r_infinity(&function) == 0};
    e->eligible = wanted && meets[c->required];
    return dgw_factored_r_of(method, NULL, &e->r, error);
}

static dgw_status enter_all(contest *c, const dgw_method *const *methods, size_t count,
                            dgw_error *error)
{
    size_t total = count;
    while (count == 0 && dgw_embedded_methods[total].name) {
        total++;
    }
    c->entrants = calloc(total + 1, sizeof *c->entrants);
    c->choices = calloc(total + 1, DGW_MAX_MOMENTS * sizeof *c->choices);
    if (!c->entrants || !c->choices) {
        return DGW_OUT_OF_MEMORY(error);
    }
    c->count = total;
    for (size_t i = 0; i < total; i++) {
        entrant *e = &c->entrants[i];
        if (count == 0) {
            const dgw_embedded *file = &dgw_embedded_methods[i];
            DGW_TRY(dgw_method_parse(file->text, file->length, file->name, &e->owned, error));
        }
        const dgw_method *method = count ? methods[i] : e->owned;
        DGW_REQUIRE(method, error);
        DGW_TRY(enter(c, method, e, error));
    }
    return DGW_OK;
}

/* Each degree fills its own row of the choices, so the threads cannot change the result. */
static dgw_status try_degree(size_t index, void *data, dgw_error *error)
{
    const contest *c = data;
    index += c->done;
    int degree = c->degrees[index];
    dgw_meshes *meshes = NULL;
    dgw_status status = dgw_meshes_new(degree, c->flux, &meshes, error);
    for (size_t i = 0; status == DGW_OK && i < c->count; i++) {
        const entrant *e = &c->entrants[i];
        dgw_arrival arrival = {0};
        if (e->eligible) {
            status = dgw_cheapest_arrival(meshes, e->r, e->a_stable, &c->journey, &arrival, error);
        }
        double cost = arrival.cells * arrival.steps * (degree + 1) * (degree + 1) * e->work;
        c->choices[index * c->count + i] =
            (choice){e, degree, arrival, arrival.cells > 0 ? cost : INFINITY};
    }
    dgw_meshes_free(meshes);
    return status;
}

static int by_cost(const void *first, const void *second)
{
    const choice *a = first;
    const choice *b = second;
    if (a->cost != b->cost) {
        return a->cost < b->cost ? -1 : 1;
    }
    int by_name = strcmp(a->method->name, b->method->name);
    return by_name ? by_name : a->degree - b->degree;
}

static dgw_status add_rows(const contest *c, dgw_table *table, dgw_error *error)
{
    dgw_table *inputs = NULL;
    DGW_TRY(dgw_table_add_part(table, "inputs", &inputs, error));
    DGW_TRY(DGW_TABLE_ROW(inputs, error, dgw_number("tolerance", c->journey.tolerance),
                          dgw_number("distance", c->journey.distance),
                          dgw_number("least_ratio", c->journey.least_ratio),
                          dgw_number("flux", c->flux),
                          dgw_number("implicit_cost", c->implicit_cost)));
    for (size_t i = 0;
         i < c->degree_count * c->count && i < (size_t)c->top && isfinite(c->choices[i].cost);
         i++) {
        const choice *row = &c->choices[i];
        const dgw_arrival *a = &row->arrival;
        DGW_TRY(DGW_TABLE_ROW(table, error, dgw_integer("rank", (long long)i + 1),
                              dgw_text("method", row->method->name),
                              dgw_text("kind", row->method->kind),
                              dgw_integer("degree", row->degree),
                              dgw_integer("cells_per_wavelength", (long long)a->cells),
                              dgw_number("r", a->ratio), dgw_integer("steps", (long long)a->steps),
                              dgw_number("error", a->error), dgw_number("cost", row->cost)));
    }
    return dgw_table_finish(table, error);
}

static dgw_status rank(contest *c, dgw_table *table, dgw_error *error)
{
    for (size_t batch = 0; c->done < c->degree_count; c->done += batch) {
        DGW_TRY(dgw_table_progress(table, (double)c->done / (double)c->degree_count, error));
        batch = c->degree_count - c->done;
        batch = batch < (size_t)c->threads ? batch : (size_t)c->threads;
        DGW_TRY(dgw_parallel_for(c->threads, batch, try_degree, c, error));
    }
    qsort(c->choices, c->degree_count * c->count, sizeof *c->choices, by_cost);
    if (isinf(c->choices[0].cost)) {
        return DGW_REFUSE(error,
                          "no scheme is stable at r >= %g and within %g after %g wavelengths; "
                          "see --method, --degree and --require",
                          c->journey.least_ratio, c->journey.tolerance, c->journey.distance);
    }
    return add_rows(c, table, error);
}

dgw_status dgw_advise(const dgw_method *const *methods, size_t count, const dgw_options *options,
                      dgw_table *table, dgw_error *error)
{
    DGW_REQUIRE(table, error);
    if (count > 0) {
        DGW_REQUIRE(methods, error);
    }
    dgw_table_clear(table);
    contest c;
    DGW_TRY(read_contest(options, &c, error));
    dgw_status status = enter_all(&c, methods, count, error);
    if (status == DGW_OK) {
        status = rank(&c, table, error);
    }
    for (size_t i = 0; i < c.count; i++) {
        dgw_method_free(c.entrants[i].owned);
        free(c.entrants[i].r);
    }
    free(c.entrants);
    free(c.choices);
    return status;
}
