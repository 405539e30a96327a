/* Assignments in MATLAB, Julia, Python or C. Nothing is run: those to A, b and c give the tableau,
 * the others define parameters, and all other statements are passed over. */
#include "core/methods/read/lists.h"
#include "core/methods/read/notation.h"
#include "core/methods/read/readers.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    char name[64];
    dgw_span index; /* the (2,1) of A(2,1) = ..., if there is one */
    dgw_span value;
    bool updates; /* as += does */
    int line;
} assignment;

typedef struct {
    dgw_draft *draft;
    int first_index;  /* in square brackets: 0 in Python and C, 1 in Julia */
    dgw_span weights; /* a right side such as A(end,:), which is read last */
    int weights_line;
    bool sets_entries;
} reader;

static const char *comment_end(const char *at, const char *text)
{
    static const char *const blocks[][2] = {
        {"\"\"\"", "\"\"\""}, {"'''", "'''"}, {"/*", "*/"}, {"#=", "=#"}, {"%{", "%}"}};
    for (size_t i = 0; i < DGW_COUNT(blocks); i++) {
        size_t length = strlen(blocks[i][0]);
        if (*at == *blocks[i][0] && !strncmp(at, blocks[i][0], length) && at[length] != '=') {
            const char *close = strstr(at + length, blocks[i][1]);
            return close ? close + length : at + strlen(at);
        }
    }
    if (!strncmp(at, "//", 2)) { /* a comment, unless it is Julia's 1//2 */
        dgw_span before = {at, at};
        while (before.start > text && before.start[-1] == ' ') {
            before.start--;
        }
        bool is_ratio = before.start > text && strchr("0123456789)]", before.start[-1]) &&
                        dgw_is_digit(at[2 + strspn(at + 2, " (")]);
        return is_ratio ? at : at + strcspn(at, "\n");
    }
    bool continues = !strncmp(at, "...", 3) || !strncmp(at, "\\\n", 2) || !strncmp(at, "&\n", 2);
    return strchr("%#!", *at) || continues ? at + strcspn(at, "\n") : at;
}

/* Blanks out the comments. A tab before a line end then says that the line is continued. */
static void blank_comments(char *text)
{
    for (char *at = text; *at;) {
        const char *end = comment_end(at, text);
        char blank = strchr(".\\&", *at) ? '\t' : ' ';
        if (end == at) {
            *at = (char)(*at == '\t' ? ' ' : *at);
            at++;
        }
        for (; at < end; at++) {
            *at = (char)(*at == '\n' ? '\n' : blank);
        }
    }
}

static const char *before_blanks(const char *at, const char *text)
{
    while (at > text && strchr(" \"'", at[-1])) {
        at--;
    }
    return at;
}

/* Reads the left side backwards from the sign at `at`. False if this is no assignment. */
static bool read_target(const char *at, const char *text, assignment *a)
{
    if (!strchr("=:", *at) || at == text || at[1] == '=' || strchr("=<>~!", at[-1])) {
        return false;
    }
    a->updates = strchr("+-*/^", at[-1]) != NULL;
    const char *end = before_blanks(at - (a->updates || at[-1] == ':'), text);
    a->index = (dgw_span){end, end};
    while (*at == '=' && end > text && strchr(")]", end[-1])) {
        do {
            end--;
        } while (end > text && !strchr("([\n=", *end));
        a->index.start = end;
    }
    end -= end - text > 2 && !strncmp(end - 2, "^T", 2) ? 2 : 0;
    const char *start = end;
    while (start > text && end - start < (int)sizeof a->name && dgw_is_name_byte(start[-1])) {
        start--;
    }
    dgw_format(a->name, sizeof a->name, "%.*s", (int)(end - start), start);
    /* A colon assigns only after a key in quotes; Python's "g: float = 1" names g. */
    const char *colon = before_blanks(start, text);
    if (*at == '=' && colon > text && colon[-1] == ':' && !strcmp(a->name, "float")) {
        for (start = end = colon - 1; start > text && dgw_is_name_byte(start[-1]);) {
            start--;
        }
        dgw_format(a->name, sizeof a->name, "%.*s", (int)(end - start), start);
    }
    return start < end && !dgw_is_digit(*start) && (*at == '=' || strchr("\"'", at[-1]));
}

