/* From a draft to a method: shapes are checked, entries parsed, and c compared with the rows. */
#include "core/methods/read/parameters.h"
#include "core/methods/rounding.h"
#include "core/methods/tableau.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Explicit methods are often written as a triangle without its empty first row. */
static bool lacks_first_row(const dgw_draft *draft)
{
    for (int i = 0; i < draft->rows; i++) {
        if (draft->a[i].count != i + 1) {
            return false;
        }
    }
    return draft->b.count == draft->rows + 1 && draft->rows < DGW_MAX_STAGES;
}

static void insert_first_row(dgw_draft *draft)
{
    if (draft->c.count == draft->rows) {
        memmove(draft->c.fields + 1, draft->c.fields, (size_t)draft->c.count++ * sizeof(dgw_field));
        draft->c.fields[0].text = NULL;
    }
    memmove(draft->a + 1, draft->a, (size_t)draft->rows++ * sizeof(dgw_row));
    draft->a[0].count = 0;
}

static dgw_status check_vector(const dgw_draft *draft, const dgw_row *row, const char *name,
                               dgw_error *error)
{
    if (row->count > 0 && (row->count < draft->rows || dgw_row_length(row) > draft->rows)) {
        return DGW_REFUSE_AT(draft, row->line, error, "%s has %d entries, but A has %d rows", name,
                             row->count, draft->rows);
    }
    return DGW_OK;
}

static dgw_status check_shape(dgw_draft *draft, dgw_method *method, dgw_error *error)
{
    if (draft->rows == 0 || draft->b.count == 0) {
        return DGW_REFUSE(error, "%s: %s missing", draft->origin,
                          draft->rows == 0 ? "the matrix A is" : "the weights b are");
    }
    if (lacks_first_row(draft)) {
        insert_first_row(draft);
        DGW_TRY(dgw_method_warn(method, error,
                                "%s:%d: A has one row fewer than there are weights; it is read as "
                                "an explicit method without its first row of zeros",
                                draft->origin, draft->a[0].line));
    }
    for (int i = 0; i < draft->rows; i++) {
        if (dgw_row_length(&draft->a[i]) > draft->rows) {
            return DGW_REFUSE_AT(draft, draft->a[i].line, error,
                                 "row %d of A has %d entries, but A has %d rows", i + 1,
                                 dgw_row_length(&draft->a[i]), draft->rows);
        }
    }
    DGW_TRY(check_vector(draft, &draft->b, "b", error));
    DGW_TRY(check_vector(draft, &draft->c, "c", error));
    return check_vector(draft, &draft->embedded, "the row of embedded weights", error);
}

static dgw_status parse_row(dgw_draft *draft, const dgw_row *row, dgw_method *method,
                            dgw_entry *entries, dgw_error *error)
{
    for (int j = 0; j < method->stages; j++) {
        entries[j].line = row->line;
        if (j < row->count && row->fields[j].text) {
            DGW_TRY(dgw_draft_parse_entry(draft, method, row->fields[j], &entries[j], error));
        }
    }
    return DGW_OK;
}

static dgw_status parse_entries(dgw_draft *draft, dgw_method *method, dgw_error *error)
{
    size_t s = (size_t)draft->rows;
    bool has_embedded = draft->embedded.count > 0;
    method->stages = draft->rows;
    method->a = calloc(s * s, sizeof(dgw_entry));
    method->b = calloc(s, sizeof(dgw_entry));
    method->embedded = has_embedded ? calloc(s, sizeof(dgw_entry)) : NULL;
    method->parameters = calloc(DGW_MAX_PARAMETERS, sizeof(dgw_entry));
    method->parameter_names = calloc(DGW_MAX_PARAMETERS, sizeof(char *));
    if (!method->a || !method->b || (has_embedded && !method->embedded) || !method->parameters ||
        !method->parameter_names) {
        return DGW_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < s; i++) {
        DGW_TRY(parse_row(draft, &draft->a[i], method, method->a + i * s, error));
    }
    DGW_TRY(parse_row(draft, &draft->b, method, method->b, error));
    return has_embedded ? parse_row(draft, &draft->embedded, method, method->embedded, error)
                        : DGW_OK;
}

