#include "plots/draw/names.h"

#include "core/options/options.h"
#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What a name can say. Those of the scheme come from the part "inputs"; the sweeps follow. */
enum { METHOD, SPACE, DEGREE, FIRST_INPUT, FLUX = FIRST_INPUT };

static const struct {
    const char *input;
    const char *before;
    const char *usual; /* goes unsaid if all share it */
} inputs[] = {{"flux", "flux ", "flux 1"},
              {"mesh", "", "line"},
              {"law", "law ", "law advection"},
              {"mach", "Mach ", ""},
              {"viscosity", "viscosity ", "viscosity upwind"},
              {"diffusion", "", "natural"}};

enum { FIRST_SWEEP = FIRST_INPUT + DGW_COUNT(inputs), FACTS = FIRST_SWEEP + DGW_SWEEPS };

void dgw_label_add(dgw_label *label, const char *format, ...)
{
    dgw_label more;
    va_list arguments;
    va_start(arguments, format);
    dgw_vformat(more.text, sizeof more.text, format, arguments);
    va_end(arguments);
    size_t length = strlen(label->text);
    dgw_format(label->text + length, sizeof label->text - length, "%s%s",
               length && *more.text ? ", " : "", more.text);
}

/* A gamma that is named by itself is not repeated in the method's name. */
static dgw_label method_label(const dgw_result *result, bool names_gamma)
{
    dgw_label label = {""};
    const char *name = result->method ? dgw_method_name(result->method)
                                      : dgw_plot_input_text(result->table, "method");
    const char *setting = names_gamma ? strstr(name, ":gamma=") : NULL;
    bool only_setting = setting && !strchr(setting + strlen(":gamma="), '=');
    name = strcmp(name, "exact") == 0 ? "exact in time" : name;
    dgw_label_add(&label, "%.*s", (int)(only_setting ? (size_t)(setting - name) : strlen(name)),
                  name);
    return label;
}

bool dgw_has_degree(const dgw_result *result)
{
    const char *space = dgw_plot_input_text(result->table, "space");
    double degree = dgw_plot_input(result->table, "degree");
    return degree > 0 || (degree == 0 && (!*space || strcmp(space, "dg") == 0));
}

static dgw_label scheme_fact(const dgw_result *result, int fact, bool names_gamma)
{
    const dgw_table *table = result->table;
    dgw_label label = {""};
    if (fact == METHOD) {
        label = method_label(result, names_gamma);
    } else if (fact == SPACE) {
        dgw_label_add(&label, "%s", dgw_plot_input_text(table, "space"));
    } else if (fact == DEGREE && dgw_has_degree(result)) {
        dgw_label_add(&label, "p = %g", dgw_plot_input(table, "degree"));
    } else if (fact >= FIRST_INPUT) {
        const char *input = inputs[fact - FIRST_INPUT].input;
        const char *text = dgw_plot_input_text(table, input);
        if (*text) {
            dgw_label_add(&label, "%s%s", inputs[fact - FIRST_INPUT].before, text);
        } else if (!isnan(dgw_plot_input(table, input))) {
            dgw_label_add(&label, "%s%.4g", inputs[fact - FIRST_INPUT].before,
                          dgw_plot_input(table, input));
        }
    }
    return label;
}

static bool is_usual(int fact, const dgw_label *label)
{
    const char *usual = fact == SPACE ? "dg"
                        : fact >= FIRST_INPUT && fact < FIRST_SWEEP
                            ? inputs[fact - FIRST_INPUT].usual
                            : "";
    return !*label->text || strcmp(label->text, usual) == 0;
}

dgw_label dgw_scheme_label(const dgw_result *result, double gamma, double ratio)
{
    dgw_label label = {""};
    for (int fact = 0; fact <= FLUX; fact++) {
        dgw_label said = scheme_fact(result, fact, !isnan(gamma));
        dgw_label_add(&label, "%s", is_usual(fact, &said) ? "" : said.text);
    }
    if (!isnan(gamma)) {
        dgw_label_add(&label, "γ = %.4g", gamma);
    }
    if (!isnan(ratio)) {
        dgw_label_add(&label, "r = %.4g", ratio);
    }
    return label;
}

dgw_label dgw_run_label(const dgw_result *result, double ratio)
{
    if (strcmp(dgw_plot_input_text(result->table, "scheme"), "quinpi") != 0) {
        return dgw_scheme_label(result, dgw_plot_input(result->table, "gamma"), ratio);
    }
    dgw_label label = {"Quinpi"};
    dgw_label_add(&label, "%s", dgw_method_name(result->method));
    if (!isnan(ratio)) {
        dgw_label_add(&label, "r = %.4g", ratio);
    }
    return label;
}