static dgw_span value_after(const char *sign, const char *end)
{
    dgw_span value = {dgw_span_trimmed((dgw_span){sign + 1, end}).start, NULL};
    value.end = dgw_find_outside_brackets((dgw_span){value.start, end}, ",;\n");
    while (value.end < end && *value.end == '\n' && value.end[-1] == '\t') {
        value.end = dgw_find_outside_brackets((dgw_span){value.end + 1, end}, ",;\n");
    }
    return dgw_span_trimmed(value);
}

static bool mentions(dgw_span span, const char *word)
{
    return memmem(span.start, dgw_span_length(span), word, strlen(word)) != NULL;
}

/* The whole numbers of an index, counted from 0; -1 if it holds anything else. */
static int read_index(const reader *r, dgw_span index, long numbers[2])
{
    int count = 0;
    for (const char *at = index.start; at < index.end;) {
        if (dgw_is_digit(*at) && count < 2) {
            numbers[count] = strtol(at, NULL, 10) - (*index.start == '(' ? 1 : r->first_index);
            if (numbers[count] < 0 || numbers[count++] >= DGW_MAX_STAGES) {
                return -1;
            }
            at += strspn(at, "0123456789");
        } else if (!strchr("()[], ", *at++)) {
            return -1;
        }
    }
    return count;
}

static dgw_status set_entry(reader *r, const assignment *a, dgw_row *row, dgw_error *error)
{
    dgw_draft *draft = r->draft;
    long at[2] = {0, 0};
    if (read_index(r, a->index, at) != (row ? 1 : 2)) {
        return DGW_REFUSE_AT(draft, a->line, error,
                             "the file is read, not run, so %s%.*s cannot be set; write the "
                             "entries out in one list",
                             a->name, (int)dgw_span_length(a->index), a->index.start);
    }
    long column = row ? at[0] : at[1];
    row = row ? row : &draft->a[at[0]];
    r->sets_entries = true;
    if (row != &draft->b && row != &draft->c && row != &draft->embedded && at[0] >= draft->rows) {
        draft->rows = (int)at[0] + 1;
    }
    const char *text = dgw_draft_copy(draft, a->value);
    row->fields[column] = (dgw_field){text, a->line};
    row->count = column < row->count ? row->count : (int)column + 1;
    row->line = row->line ? row->line : a->line;
    return text ? DGW_OK : DGW_OUT_OF_MEMORY(error);
}

static bool is_row_of_matrix(dgw_span value)
{
    return dgw_span_length(value) > 3 && strchr("Aa", *value.start) && strchr("([", value.start[1]);
}

static dgw_status read_assignment(reader *r, const assignment *a, dgw_error *error)
{
    dgw_draft *draft = r->draft;
    dgw_row *vector = dgw_draft_vector(draft, a->name);
    bool is_matrix = dgw_same_word(a->name, "A");
    bool is_indexed = a->index.start < a->index.end;
    bool is_list = dgw_find_list(a->value) && !is_row_of_matrix(a->value);
    bool is_set = vector ? vector->count > 0 : draft->rows > 0;
    if ((!vector && !is_matrix) || mentions(a->value, "zeros(")) {
        return is_indexed || is_list
                   ? DGW_OK
                   : dgw_draft_define(draft, dgw_span_of(a->name), a->value, a->line, error);
    }
    if (vector == &draft->c && (mentions(a->value, "sum") || mentions(a->value, "A"))) {
        return DGW_OK;
    }
    if (is_indexed && !a->updates && (!is_list || *a->value.start != '{')) {
        return set_entry(r, a, vector, error);
    }
    if (is_set || a->updates) {
        return DGW_REFUSE_AT(draft, a->line, error,
                             "%s is assigned a second time; give one tableau to a file, with its "
                             "entries written out",
                             a->name);
    }
    if (vector == &draft->b && is_row_of_matrix(a->value)) {
        r->weights = a->value;
        r->weights_line = a->line;
        return DGW_OK;
    }
    if (is_list) {
        return dgw_read_list(draft, a->value, a->line, vector, error);
    }
    return dgw_draft_define(draft, dgw_span_of(a->name), a->value, a->line, error);
}

