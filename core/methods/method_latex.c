#include "core/methods/method_latex.h"

#include "core/methods/read/notation.h"
#include "core/numbers/fraction.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { RELATION, SUM, PRODUCT, POWER, ATOM } binding;

static binding binding_of(const dgw_expr *expr)
{
    switch (expr->kind) {
    case DGW_EXPR_LESS:
    case DGW_EXPR_LESS_EQUAL:
        return RELATION;
    case DGW_EXPR_ADD:
    case DGW_EXPR_SUBTRACT:
    case DGW_EXPR_NEGATE:
        return SUM;
    case DGW_EXPR_MULTIPLY:
        return PRODUCT;
    case DGW_EXPR_NUMBER:
        return strchr(expr->literal, 'e') ? PRODUCT : ATOM;
    case DGW_EXPR_DIVIDE:
    case DGW_EXPR_POWER:
        return POWER;
    default:
        return ATOM;
    }
}

static void write_name(const char *name, dgw_buffer *out)
{
    size_t stem = strcspn(name, "_0123456789");
    const char *index = name + stem + (name[stem] == '_');
    bool greek = dgw_is_greek_name(name, stem);
    if ((greek || stem == 1) && !strchr(index, '_') && (*index || !name[stem])) {
        dgw_buffer_print(out, "%s%.*s", greek ? "\\" : "", (int)stem, name);
        dgw_buffer_print(out, *index ? "_{%s}" : "%s", index);
        return;
    }
    dgw_buffer_print(out, "\\mathit{");
    for (; *name; name++) {
        dgw_buffer_print(out, *name == '_' ? "\\%c" : "%c", *name);
    }
    dgw_buffer_print(out, "}");
}

static void write_number(const char *literal, dgw_buffer *out)
{
    size_t mantissa = strcspn(literal, "e");
    dgw_buffer_add(out, literal, mantissa);
    if (literal[mantissa]) {
        dgw_buffer_print(out, " \\times 10^{%ld}", strtol(literal + mantissa + 1, NULL, 10));
    }
}

/* The text before, between and after the operands, and how tightly each must bind. */
typedef struct {
    const char *text[3];
    binding operands[2];
} layout;

static layout layout_of(const dgw_expr *expr)
{
    switch (expr->kind) {
    case DGW_EXPR_NEGATE:
        return (layout){{"-", "", ""}, {PRODUCT, ATOM}};
    case DGW_EXPR_ADD:
        return (layout){{"", " + ", ""}, {SUM, PRODUCT}};
    case DGW_EXPR_SUBTRACT:
        return (layout){{"", " - ", ""}, {SUM, PRODUCT}};
    case DGW_EXPR_MULTIPLY: {
        const dgw_expr *next = expr->right;
        next = next->kind == DGW_EXPR_POWER ? next->left : next;
        bool needs_dot = next->kind == DGW_EXPR_NUMBER || next->kind == DGW_EXPR_DIVIDE;
        bool is_signed = expr->left->kind == DGW_EXPR_NEGATE;
        return (layout){{"", needs_dot ? " \\cdot " : " ", ""}, {is_signed ? SUM : PRODUCT, POWER}};
    }
    case DGW_EXPR_DIVIDE:
        return (layout){{"\\frac{", "}{", "}"}, {RELATION, RELATION}};
    case DGW_EXPR_POWER:
        return (layout){{"", "^{", "}"}, {ATOM, RELATION}};
    case DGW_EXPR_LESS:
        return (layout){{"", " < ", ""}, {SUM, SUM}};
    case DGW_EXPR_LESS_EQUAL:
        return (layout){{"", " \\le ", ""}, {SUM, SUM}};
    case DGW_EXPR_MIN:
        return (layout){{"\\min(", ", ", ")"}, {RELATION, RELATION}};
    case DGW_EXPR_MAX:
        return (layout){{"\\max(", ", ", ")"}, {RELATION, RELATION}};
    case DGW_EXPR_ROOT:
        return (layout){{"\\mathrm{root}(", ", ", ")"}, {RELATION, RELATION}};
    default:
        return strcmp(expr->function->name, "sqrt") == 0
                   ? (layout){{"\\sqrt{", "", "}"}, {RELATION, ATOM}}
                   : (layout){{"(", "", ")"}, {RELATION, ATOM}};
    }
}

static void write_expr(const dgw_method *method, const dgw_expr *expr, binding needed,
                       dgw_buffer *out)
{
    if (!expr) {
        return;
    }
    if (expr->kind == DGW_EXPR_DIVIDE && expr->left->kind == DGW_EXPR_NEGATE && needed <= SUM) {
        dgw_expr unsigned_ratio = *expr; /* the sign goes before the fraction */
        unsigned_ratio.left = expr->left->left;
        dgw_buffer_print(out, "-");
        write_expr(method, &unsigned_ratio, PRODUCT, out);
        return;
    }
    bool enclose = binding_of(expr) < needed;
    dgw_buffer_print(out, "%s", enclose ? "\\left(" : "");
    if (expr->kind == DGW_EXPR_NUMBER) {
        write_number(expr->literal, out);
    } else if (expr->kind == DGW_EXPR_VARIABLE) {
        write_name(method->parameter_names[expr->variable], out);
    } else if (!expr->left) {
        dgw_buffer_print(out, "%s", expr->kind == DGW_EXPR_PI ? "\\pi" : "x");
    } else {
        layout form = layout_of(expr);
        if (*form.text[0] == '(') {
            dgw_buffer_print(out, "\\mathrm{%s}", expr->function->name);
        }
        dgw_buffer_print(out, "%s", form.text[0]);
        write_expr(method, expr->left, form.operands[0], out);
        dgw_buffer_print(out, "%s", form.text[1]);
        write_expr(method, expr->right, form.operands[1], out);
        dgw_buffer_print(out, "%s", form.text[2]);
    }
    dgw_buffer_print(out, "%s", enclose ? "\\right)" : "");
}

