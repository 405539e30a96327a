/* A Butcher array, or matrices named A and b, with definitions in the text around them. */
#include "core/methods/read/latex_text.h"
#include "core/methods/read/layout.h"
#include "core/methods/read/prose.h"
#include "core/methods/read/readers.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

static void replace_marks(char *start, const char *end, const char *marks, char by)
{
    for (char *at = start; at < end; at++) {
        if (strchr(marks, *at)) {
            *at = by;
        }
    }
}

/* \frac brings brackets with it, which a cell that is one fraction does not need. */
static dgw_span without_outer_brackets(dgw_span cell)
{
    cell = dgw_span_trimmed(cell);
    if (dgw_span_length(cell) > 2 && *cell.start == '(' && cell.end[-1] == ')' &&
        dgw_find_outside_brackets((dgw_span){cell.start + 1, cell.end}, "") == cell.end - 1) {
        return (dgw_span){cell.start + 1, cell.end - 1};
    }
    return cell;
}

static dgw_status read_row(dgw_draft *draft, dgw_layout *layout, dgw_span text, int line,
                           dgw_error *error)
{
    if (text.start + strspn(text.start, " \t\n&") >= text.end) {
        return DGW_OK; /* a row that only adds space */
    }
    dgw_row *row = NULL;
    const char *first = dgw_span_trimmed(text).start;
    line += dgw_lines_between(text.start, first);
    DGW_TRY(dgw_layout_add_row(draft, layout, line, &row, error));
    text.start = first;
    for (dgw_span cell; dgw_next_delimited_cell(&text, '&', &cell);) {
        DGW_TRY(dgw_draft_add_field(draft, row, without_outer_brackets(cell), line, error));
    }
    return DGW_OK;
}

static dgw_status read_array(dgw_draft *draft, char *start, const char *end, int line,
                             dgw_error *error)
{
    dgw_layout *layout = dgw_draft_allocate(draft, sizeof *layout);
    if (!layout) {
        return DGW_OUT_OF_MEMORY(error);
    }
    layout->has_nodes = memchr(start, *DGW_LATEX_BAR, (size_t)(end - start)) != NULL;
    replace_marks(start, end, DGW_LATEX_BEGIN DGW_LATEX_BAR DGW_LATEX_BREAK, ' ');
    for (const char *at = start; at < end;) {
        dgw_span text = {at, at + strcspn(at, DGW_LATEX_ROW DGW_LATEX_RULE DGW_LATEX_END)};
        DGW_TRY(read_row(draft, layout, text, line, error));
        layout->ruled[layout->count] |= *text.end == *DGW_LATEX_RULE;
        line += dgw_lines_between(text.start, text.end);
        at = text.end + (text.end < end);
    }
    return dgw_layout_to_draft(layout, draft, error);
}

static dgw_status read_butcher_array(char *plain, dgw_draft *draft, dgw_error *error)
{
    char *end = plain + strlen(plain);
    char *close = plain + strcspn(plain, DGW_LATEX_END);
    char *open = memrchr(plain, *DGW_LATEX_BEGIN, (size_t)(close - plain));
    const char *another = strchr(close, *DGW_LATEX_BEGIN);
    if (another) {
        return DGW_REFUSE_AT(draft, 1 + dgw_lines_between(plain, another), error,
                             "a second array begins; give one tableau to a file");
    }
    open = open ? open : plain;
    const char *marks = DGW_LATEX_BEGIN DGW_LATEX_END DGW_LATEX_ROW DGW_LATEX_BREAK;
    replace_marks(plain, open, marks, '$');
    replace_marks(close + (close < end), end, marks, '$');
    replace_marks(plain, open, "&", ' ');
    replace_marks(close, end, "&", ' ');
    int line = 1 + dgw_lines_between(plain, open);
    DGW_TRY(dgw_read_definitions(draft, (dgw_span){plain, open}, 1, error));
    DGW_TRY(dgw_read_definitions(draft, (dgw_span){close, end},
                                 line + dgw_lines_between(open, close), error));
    return read_array(draft, open, close, line, error);
}

/* A = \begin{pmatrix} ... \end{pmatrix} is MATLAB in all but spelling. */
static dgw_status as_program(const char *plain, char **program, dgw_error *error)
{
    static const char marks[] = DGW_LATEX_BEGIN DGW_LATEX_END DGW_LATEX_ROW DGW_LATEX_BREAK "&\n";
    static const char *const inside[] = {"[[", "]]", "],[", "", ",", "\n"};
    static const char *const outside[] = {"[[", "]]", ";", ";", " ", "\n"};
    dgw_buffer out = {0};
    bool in_matrix = false;
    for (const char *at = plain; *at; at++) {
        const char *mark = strchr(marks, *at);
        bool ends_early = *at == *DGW_LATEX_ROW && at[1 + strspn(at + 1, " \n")] == *DGW_LATEX_END;
        if (mark && !ends_early) {
            dgw_buffer_print(&out, "%s", (in_matrix ? inside : outside)[mark - marks]);
            in_matrix = mark == marks || (in_matrix && *at != *DGW_LATEX_END);
        } else {
            dgw_buffer_add(&out, (unsigned char)*at < ' ' ? " " : at, 1);
        }
    }
    return dgw_buffer_take(&out, program, error);
}

dgw_status dgw_read_latex(const char *text, dgw_draft *draft, dgw_error *error)
{
    char *plain = NULL;
    char *program = NULL;
    DGW_TRY(dgw_latex_to_text(text, draft, &plain, error));
    dgw_status status = as_program(plain, &program, error);
    if (status == DGW_OK) {
        status = dgw_is_program(program) && !strstr(plain, DGW_LATEX_RULE)
                     ? dgw_read_program(program, draft, error)
                     : read_butcher_array(plain, draft, error);
    }
    free(plain);
    free(program);
    return status;
}
