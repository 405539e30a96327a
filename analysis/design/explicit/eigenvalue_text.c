#include "analysis/design/explicit/eigenvalue_text.h"

#include "support/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 400 };

static const char blanks[] = " \t";
static const char separators[] = " \t,;|&\"'()[]{}";
static const char digits[] = "0123456789";

/* A table whose heading names the columns of the two parts. */
typedef struct {
    char delimiter; /* ' ' stands for any run of blanks */
    int count;      /* 0: there is no such heading */
    int column[2];
} heading;

typedef struct {
    const char *origin;
    int line;
    bool decimal_comma;
    double scale; /* MATLAB prints a common factor above a vector */
    heading heading;
    dgw_number_list *list;
} reader;

dgw_status dgw_number_list_add(dgw_number_list *list, dgw_listed_number number, dgw_error *error)
{
    if (list->count == list->capacity) {
        size_t capacity = 2 * list->capacity + 256;
        dgw_listed_number *grown = realloc(list->at, capacity * sizeof *grown);
        if (!grown) {
            return DGW_OUT_OF_MEMORY(error);
        }
        list->at = grown;
        list->capacity = capacity;
    }
    list->at[list->count++] = number;
    return DGW_OK;
}

static bool is_one_of(char c, const char *set)
{
    return c != '\0' && strchr(set, c) != NULL;
}