static dgw_wide row_sum(const dgw_method *method, const dgw_entry *row, double gamma)
{
    dgw_wide at = dgw_wide_of(gamma);
    dgw_parameter_values values;
    dgw_method_values(method, &at, &values);
    dgw_wide sum = {0};
    for (int j = 0; j < method->stages; j++) {
        double rounding = 0;
        sum = dgw_wide_add_snap(sum, dgw_entry_at(&row[j], &values, &rounding));
    }
    return sum;
}

/* False, with nothing written, unless x is a small fraction. */
static bool write_fraction(dgw_wide x, bool is_factor, bool is_first, dgw_buffer *out)
{
    double p = 0;
    double q = 0;
    if (!dgw_is_fraction(x, 1e4, WIDE_BITS / 2, &p, &q)) {
        return false;
    }
    bool negative = dgw_wide_sign(x) < 0;
    dgw_buffer_print(out, "%s", is_first ? negative ? "-" : "" : negative ? " - " : " + ");
    if (q != 1 || p != 1 || !is_factor) {
        dgw_buffer_print(out, q == 1 ? "%.0f" : "\\frac{%.0f}{%.0f}", p, q);
    }
    return true;
}

/* Nearly every c is u + v gamma with small fractions u and v. Three sums show whether it is. */
static bool write_simple_node(const dgw_method *method, const dgw_entry *row, dgw_buffer *out)
{
    dgw_wide sums[3];
    for (int k = 0; k < 3; k++) {
        sums[k] = row_sum(method, row, 3.75 + k);
    }
    dgw_wide slope = dgw_wide_add_snap(sums[1], dgw_wide_neg(sums[0]));
    dgw_wide constant = dgw_wide_add_snap(sums[0], dgw_wide_scale(slope, -3.75));
    dgw_wide bend = dgw_wide_add_snap(sums[2], dgw_wide_neg(dgw_wide_add(sums[1], slope)));
    bool has_slope = !dgw_wide_is_zero(slope);
    bool has_constant = !dgw_wide_is_zero(constant) || !has_slope;
    dgw_buffer node = {0};
    bool simple = dgw_wide_is_zero(bend) &&
                  (!has_constant || write_fraction(constant, false, true, &node)) &&
                  (!has_slope || write_fraction(slope, true, !has_constant, &node));
    if (simple && has_slope) {
        write_name(dgw_method_free_parameter(method), &node);
    }
    out->failed |= node.failed;
    if (simple && !node.failed) {
        dgw_buffer_add(out, node.data, node.length);
    }
    dgw_buffer_free(&node);
    return simple;
}

static void write_node(const dgw_method *method, const dgw_entry *row, dgw_buffer *out)
{
    if (write_simple_node(method, row, out)) {
        return;
    }
    dgw_wide sum = {0};
    int terms = 0;
    bool varies = false;
    for (int j = 0; j < method->stages; j++) {
        sum = dgw_wide_add(sum, row[j].value);
        terms += !dgw_wide_is_zero(row[j].value);
        varies = varies || row[j].varies || !dgw_wide_is_finite(row[j].value);
    }
    if (!varies && terms > 1) {
        char digits[DGW_NUMBER_TEXT];
        dgw_format(digits, sizeof digits, "%.15g", dgw_wide_double(sum));
        write_number(digits, out);
        return;
    }
    for (int j = 0, written = 0; j < method->stages; j++) {
        if (row[j].varies || !dgw_wide_is_zero(row[j].value)) {
            dgw_buffer_print(out, "%s", written++ == 0 ? "" : *row[j].text == '-' ? " " : " + ");
            write_expr(method, row[j].expr, SUM, out);
        }
    }
}

static void write_row(const dgw_method *method, const dgw_entry *row, const char *end,
                      dgw_buffer *out)
{
    for (int j = 0; j < method->stages; j++) {
        dgw_buffer_print(out, row[j].expr ? " & " : " & 0");
        write_expr(method, row[j].expr, RELATION, out);
    }
    dgw_buffer_print(out, "%s\n", end);
}

void dgw_method_write_latex(const dgw_method *method, dgw_buffer *out)
{
    int s = method->stages;
    /* In a comment, only a line end could make the name anything but text. */
    dgw_buffer_print(out, "%% %.*s\n\\[\n\\begin{array}{c|", (int)strcspn(method->name, "\n\r^"),
                     method->name);
    for (int j = 0; j < s; j++) {
        dgw_buffer_print(out, "c");
    }
    dgw_buffer_print(out, "}\n");
    for (int i = 0; i < s; i++) {
        dgw_buffer_print(out, "  ");
        write_node(method, method->a + i * s, out);
        write_row(method, method->a + i * s, " \\\\[1ex]", out);
    }
    dgw_buffer_print(out, "  \\hline\n ");
    write_row(method, method->b, method->embedded ? " \\\\[1ex]" : "", out);
    if (method->embedded) {
        dgw_buffer_print(out, " ");
        write_row(method, method->embedded, "", out);
    }
    dgw_buffer_print(out, "\\end{array}\n\\]\n");
    for (size_t k = 0; k < method->parameter_count; k++) {
        if (method->parameters[k].expr) {
            dgw_buffer_print(out, "\\[ ");
            write_name(method->parameter_names[k], out);
            dgw_buffer_print(out, " = ");
            write_expr(method, method->parameters[k].expr, RELATION, out);
            dgw_buffer_print(out, " \\]\n");
        }
    }
}