static dgw_status compare_node(dgw_method *method, int i, const dgw_entry *node, dgw_error *error)
{
    /* A family without a default is compared at a value that is special to no method. */
    dgw_wide trial = dgw_wide_of(0.3719);
    int free_index = method->free_parameter;
    bool at_trial = free_index >= 0 && !method->parameters[free_index].expr;
    dgw_parameter_values values;
    dgw_method_values(method, at_trial ? &trial : NULL, &values);
    double given = dgw_wide_double(dgw_expr_wide(node->expr, values.wide));
    double tolerance = dgw_expr_rounding(node->expr, values.narrow, values.rounding);
    double sum = 0;
    for (int j = 0; j < method->stages; j++) {
        double rounding = 0;
        double entry =
            dgw_wide_double(dgw_entry_at(&method->a[i * method->stages + j], &values, &rounding));
        sum += entry;
        tolerance += rounding + DGW_DOUBLE_ROUNDING * fabs(entry);
    }
    if (!(fabs(given - sum) > tolerance)) {
        return DGW_OK;
    }
    if (at_trial) {
        return dgw_method_warn(method, error,
                               "%s:%d: c%d = %s is not the sum of row %d of A; the row sum is used",
                               method->origin, node->line, i + 1, node->text, i + 1);
    }
    return dgw_method_warn(
        method, error, "%s:%d: c%d = %s is not the sum of row %d of A, %.15g; the row sum is used",
        method->origin, node->line, i + 1, node->text, i + 1, sum);
}

/* The nodes are only compared, so names that they alone use do not stay as parameters. */
static dgw_status check_nodes(dgw_draft *draft, dgw_method *method, dgw_error *error)
{
    size_t kept = method->parameter_count;
    dgw_status status = DGW_OK;
    for (int i = 0; status == DGW_OK && i < draft->c.count && i < method->stages; i++) {
        dgw_entry node = {0};
        size_t known = method->parameter_count;
        if (draft->c.fields[i].text) {
            status = dgw_draft_parse_entry(draft, method, draft->c.fields[i], &node, error);
        }
        if (status == DGW_OK && node.expr) {
            if (method->parameter_count > known) {
                dgw_method_evaluate(method);
            }
            status = compare_node(method, i, &node, error);
        }
        dgw_expr_free(node.expr);
        free(node.text);
    }
    while (method->parameter_count > kept) {
        size_t k = --method->parameter_count;
        dgw_expr_free(method->parameters[k].expr);
        free(method->parameters[k].text);
        free(method->parameter_names[k]);
    }
    return status;
}

/* What can be refused now is: only a method with unset parameters waits for its first use. */
static dgw_status check_values(const dgw_method *method, dgw_error *error)
{
    for (size_t k = 0; k < method->parameter_count; k++) {
        if (!method->parameters[k].expr) {
            return DGW_OK;
        }
    }
    dgw_tableau tableau;
    DGW_TRY(dgw_tableau_of(method, NULL, &tableau, error));
    dgw_tableau_free(&tableau);
    return DGW_OK;
}

static dgw_status copy_names(const dgw_draft *draft, dgw_method *method, dgw_error *error)
{
    const char *slash = strrchr(draft->origin, '/');
    const char *file = slash ? slash + 1 : draft->origin;
    const char *dot = strrchr(file, '.');
    method->title = draft->name && *draft->name
                        ? strdup(draft->name)
                        : strndup(file, dot && dot > file ? (size_t)(dot - file) : strlen(file));
    method->name = method->title ? strdup(method->title) : NULL;
    method->origin = strdup(draft->origin);
    method->description = draft->description ? strdup(draft->description) : NULL;
    method->source = draft->source ? strdup(draft->source) : NULL;
    method->claimed_order = draft->claimed_order;
    bool copied = method->name && method->origin && (method->description || !draft->description) &&
                  (method->source || !draft->source);
    return copied ? DGW_OK : DGW_OUT_OF_MEMORY(error);
}

static dgw_status fill(dgw_draft *draft, dgw_method *method, dgw_error *error)
{
    DGW_TRY(copy_names(draft, method, error));
    DGW_TRY(check_shape(draft, method, error));
    DGW_TRY(parse_entries(draft, method, error));
    DGW_TRY(dgw_draft_choose_free(draft, method, error));
    dgw_method_evaluate(method);
    DGW_TRY(check_values(method, error));
    return check_nodes(draft, method, error);
}

dgw_status dgw_draft_build(dgw_draft *draft, dgw_method **method, dgw_error *error)
{
    *method = calloc(1, sizeof **method);
    if (!*method) {
        return DGW_OUT_OF_MEMORY(error);
    }
    dgw_status status = fill(draft, *method, error);
    if (status != DGW_OK) {
        dgw_method_free(*method);
        *method = NULL;
    }
    return status;
}
