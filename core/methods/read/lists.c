#include "core/methods/read/lists.h"

#include "core/methods/read/notation.h"
#include "support/text.h"

#include <string.h>

typedef struct {
    dgw_draft *draft;
    dgw_row *vector;
    const char *counted; /* `line` is the line of this place */
    int line;
    dgw_span factor;  /* before the list, with its * */
    dgw_span divisor; /* after the list, with its / or * */
    bool transposed;
} reader;

static const char *closing(const char *open, const char *end)
{
    return dgw_find_outside_brackets((dgw_span){open + 1, end}, "");
}

static bool opens_list(const char *at, dgw_span value)
{
    if (*at == '(') {
        bool is_call = at > value.start && dgw_is_name_byte(at[-1]);
        const char *comma = dgw_find_outside_brackets((dgw_span){at + 1, value.end}, ",");
        const char *inner = dgw_span_trimmed((dgw_span){at + 1, value.end}).start;
        return !is_call && (*comma == ',' || *inner == ')') && comma < value.end;
    }
    return *at == '[' || *at == '{';
}

const char *dgw_find_list(dgw_span value)
{
    int brackets = 0;
    for (const char *at = value.start; at < value.end && brackets < DGW_MAX_NESTING; at++) {
        if (*at == '{' && at > value.start && dgw_is_name_byte(at[-1])) {
            at = closing(at, value.end); /* Julia's Rational{Int}[...] */
        } else if (opens_list(at, value)) {
            return at;
        }
        brackets += at < value.end && *at == '(';
    }
    return NULL;
}

static int line_at(reader *r, const char *place)
{
    r->line += dgw_lines_between(r->counted, place);
    r->counted = place > r->counted ? place : r->counted;
    return r->line;
}

static dgw_status add_entry(reader *r, dgw_row *row, dgw_span cell, dgw_error *error)
{
    cell = dgw_span_trimmed(cell);
    int line = line_at(r, cell.start);
    if (dgw_span_length(cell) > 1 && strchr("\"'", *cell.start) && cell.end[-1] == *cell.start) {
        cell = (dgw_span){cell.start + 1, cell.end - 1};
    }
    int factor = (int)dgw_span_length(r->factor);
    int divisor = (int)dgw_span_length(r->divisor);
    if (factor + divisor == 0 || cell.start == cell.end) {
        return dgw_draft_add_field(r->draft, row, cell, line, error);
    }
    dgw_buffer scaled = {0};
    dgw_buffer_print(&scaled, "%.*s(%.*s)%.*s", factor, r->factor.start, (int)dgw_span_length(cell),
                     cell.start, divisor, r->divisor.start);
    dgw_status status =
        scaled.failed ? DGW_OUT_OF_MEMORY(error)
                      : dgw_draft_add_field(r->draft, row, dgw_span_of(scaled.data), line, error);
    dgw_buffer_free(&scaled);
    return status;
}

/* Where there are commas, only they part the entries, as in Python; else blanks do. */
static dgw_status read_row(reader *r, dgw_span text, dgw_error *error)
{
    dgw_row *row = r->vector;
    if (!row) {
        DGW_TRY(dgw_draft_add_row(r->draft, line_at(r, dgw_span_trimmed(text).start), &row, error));
    }
    if (dgw_find_outside_brackets(text, ",") == text.end) {
        for (dgw_span cell; dgw_next_spaced_cell(&text, ";", &cell);) {
            DGW_TRY(add_entry(r, row, cell, error));
        }
        return DGW_OK;
    }
    for (text = dgw_span_trimmed(text); text.start < text.end;) {
        const char *comma = dgw_find_outside_brackets(text, ",");
        DGW_TRY(add_entry(r, row, (dgw_span){text.start, comma}, error));
        text.start = comma + (comma < text.end);
    }
    return DGW_OK;
}

/* [[...], [...]] */
static dgw_status read_nested(reader *r, dgw_span rest, dgw_error *error)
{
    while (rest.start < rest.end) {
        const char *close = closing(rest.start, rest.end);
        if (!strchr("[{(", *rest.start) || close == rest.end) {
            return DGW_REFUSE_AT(r->draft, line_at(r, rest.start), error,
                                 "expected a row in brackets, found '%.*s'",
                                 (int)strcspn(rest.start, ",;\n"), rest.start);
        }
        dgw_span row = {rest.start + 1, close};
        rest.start = close + 1 + strspn(close + 1, " ");
        if (rest.start < rest.end && *rest.start == '[' &&
            *dgw_find_outside_brackets(row, ",;") != *close && !r->vector) {
            return DGW_REFUSE_AT(r->draft, line_at(r, close), error,
                                 "lists side by side may be rows or columns; put a comma between "
                                 "rows");
        }
        DGW_TRY(read_row(r, row, error));
        rest.start += strspn(rest.start, " \t\n\r,;");
    }
    return DGW_OK;
}

/* [... ; ...], where a line end starts a row of a matrix too */
static dgw_status read_flat(reader *r, dgw_span rest, dgw_error *error)
{
    while (rest.start < rest.end) {
        dgw_span row = {rest.start, dgw_find_outside_brackets(rest, r->vector ? ";" : ";\n")};
        while (row.end < rest.end && *row.end == '\n' && row.end[-1] == '\t') { /* continued */
            row.end = dgw_find_outside_brackets((dgw_span){row.end + 1, rest.end}, ";\n");
        }
        rest.start = row.end + (row.end < rest.end);
        row = dgw_span_trimmed(row);
        if (row.start < row.end) {
            DGW_TRY(read_row(r, row, error));
        }
    }
    return DGW_OK;
}

