/* Both forms read back as the same method. */
#include "core/methods/method_latex.h"
#include "core/methods/read/readers.h"
#include "support/text.h"

static void json_member(dgw_buffer *out, const char *key, const char *text)
{
    if (text) {
        dgw_buffer_print(out, ",\n  \"%s\": ", key);
        dgw_buffer_add_json(out, text);
    }
}

static void json_row(dgw_buffer *out, const dgw_entry *entries, int count)
{
    dgw_buffer_print(out, "[");
    for (int j = 0; j < count; j++) {
        dgw_buffer_print(out, "%s", j > 0 ? ", " : "");
        dgw_buffer_add_json(out, entries[j].text ? entries[j].text : "0");
    }
    dgw_buffer_print(out, "]");
}

static void json_parameters(dgw_buffer *out, const dgw_method *method)
{
    dgw_buffer_print(out, ",\n  \"parameters\": {");
    for (size_t k = 0; k < method->parameter_count; k++) {
        dgw_buffer_print(out, "%s\n    \"%s\": ", k > 0 ? "," : "", method->parameter_names[k]);
        if (method->parameters[k].text) {
            dgw_buffer_add_json(out, method->parameters[k].text);
        } else {
            dgw_buffer_print(out, "null");
        }
    }
    dgw_buffer_print(out, "\n  }");
    const char *free_name = dgw_method_free_parameter(method);
    json_member(out, "free", free_name ? free_name : "");
}

static void json_butcher(dgw_buffer *out, const dgw_method *method, const char *indent)
{
    int s = method->stages;
    dgw_buffer_print(out, "\n%s\"A\": [", indent);
    for (int i = 0; i < s; i++) {
        dgw_buffer_print(out, "%s\n%s  ", i > 0 ? "," : "", indent);
        json_row(out, method->a + i * s, s);
    }
    dgw_buffer_print(out, "\n%s],\n%s\"b\": ", indent, indent);
    json_row(out, method->b, s);
    if (method->embedded) {
        dgw_buffer_print(out, ",\n%s\"embedded\": ", indent);
        json_row(out, method->embedded, s);
    }
}

static void write_json(dgw_buffer *out, const dgw_method *method)
{
    dgw_buffer_print(out, "{\n  \"format_version\": %d", DGW_TABLEAU_FORMAT_VERSION);
    json_member(out, "name", method->name);
    json_member(out, "description", method->description);
    json_member(out, "source", method->source);
    if (method->parameter_count > 0) {
        json_parameters(out, method);
    }
    if (method->kind == DGW_METHOD_RUNGE_KUTTA) {
        dgw_buffer_print(out, ",");
        json_butcher(out, method, "  ");
    } else if (method->kind == DGW_METHOD_IMEX) {
        dgw_buffer_print(out, ",\n  \"explicit\": {");
        json_butcher(out, method->explicit_half, "    ");
        dgw_buffer_print(out, "\n  },\n  \"implicit\": {");
        json_butcher(out, method->implicit_half, "    ");
        dgw_buffer_print(out, "\n  }");
    } else if (method->kind == DGW_METHOD_MULTISTEP) {
        dgw_buffer_print(out, ",\n  \"rho\": ");
        json_row(out, method->rho, method->steps + 1);
        dgw_buffer_print(out, ",\n  \"sigma\": ");
        json_row(out, method->sigma, method->steps + 1);
    } else {
        json_member(out, "kind", dgw_method_kind_name(method->kind));
    }
    dgw_buffer_print(out, "\n}\n");
}

dgw_status dgw_method_export(const dgw_method *method, const char *format, char **text,
                             dgw_error *error)
{
    DGW_REQUIRE(text, error);
    *text = NULL;
    DGW_REQUIRE(method, error);
    DGW_REQUIRE(format, error);
    dgw_buffer out = {0};
    if (dgw_same_word(format, "json")) {
        write_json(&out, method);
    } else if (dgw_same_word(format, "latex") || dgw_same_word(format, "tex")) {
        if (method->kind != DGW_METHOD_RUNGE_KUTTA) {
            return DGW_REFUSE(error, "--export: %s has no Butcher array; export it as json",
                              method->name);
        }
        dgw_method_write_latex(method, &out);
    } else {
        return DGW_REFUSE(error, "--export: expected json or latex, not '%s'", format);
    }
    return dgw_buffer_take(&out, text, error);
}
