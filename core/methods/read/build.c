/* From a draft to a method: shapes are checked, entries parsed, and c compared with the rows. */
#include "core/methods/doubt.h"
#include "core/methods/precision.h"
#include "core/methods/read/parameters.h"
#include "core/methods/rounding.h"
#include "core/methods/tableau.h"
#include "support/text.h"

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

/* Parses `count` rows of `width` entries into a new array. Names become parameters of `owner`. */
static dgw_status parse_rows(dgw_draft *draft, dgw_method *owner, const dgw_row *rows, int count,
                             int width, dgw_entry **entries, dgw_error *error)
{
    *entries = calloc((size_t)count * (size_t)width, sizeof **entries);
    if (!*entries) {
        return DGW_OUT_OF_MEMORY(error);
    }
    for (int k = 0; k < count * width; k++) {
        const dgw_row *row = &rows[k / width];
        (*entries)[k].line = row->line;
        if (k % width < row->count && row->fields[k % width].text) {
            DGW_TRY(
                dgw_draft_parse_entry(draft, owner, row->fields[k % width], *entries + k, error));
        }
    }
    return DGW_OK;
}

/* `part` and `method` are `draft` and `owner` themselves, or one half of each. */
static dgw_status parse_butcher(dgw_draft *draft, dgw_method *owner, dgw_draft *part,
                                dgw_method *method, dgw_error *error)
{
    DGW_TRY(check_shape(part, method, error));
    int s = method->stages = part->rows;
    DGW_TRY(parse_rows(draft, owner, part->a, s, s, &method->a, error));
    DGW_TRY(parse_rows(draft, owner, &part->b, 1, s, &method->b, error));
    return part->embedded.count > 0
               ? parse_rows(draft, owner, &part->embedded, 1, s, &method->embedded, error)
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
    double tolerance =
        dgw_expr_rounding(node->expr, values.narrow, values.rounding, values.precision);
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
static dgw_status check_nodes(dgw_draft *draft, const dgw_row *c, dgw_method *method,
                              dgw_error *error)
{
    size_t kept = method->parameter_count;
    dgw_status status = DGW_OK;
    for (int i = 0; status == DGW_OK && i < c->count && i < method->stages; i++) {
        dgw_entry node = {0};
        size_t known = method->parameter_count;
        if (c->fields[i].text) {
            status = dgw_draft_parse_entry(draft, method, c->fields[i], &node, error);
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

static dgw_status start(const dgw_draft *draft, dgw_method **method, dgw_error *error)
{
    *method = calloc(1, sizeof **method);
    if (!*method) {
        return DGW_OUT_OF_MEMORY(error);
    }
    (*method)->kind = draft->kind;
    (*method)->free_parameter = -1;
    (*method)->parameters = calloc(DGW_MAX_PARAMETERS, sizeof(dgw_entry));
    (*method)->parameter_names = calloc(DGW_MAX_PARAMETERS, sizeof(char *));
    return (*method)->parameters && (*method)->parameter_names ? copy_names(draft, *method, error)
                                                               : DGW_OUT_OF_MEMORY(error);
}

static dgw_status fill_runge_kutta(dgw_draft *draft, dgw_method *method, dgw_error *error)
{
    DGW_TRY(parse_butcher(draft, method, draft, method, error));
    DGW_TRY(dgw_draft_choose_free(draft, method, error));
    DGW_TRY(dgw_method_find_precision(method, error));
    DGW_TRY(check_values(method, error));
    return check_nodes(draft, &draft->c, method, error);
}

static dgw_status copy_parameters(const dgw_method *from, dgw_method *to, dgw_error *error)
{
    for (size_t k = 0; k < from->parameter_count; k++) {
        const char *text = from->parameters[k].text;
        dgw_entry *copy = &to->parameters[to->parameter_count++];
        copy->line = from->parameters[k].line;
        copy->text = text ? strdup(text) : NULL;
        to->parameter_names[k] = strdup(from->parameter_names[k]);
        if (!to->parameter_names[k] || (text && !copy->text)) {
            return DGW_OUT_OF_MEMORY(error);
        }
        if (text) {
            DGW_TRY(dgw_expr_parse(text, (const char *const *)to->parameter_names, k, &copy->expr,
                                   error));
        }
    }
    to->free_parameter = from->free_parameter;
    return DGW_OK;
}

static const char *const part_names[] = {"explicit", "implicit"};

static dgw_status start_half(dgw_draft *draft, dgw_method *pair, int k, dgw_method **half,
                             dgw_error *error)
{
    dgw_draft *part = draft->halves[k];
    if (part->rows == 0 || part->kind != DGW_METHOD_RUNGE_KUTTA) {
        return DGW_REFUSE(error, "%s: the matrix A of the %s half is missing", draft->origin,
                          part_names[k]);
    }
    size_t size = strlen(pair->title) + sizeof ":part=explicit";
    char *name = dgw_draft_allocate(draft, size);
    if (!name) {
        return DGW_OUT_OF_MEMORY(error);
    }
    dgw_format(name, size, "%s:part=%s", pair->title, part_names[k]);
    part->name = name;
    part->source = part->source ? part->source : draft->source;
    part->b = part->b.count > 0 ? part->b : draft->b;
    part->c = part->c.count > 0 ? part->c : draft->c;
    part->embedded = part->embedded.count > 0 ? part->embedded : draft->embedded;
    DGW_TRY(start(part, half, error));
    return parse_butcher(draft, pair, part, *half, error);
}

static dgw_status fill_pair(dgw_draft *draft, dgw_method *pair, dgw_error *error)
{
    dgw_method **halves[] = {&pair->explicit_half, &pair->implicit_half};
    for (int k = 0; k < 2; k++) {
        for (size_t i = 0; i < draft->halves[k]->definition_count; i++) {
            const dgw_definition *own = &draft->halves[k]->definitions[i];
            DGW_TRY(dgw_draft_define(draft, dgw_span_of(own->name),
                                     dgw_span_of(own->value.text ? own->value.text : ""),
                                     own->value.line, error));
        }
    }
    DGW_TRY(start_half(draft, pair, 0, halves[0], error));
    DGW_TRY(start_half(draft, pair, 1, halves[1], error));
    pair->stages = pair->explicit_half->stages;
    if (pair->implicit_half->stages != pair->stages) {
        return DGW_REFUSE_AT(draft, draft->halves[1]->a[0].line, error,
                             "the explicit half has %d stages and the implicit half %d; pad the "
                             "shorter one with zeros",
                             pair->stages, pair->implicit_half->stages);
    }
    DGW_TRY(dgw_draft_choose_free(draft, pair, error));
    DGW_TRY(copy_parameters(pair, pair->explicit_half, error));
    DGW_TRY(copy_parameters(pair, pair->implicit_half, error));
    DGW_TRY(dgw_method_find_precision(pair, error));
    for (int k = 0; k < 2; k++) {
        dgw_method *half = *halves[k];
        DGW_TRY(check_values(half, error));
        DGW_TRY(check_nodes(draft, &draft->halves[k]->c, half, error));
        for (size_t i = 0; dgw_method_warning(half, i); i++) {
            DGW_TRY(dgw_method_warn(pair, error, "%s (%s half)", half->warnings[i], part_names[k]));
        }
    }
    for (int k = 0; k < pair->stages * pair->stages; k++) {
        const dgw_entry *entry = &pair->explicit_half->a[k];
        if (k % pair->stages >= k / pair->stages && !dgw_wide_is_zero(entry->value)) {
            return DGW_REFUSE_AT(draft, entry->line, error,
                                 "the explicit half has '%s' on or above its diagonal",
                                 entry->text);
        }
    }
    return DGW_OK;
}

/* A method is consistent if rho(1) = 0 and rho'(1) = sigma(1). */
static dgw_status check_consistent(const dgw_draft *draft, const dgw_method *method,
                                   dgw_error *error)
{
    double misses[2] = {0, 0};
    double tolerance = 0;
    bool waits = false;
    for (size_t k = 0; k < method->parameter_count; k++) {
        waits = waits || !method->parameters[k].expr;
    }
    for (int j = 0; j <= method->steps; j++) {
        double rho = dgw_wide_double(method->rho[j].value);
        double sigma = dgw_wide_double(method->sigma[j].value);
        misses[0] += rho;
        misses[1] += j * rho - sigma;
        tolerance += (j + 1) * (method->rho[j].rounding + 1e-9 * fabs(rho)) +
                     method->sigma[j].rounding + 1e-9 * fabs(sigma);
    }
    if (dgw_wide_is_zero(method->rho[method->steps].value)) {
        return DGW_REFUSE_AT(draft, draft->rho.line, error,
                             "the last entry of rho, that of the new value, is 0");
    }
    if (!waits && !(fabs(misses[0]) <= tolerance && fabs(misses[1]) <= tolerance)) {
        return DGW_REFUSE_AT(draft, draft->rho.line, error,
                             "this is no consistent multistep method: rho(1) = %.6g and rho'(1) - "
                             "sigma(1) = %.6g, not 0; list the coefficients oldest step first",
                             misses[0], misses[1]);
    }
    return DGW_OK;
}

static dgw_status fill_multistep(dgw_draft *draft, dgw_method *method, dgw_error *error)
{
    int count = draft->rho.count;
    if (count < 2 || count > DGW_MAX_STAGES || draft->sigma.count > count ||
        draft->sigma.count < count - 1) {
        return DGW_REFUSE_AT(draft, draft->rho.line, error,
                             "rho has %d entries and sigma %d; a method of k steps needs k + 1 of "
                             "each",
                             count, draft->sigma.count);
    }
    method->steps = count - 1;
    DGW_TRY(parse_rows(draft, method, &draft->rho, 1, count, &method->rho, error));
    DGW_TRY(parse_rows(draft, method, &draft->sigma, 1, count, &method->sigma, error));
    DGW_TRY(dgw_draft_choose_free(draft, method, error));
    DGW_TRY(dgw_method_find_precision(method, error));
    return check_consistent(draft, method, error);
}

static dgw_status fill(dgw_draft *draft, dgw_method **method, dgw_error *error)
{
    if (draft->rows > 0 && draft->halves[0]) {
        return DGW_REFUSE_AT(draft, draft->a[0].line, error,
                             "A stands beside the halves of a pair; put it into one of them");
    }
    if (draft->rows > 0) {
        draft->kind = DGW_METHOD_RUNGE_KUTTA;
    } else if (draft->rho.count > 0 && !draft->halves[0]) {
        draft->kind = DGW_METHOD_MULTISTEP;
    }
    DGW_TRY(start(draft, method, error));
    switch (draft->kind) {
    case DGW_METHOD_RUNGE_KUTTA:
        return fill_runge_kutta(draft, *method, error);
    case DGW_METHOD_IMEX:
        return fill_pair(draft, *method, error);
    case DGW_METHOD_MULTISTEP:
        return fill_multistep(draft, *method, error);
    default:
        return DGW_OK;
    }
}

dgw_status dgw_draft_build(dgw_draft *draft, dgw_method **method, dgw_error *error)
{
    *method = NULL;
    dgw_status status = fill(draft, method, error);
    if (status == DGW_OK) {
        status = dgw_method_find_doubt(*method, error);
    }
    if (status != DGW_OK) {
        dgw_method_free(*method);
        *method = NULL;
    }
    return status;
}