static bool take_prefix(dgw_span *span, const char *prefix)
{
    size_t length = strlen(prefix);
    bool found = dgw_span_length(*span) >= length && !memcmp(span->start, prefix, length);
    *span = dgw_span_trimmed((dgw_span){span->start + (found ? length : 0), span->end});
    return found;
}

static bool take_suffix(dgw_span *span, const char *suffix)
{
    size_t length = strlen(suffix);
    bool found = dgw_span_length(*span) >= length && !memcmp(span->end - length, suffix, length);
    *span = dgw_span_trimmed((dgw_span){span->start, span->end - (found ? length : 0)});
    return found;
}

/* Takes off what only makes the list an array: np.array( ... , dtype=float), or Float64. */
static void unwrap(reader *r, dgw_span *before, dgw_span *after)
{
    static const char *const makers[] = {
        "array(",   "asarray(", "matrix(",  "Matrix(",  "tensor(", "sym(", "transpose(", "Float64",
        "BigFloat", "Rational", "@SMatrix", "@SVector", "SA",      "T",    "("};
    if (take_suffix(before, "}")) {
        before->end = memchr(before->start, '{', dgw_span_length(*before) + 1);
        before->end = before->end ? before->end : before->start;
    }
    size_t found = DGW_COUNT(makers);
    for (size_t i = 0; i < DGW_COUNT(makers) && found == DGW_COUNT(makers); i++) {
        dgw_span rest = *before;
        if (take_suffix(&rest, makers[i]) &&
            (rest.start == rest.end || !dgw_is_name_byte(rest.end[-1]))) {
            found = i;
            *before = rest;
        }
    }
    if (found < DGW_COUNT(makers) && strchr(makers[found], '(') &&
        (*after->start == ',' || *after->start == ')')) {
        r->transposed = !strcmp(makers[found], "transpose(");
        const char *close = dgw_find_outside_brackets(*after, "");
        *after = dgw_span_trimmed((dgw_span){close + (close < after->end), after->end});
    }
    while (take_suffix(before, ".")) {
        while (before->end > before->start && dgw_is_name_byte(before->end[-1])) {
            before->end--;
        }
        *before = dgw_span_trimmed(*before);
    }
}

/* What else surrounds the list must be a transposition or a factor. */
static dgw_status read_surroundings(reader *r, dgw_span before, dgw_span after, dgw_error *error)
{
    unwrap(r, &before, &after);
    static const char *const transpositions[] = {".'", "'", ".T", "^T"};
    for (size_t i = 0; i < DGW_COUNT(transpositions); i++) {
        r->transposed ^= take_prefix(&after, transpositions[i]);
    }
    take_prefix(&after, ".");
    bool is_product = before.start == before.end || strchr("*)", before.end[-1]);
    bool is_quotient = after.start == after.end || strchr("*/", *after.start);
    if (!is_product || !is_quotient || dgw_find_outside_brackets(before, "+-") < before.end ||
        dgw_find_outside_brackets(after, "+-'") < after.end) {
        dgw_span odd = is_product && after.start < after.end ? after : before;
        return DGW_REFUSE_AT(r->draft, r->line, error,
                             "the file is read, not run, so '%.*s' cannot be applied; write the "
                             "entries out in one list",
                             (int)dgw_span_length(odd), odd.start);
    }
    r->factor = before;
    r->divisor = after;
    return DGW_OK;
}

static dgw_status transpose(dgw_draft *draft, dgw_error *error)
{
    for (int i = 0; i < draft->rows; i++) {
        if (draft->a[i].count != draft->rows) {
            return DGW_REFUSE_AT(draft, draft->a[i].line, error, "a transposed A must be square");
        }
        for (int j = 0; j < i; j++) {
            dgw_field field = draft->a[i].fields[j];
            draft->a[i].fields[j] = draft->a[j].fields[i];
            draft->a[j].fields[i] = field;
        }
    }
    return DGW_OK;
}

dgw_status dgw_read_list(dgw_draft *draft, dgw_span value, int line, dgw_row *vector,
                         dgw_error *error)
{
    reader r = {.draft = draft, .vector = vector, .counted = value.start, .line = line};
    const char *open = dgw_find_list(value);
    const char *close = closing(open, value.end);
    if (close == value.end) {
        return DGW_REFUSE_AT(draft, line, error, "the bracket '%c' is never closed", *open);
    }
    DGW_TRY(read_surroundings(&r, dgw_span_trimmed((dgw_span){value.start, open}),
                              dgw_span_trimmed((dgw_span){close + 1, value.end}), error));
    dgw_span inside = dgw_span_trimmed((dgw_span){open + 1, close});
    bool is_nested = inside.start < inside.end && opens_list(inside.start, inside);
    DGW_TRY(is_nested ? read_nested(&r, inside, error) : read_flat(&r, inside, error));
    return r.transposed && !vector ? transpose(draft, error) : DGW_OK;
}