/* The step as it was asked for, which schemes then share even where their r differs. */
static dgw_label step_label(const dgw_slice *slice, double ratio)
{
    dgw_label label = {""};
    const dgw_options *options = slice->result->options;
    const char *asked = dgw_option_text(options, "ratio");
    double last = dgw_plot_cell(slice->table, "r", dgw_slice_row(slice, dgw_slice_rows(slice) - 1));
    if (asked && strchr(asked, '%') && dgw_plot_input(slice->table, "ratio_count") == 1) {
        dgw_label_add(&label, "step at %s of the limit", asked);
    } else if (dgw_option_given(options, "courant")) {
        dgw_label_add(&label, "C = %.4g", ratio / (2 * dgw_plot_input(slice->table, "degree") + 1));
    } else if (last != ratio) {
        dgw_label_add(&label, "r = %.4g to %.4g", ratio, last);
    } else {
        dgw_label_add(&label, "r = %.4g", ratio);
    }
    return label;
}

dgw_label dgw_setting_label(const dgw_slice *slice, dgw_swept swept)
{
    const dgw_sweep_names *names = dgw_names_of(swept);
    const char *text = dgw_table_text(slice->table, names->column, slice->first);
    double value = dgw_slice_value(slice, swept, 0);
    dgw_label label = {""};
    if (slice->count[swept] != 1 || swept == DGW_BY_MODE || (!text && isnan(value))) {
        return label;
    }
    if (text) {
        dgw_label_add(&label, "%s %s", text, names->name);
    } else if (swept == DGW_BY_RATIO) {
        label = step_label(slice, value);
    } else if (dgw_is_angle(swept)) {
        dgw_label_add(&label, "%s %.4g°", names->name, value * 180 / M_PI);
    } else {
        dgw_label_add(&label, swept == DGW_BY_WAVE ? "%s %.4g" : "%s = %.4g", names->name, value);
    }
    return label;
}

static dgw_label fact_of(const dgw_slice *slice, int fact)
{
    return fact >= FIRST_SWEEP
               ? dgw_setting_label(slice, fact - FIRST_SWEEP)
               : scheme_fact(slice->result, fact, !isnan(dgw_slice_value(slice, DGW_BY_GAMMA, 0)));
}

static void name_fact(dgw_family *family, int fact)
{
    dgw_label first = fact_of(family->slices, fact);
    bool differs = false;
    bool unusual = false;
    for (size_t i = 0; i < family->count; i++) {
        dgw_label own = fact_of(&family->slices[i], fact);
        differs |= strcmp(own.text, first.text) != 0;
        unusual |= !is_usual(fact, &own);
    }
    for (size_t i = 0; differs && unusual && i < family->count; i++) {
        dgw_label_add(&family->labels[i], "%s", fact_of(&family->slices[i], fact).text);
    }
    dgw_label_add(&family->shared, "%s", !differs && unusual ? first.text : "");
}

dgw_status dgw_family_of(const dgw_drawing *drawing, unsigned kept, size_t most, const char *what,
                         dgw_family *family, dgw_error *error)
{
    *family = (dgw_family){0};
    size_t count = 0;
    for (size_t i = 0; i < drawing->count; i++) {
        dgw_slice whole = dgw_slice_of(drawing, i);
        count += dgw_slice_parts(&whole, kept);
    }
    if (count == 0) {
        return DGW_REFUSE(error, "--plot: this result has nothing to draw");
    }
    if (count > most) {
        return DGW_REFUSE(
            error,
            "--plot: at most %zu %s fit in one figure, not %zu; use shorter lists, or "
            "the sliders of an .html file",
            most, what, count);
    }
    family->slices = calloc(count, sizeof *family->slices);
    family->labels = calloc(count, sizeof *family->labels);
    if (!family->slices || !family->labels) {
        return DGW_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < drawing->count; i++) {
        dgw_slice whole = dgw_slice_of(drawing, i);
        for (size_t n = 0; n < dgw_slice_parts(&whole, kept); n++) {
            family->slices[family->count++] = dgw_slice_part(&whole, kept, n);
        }
    }
    for (int fact = 0; family->count > 0 && fact < FACTS; fact++) {
        if (fact != DEGREE || !(kept & DGW_ALONG_DEGREE)) {
            name_fact(family, fact);
        }
    }
    return DGW_OK;
}

void dgw_family_free(dgw_family *family)
{
    free(family->slices);
    free(family->labels);
}