static bool is_letter(char c)
{
    return (c | 32) >= 'a' && (c | 32) <= 'z';
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Each of these returns the text after what it read, or NULL. */
static const char *read_real(const reader *r, const char *at, double *value)
{
    double sign = 1;
    for (; is_one_of(*at, "+-"); at += 1 + strspn(at + 1, " ")) {
        sign = *at == '-' ? -sign : sign;
    }
    const char *end = at + strspn(at, digits);
    end += *end == '.' || (*end == ',' && r->decimal_comma);
    end += strspn(end, digits);
    if (end == at || (end == at + 1 && !is_one_of(*at, digits))) {
        return NULL;
    }
    size_t mantissa = (size_t)(end - at);
    const char *exponent = end + (is_one_of(*end, "eEdD") ? 1 : starts_with(end, "*^") ? 2 : 0);
    const char *after = exponent + (exponent > end && is_one_of(*exponent, "+-"));
    end = exponent > end && is_one_of(*after, digits) ? after + strspn(after, digits) : end;
    if (end - at > LONGEST_NUMBER) {
        return NULL;
    }
    char copy[LONGEST_NUMBER + 2];
    memcpy(copy, at, mantissa);
    size_t length = end > at + mantissa ? (size_t)(end - exponent) : 0;
    copy[mantissa] = 'e';
    memcpy(copy + mantissa + 1, exponent, length);
    copy[mantissa + 1 + length] = '\0';
    char *comma = strchr(copy, ',');
    if (comma) {
        *comma = '.';
    }
    *value = sign * dgw_read_double(copy, NULL);
    return end;
}

static const char *read_imaginary(const reader *r, const char *at, double *value)
{
    at = read_real(r, at, value);
    at = at ? at + strspn(at, " *") : NULL;
    if (!at || !is_one_of(*at, "ijIJ")) {
        return NULL;
    }
    at += starts_with(at, "im") ? 2 : 1;
    return is_letter(*at) ? NULL : at;
}

/* (re, im), in any brackets */
static const char *read_pair(const reader *r, const char *at, double part[2])
{
    if (!is_one_of(*at, "([{") || !(at = read_real(r, at + 1 + strspn(at + 1, blanks), &part[0])) ||
        !is_one_of(*at, " \t,;")) {
        return NULL;
    }
    at = read_real(r, at + strspn(at, " \t,;"), &part[1]);
    at = at ? at + strspn(at, blanks) : NULL;
    return at && is_one_of(*at, ")]}") ? at + 1 : NULL;
}

static const char *read_number(const reader *r, const char *at, dgw_listed_number *number)
{
    double part[2] = {0, 0};
    *number = (dgw_listed_number){.line = r->line, .is_complex = true};
    const char *end = read_pair(r, at, part);
    if (!end && (end = read_imaginary(r, at, &part[1]))) {
        part[0] = 0;
    } else if (!end && (end = read_real(r, at, &part[0]))) {
        const char *sign = end + strspn(end, " ");
        const char *both = is_one_of(*sign, "+-") ? read_imaginary(r, sign, &part[1]) : NULL;
        number->is_complex = both != NULL;
        part[1] = both ? part[1] : 0;
        end = both ? both : end;
    }
    number->value = r->scale * dgw_complex(part[0], part[1]);
    return end && (*end == '\0' || is_one_of(*end, separators)) ? end : NULL;
}

static dgw_status refuse_word(const reader *r, const char *word, dgw_error *error)
{
    if (starts_with(word, "...") || starts_with(word, "⋮") || starts_with(word, "…")) {
        return DGW_REFUSE(error,
                          "%s:%d: the dots show that eigenvalues were left out; save them "
                          "all, rather than print them",
                          r->origin, r->line);
    }
    size_t length = strcspn(word, separators);
    return DGW_REFUSE(error, "%s:%d: '%.*s' is not a finite number", r->origin, r->line,
                      (int)(length < 40 ? length : 40), word);
}

static dgw_status read_row(reader *r, const char *at, dgw_error *error)
{
    /* R numbers its lines: [7] */
    size_t label = *at == '[' ? strspn(at + 1, digits) : 0;
    if (label > 0 && starts_with(at + 1 + label, "] ")) {
        at += label + 2;
        r->list->is_wrapped = true;
    }
    while (*at) {
        dgw_listed_number number;
        const char *end = read_number(r, at, &number);
        size_t word = strcspn(at, separators);
        if (end) {
            DGW_TRY(dgw_number_list_add(r->list, number, error));
            at = end;
        } else if (word == 0) {
            r->list->is_wrapped |= *at == '[' && r->list->count == 0;
            at++;
        } else if (is_letter(*at) && (is_one_of(at[word], "([") || starts_with(at, "dtype="))) {
            at += word; /* array(, np.complex128( */
        } else {
            return refuse_word(r, at, error);
        }
    }
    return DGW_OK;
}

/* Returns the next cell's start, or NULL after the last. */
static const char *skip_cell(const char *at, char delimiter, const char **end)
{
    bool quoted = false;
    for (; *at && (quoted || (*at != delimiter && (delimiter != ' ' || *at != '\t'))); at++) {
        quoted ^= *at == '"';
    }
    *end = at;
    at = delimiter == ' ' ? at + strspn(at, blanks) : at;
    return *at ? at + (delimiter != ' ') : NULL;
}

/* 0 if a word of the cell names the real part, 1 for the imaginary part, else -1. */
static int part_named(const char *at, const char *end)
{
    static const char *const names[] = {"re", "im", "real",     "imag",
                                        "wr", "wi", "realpart", "imaginary"};
    while (at < end) {
        char word[12] = "";
        size_t length = 0;
        for (; at < end && is_letter(*at); at++) {
            word[length] = *at;
            length += length < sizeof word - 2;
        }
        for (size_t i = 0; i < DGW_COUNT(names); i++) {
            if (dgw_same_word(word, names[i])) {
                return (int)(i % 2);
            }
        }
        at++;
    }
    return -1;
}

static void read_heading(reader *r, const char *line)
{
    const char *delimiter = strpbrk(line, ";\t");
    heading found = {.delimiter = ' '};
    if (delimiter || (delimiter = strchr(line, ','))) {
        found.delimiter = *delimiter;
    }
    int times[2] = {0, 0};
    for (const char *at = line + strspn(line, " "), *end = NULL; at; found.count++) {
        const char *cell = at;
        at = skip_cell(cell, found.delimiter, &end);
        int part = part_named(cell, end);
        if (part >= 0) {
            found.column[part] = found.count;
            times[part]++;
        }
    }
    r->heading = times[0] == 1 && times[1] == 1 ? found : r->heading;
}

/* Sets *fits unless the first row has other columns than the heading, which is then a title. */
static dgw_status read_table_row(reader *r, const char *line, bool *fits, dgw_error *error)
{
    const char *cell[2][2] = {{NULL}};
    int count = 0;
    for (const char *at = line + strspn(line, " "), *end = NULL; at; count++) {
        const char *start = at;
        at = skip_cell(start, r->heading.delimiter, &end);
        for (int k = 0; k < 2; k++) {
            cell[k][0] = count == r->heading.column[k] ? start : cell[k][0];
            cell[k][1] = count == r->heading.column[k] ? end : cell[k][1];
        }
    }
    *fits = count == r->heading.count || r->list->count > 0;
    double part[2] = {0, 0};
    for (int k = 0; *fits && k < 2; k++) {
        const char *at = cell[k][0] ? cell[k][0] + strspn(cell[k][0], " \"'") : NULL;
        if (!at || at >= cell[k][1] || (count > r->heading.count && r->heading.delimiter == ',')) {
            return DGW_REFUSE(error, "%s:%d: this row does not fit the heading's %d columns",
                              r->origin, r->line, r->heading.count);
        }
        reader in_cell = *r;
        in_cell.decimal_comma = r->heading.delimiter != ',' || at[-(at > line)] == '"';
        const char *end = read_real(&in_cell, at, &part[k]);
        if (!end || end + strspn(end, " \"'") < cell[k][1]) {
            return refuse_word(r, at, error);
        }
    }
    dgw_listed_number number = {dgw_complex(part[0], part[1]), r->line, true};
    return *fits ? dgw_number_list_add(r->list, number, error) : DGW_OK;
}

/* Whether a line before the first number is a title or a heading. */
static bool is_heading(const char *line)
{
    const char *at = line + strspn(line, separators);
    char word[8];
    size_t length = strcspn(at, separators);
    dgw_format(word, sizeof word, "%.*s", (int)(length < 7 ? length : 7), at);
    if (strcmp(line, ",0") == 0 || strcmp(line, ",0,1") == 0 || strstr(line, "-element ")) {
        return true; /* pandas, Julia */
    }
    if (is_one_of(*at, "+-.0123456789")) {
        return strspn(at, digits) == length && is_letter(at[length + strspn(at + length, " ")]);
    }
    bool opens_list = is_one_of(at[length], "([") &&
                      is_one_of(at[length + strspn(at + length, "([ ")], "+-.0123456789");
    return !opens_list && !dgw_same_word(word, "nan") && !dgw_same_word(word, "inf");
}

static dgw_status read_line(reader *r, char *line, dgw_error *error)
{
    bool before_data = r->list->count == 0;
    char *comment = line + strcspn(line, "#%!");
    if (before_data && *comment && comment == line + strspn(line, blanks)) {
        read_heading(r, comment + 1);
    }
    *comment = '\0';
    if (line[strspn(line, separators)] == '\0' || starts_with(line, "//")) {
        return DGW_OK;
    }
    if (r->heading.count > 0 && strpbrk(line, digits) &&
        !(before_data && is_heading(line) && !strpbrk(line, "-."))) {
        bool fits = false;
        DGW_TRY(read_table_row(r, line, &fits, error));
        if (fits) {
            return DGW_OK;
        }
        r->heading.count = 0;
    }
    char *start = line + strspn(line, blanks);
    if (starts_with(start, "Column") && is_one_of(start[6 + strspn(start + 6, "s ")], digits)) {
        r->list->is_wrapped = true;
        return DGW_OK;
    }
    if (before_data && strchr(start, '=') && strcspn(start, "=") < strcspn(start, "([")) {
        start = strchr(start, '=') + 1;
        start = strpbrk(start, "([") ? start : strchr(start, '\0');
    }
    double factor = 0;
    const char *end = before_data ? read_real(r, start, &factor) : NULL;
    if (end && strcmp(end + strspn(end, blanks), "*") == 0) {
        r->scale = factor;
    } else if (before_data && is_heading(start)) {
        read_heading(r, line);
    } else {
        return read_row(r, start, error);
    }
    return DGW_OK;
}

/* Typeset minus signs become plain, and spaces are single and do not end a line. A list within a
 * list, as in indented JSON, comes onto one line. */
static void make_plain(char *text)
{
    char *out = text;
    int depth = 0;
    for (const char *at = text; *at;) {
        depth += (*at == '[') - (*at == ']');
        if (*at == '\n' && depth > 1) {
            *out++ = ' ';
            at++;
        } else if (starts_with(at, "−") || starts_with(at, "–")) {
            *out++ = '-';
            at += strlen("−");
        } else if (*at == ' ' && (at[1] == '\0' || is_one_of(at[1], " \n"))) {
            at++;
        } else {
            *out++ = *at++;
        }
    }
    *out = '\0';
}

/* In rows without a point, commas that all stand between digits may be decimal or not. */
static dgw_status judge_commas(reader *r, const char *text, dgw_error *error)
{
    bool has_comma = false;
    bool has_other = false;
    for (const char *line = text; *line; line += *line == '\n') {
        const char *end = line + strcspn(line, "\n");
        bool is_row = is_one_of(line[strspn(line, separators)], "+-0123456789");
        for (const char *at = line; is_row && at < end; at++) {
            if (is_one_of(*at, ".([{") || (*at == ',' && !(at > line && is_one_of(at[-1], digits) &&
                                                           is_one_of(at[1], digits)))) {
                return DGW_OK;
            }
            has_comma |= *at == ',';
            has_other |= has_comma && is_one_of(*at, ";\t ij");
        }
        line = end;
    }
    r->decimal_comma = has_comma && has_other;
    if (has_comma && !has_other && r->heading.delimiter != ',') {
        return DGW_REFUSE(error,
                          "%s:%d: a comma here could be decimal, or part two columns; write "
                          "the numbers with points, as in -1.5 or -1.0,5.0",
                          r->origin, r->line);
    }
    return DGW_OK;
}

dgw_status dgw_number_list_read(char *text, const char *origin, dgw_number_list *list,
                                dgw_error *error)
{
    make_plain(text);
    reader r = {.origin = origin, .scale = 1, .list = list};
    bool size_follows = starts_with(text, "%%MatrixMarket");
    bool judged = false;
    for (char *line = text, *end = NULL; *line; line = end) {
        r.line++;
        bool is_row = is_one_of(line[strspn(line, " \t\"")], "+-0123456789");
        if (is_row && !judged) {
            DGW_TRY(judge_commas(&r, line, error));
            judged = true;
        }
        end = line + strcspn(line, "\n");
        if (*end) {
            *end++ = '\0';
        }
        if (is_row && size_follows) {
            size_follows = false;
        } else {
            DGW_TRY(read_line(&r, line, error));
        }
    }
    return DGW_OK;
}