/* b = A(end,:), A[-1] or A(3,:) */
static dgw_status copy_weights(const reader *r, dgw_error *error)
{
    dgw_draft *draft = r->draft;
    dgw_span index = {r->weights.start + 1, r->weights.start + strcspn(r->weights.start, ",)]")};
    const char *rest = index.end + strspn(index.end, ",: )]'.T");
    long row[2] = {draft->rows - 1, 0};
    bool is_last = !strncmp(index.start + 1, "end", 3) || !strncmp(index.start + 1, "-1", 2);
    is_last = is_last && dgw_span_length(index) == (index.start[1] == 'e' ? 4 : 3);
    if ((!is_last && read_index(r, index, row) != 1) || row[0] < 0 || row[0] >= draft->rows ||
        (rest < r->weights.end && strncmp(rest, "copy()", 6) != 0)) {
        return DGW_REFUSE_AT(draft, r->weights_line, error, "'%.*s' is no row of A",
                             (int)dgw_span_length(r->weights), r->weights.start);
    }
    draft->b = draft->a[row[0]];
    draft->b.count = draft->b.count > draft->rows ? draft->b.count : draft->rows;
    return DGW_OK;
}

static dgw_status finish(const reader *r, dgw_error *error)
{
    dgw_draft *draft = r->draft;
    if (r->sets_entries) { /* entries that were never set are 0 */
        draft->rows = draft->b.count > draft->rows && draft->b.count <= DGW_MAX_STAGES
                          ? draft->b.count
                          : draft->rows;
        dgw_row *vectors[] = {&draft->b, &draft->c, &draft->embedded};
        for (size_t k = 0; k < DGW_COUNT(vectors); k++) {
            if (vectors[k]->count > 0 && vectors[k]->count < draft->rows) {
                vectors[k]->count = draft->rows;
            }
        }
    }
    if (draft->rows == 1 && draft->b.count == 0 && dgw_draft_defines(draft, "b")) {
        return dgw_draft_add_field(draft, &draft->b, dgw_span_of("1*b"), draft->a[0].line, error);
    }
    return r->weights.start ? copy_weights(r, error) : DGW_OK;
}

/* "x, y = 1, 2" would give y the value of x. */
static bool assigns_several(const char *sign, const char *text, dgw_span value)
{
    const char *start = sign;
    while (start > text && (dgw_is_name_byte(start[-1]) || strchr(" ,", start[-1]))) {
        start--;
    }
    return (start == text || start[-1] == '\n') && memchr(start, ',', (size_t)(sign - start)) &&
           *value.end == ',';
}

static dgw_status read_assignments(const char *text, dgw_draft *draft, dgw_error *error)
{
    bool from_zero = strstr(text, "[0") || strstr(text, ",0]") || strstr(text, ", 0]");
    reader r = {.draft = draft, .first_index = !from_zero && !strstr(text, "import ")};
    const char *end = text + strlen(text);
    assignment a = {.line = 1};
    int count = 0;
    for (const char *at = text; at < end; at++) {
        a.line += *at == '\n';
        if (!read_target(at, text, &a)) {
            continue;
        }
        if (++count > 2 * DGW_MAX_STAGES * DGW_MAX_STAGES) {
            return DGW_REFUSE_AT(draft, a.line, error, "there are too many assignments");
        }
        a.value = value_after(at, end);
        if (assigns_several(at, text, a.value)) {
            return DGW_REFUSE_AT(draft, a.line, error, "assign to one name at a time");
        }
        DGW_TRY(read_assignment(&r, &a, error));
    }
    return finish(&r, error);
}

bool dgw_is_program(const char *text)
{
    assignment a;
    for (const char *at = strpbrk(text, "=:"); at; at = strpbrk(at + 1, "=:")) {
        if (read_target(at, text, &a) && dgw_same_word(a.name, "A")) {
            const char *value = at + 1 + strspn(at + 1, " \t\n.\\");
            size_t length = strcspn(value, "\n[{");
            if (a.index.start < a.index.end || value[length] == '[' || value[length] == '{' ||
                (*a.name == 'A' && memchr(value, '(', length) && !dgw_is_digit(*value))) {
                return true;
            }
        }
    }
    return false;
}

dgw_status dgw_read_program(const char *text, dgw_draft *draft, dgw_error *error)
{
    char *code = strdup(text);
    if (!code) {
        return DGW_OUT_OF_MEMORY(error);
    }
    blank_comments(code);
    dgw_status status = read_assignments(code, draft, error);
    free(code);
    return status;
}
