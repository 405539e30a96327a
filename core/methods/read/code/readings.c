/* What the shapes of a group's arrays may mean. */
#include "core/methods/read/code/contest.h"
#include "support/text.h"

#include <math.h>

typedef enum { BY_ROWS, BY_COLUMNS, STRICT_TRIANGLE, TRIANGLE, TWO_REGISTER, SUBDIAGONAL } packing;

static const dgw_datum *unpacked(dgw_code *code, const dgw_datum *flat, const dgw_datum *b,
                                 packing how)
{
    int s = b->count;
    const dgw_datum *rows[DGW_MAX_STAGES];
    const dgw_datum *row[DGW_MAX_STAGES];
    for (int i = 0, next = 0; i < s; i++) {
        int length = how <= BY_COLUMNS ? s : i + (how == TRIANGLE);
        for (int j = 0; j < length; j++) {
            bool is_listed = how < TWO_REGISTER || j == i - 1;
            row[j] = is_listed             ? dgw_item(flat, how == BY_COLUMNS ? j * s + i : next++)
                     : how == TWO_REGISTER ? b->items[j]
                                           : NULL;
        }
        rows[i] = dgw_list(code, flat->line, row, length);
    }
    return dgw_list(code, flat->line, rows, s);
}

static const dgw_datum *slice(dgw_code *code, const dgw_datum *list, int start, int count)
{
    return dgw_list(code, list->line, list->items + start, count);
}

static void offer_flat(dgw_contest *c, const dgw_datum *a, const dgw_datum *b)
{
    dgw_code *code = c->code;
    int n = a->count;
    int s = b->count;
    if (s < 1 || s > DGW_MAX_STAGES) {
        return;
    }
    if (n == s * s || (a->open && n > s * (s - 1) && n < s * s)) {
        dgw_offer(c, (dgw_reading){"a matrix by rows", .a = unpacked(code, a, b, BY_ROWS), b,
                                   .least_order = 2 * (n < s * s)});
        dgw_offer(c, (dgw_reading){"a matrix by columns", .a = unpacked(code, a, b, BY_COLUMNS), b,
                                   2, true, true});
    }
    if (n == s * (s - 1) / 2) {
        dgw_offer(c, (dgw_reading){"the triangle below the diagonal",
                                   .a = unpacked(code, a, b, STRICT_TRIANGLE), b,
                                   .least_order = 2 * (s > 1)});
    }
    if (n == s * (s + 1) / 2) {
        dgw_offer(c, (dgw_reading){"a triangle with its diagonal",
                                   .a = unpacked(code, a, b, TRIANGLE), b, .least_order = 2});
    }
    const dgw_datum *rest =
        n == s && (!a->items[0] || a->items[0]->number == 0) ? slice(code, a, 1, s - 1) : a;
    if (rest->count == s - 1 && s > 1) {
        dgw_offer(
            c, (dgw_reading){"2N coefficients", DGW_FORM_LOW_STORAGE, rest, b, .least_order = 2});
        dgw_offer(c, (dgw_reading){"the subdiagonal of a 2R method",
                                   .a = unpacked(code, rest, b, TWO_REGISTER), b, 2,
                                   .is_told = s > 2});
        dgw_offer(c,
                  (dgw_reading){"the subdiagonal of A", .a = unpacked(code, rest, b, SUBDIAGONAL),
                                b, 2, .is_told = s > 2});
    }
}

static const dgw_datum *below_empty_row(dgw_code *code, const dgw_datum *rows)
{
    return dgw_join(code, dgw_list(code, rows->line, NULL, 1), rows);
}

static bool is_triangle(const dgw_datum *a)
{
    bool is = true;
    for (int i = 0; is && i < a->count; i++) {
        for (int j = i + 1; j < dgw_width(a); j++) {
            const dgw_datum *entry = dgw_item(a->items[i], j);
            is = is && (!entry || entry->number == 0);
        }
    }
    return is;
}

static void offer_with_weights(dgw_contest *c, const dgw_datum *a, const dgw_datum *b,
                               dgw_reading r)
{
    dgw_code *code = c->code;
    const dgw_datum *diagonal = dgw_member(c, DGW_DIAGONAL);
    bool lacks_row = !a->open && !b->open && a->count == b->count - 1 && is_triangle(a);
    /* The builder warns of a missing first row, which a name such as a_lower makes plain. */
    if (lacks_row &&
        (diagonal || strlen(dgw_last_component(c->group->members[DGW_LEAD]->name)) > 1 ||
         r.least_order > 0)) {
        a = below_empty_row(code, a);
    } else if (lacks_row && dgw_item(dgw_item(a, 0), 1)) {
        a = below_empty_row(code, a);
        r.meaning = "an explicit method without its first row of zeros";
        r.is_told = true;
    }
    for (int i = 0; diagonal && i < b->count; i++) {
        const dgw_datum *entry = dgw_is_list(diagonal) ? dgw_item(diagonal, i) : diagonal;
        a = entry ? dgw_replace(code, a,
                                (dgw_subscripts){
                                    2, entry->line, false, {{i, i + 1, false}, {i, i + 1, false}}},
                                entry)
                  : a;
    }
    r.a = a;
    r.b = b;
    dgw_offer(c, r);
}

/* An entry that is no simple number is given the benefit of the doubt. */
static bool starts_with_sums(const dgw_datum *rows)
{
    for (int i = 0; i < rows->count; i++) {
        double balance = 0;
        for (int j = 0; j < rows->count + 1; j++) {
            const dgw_datum *entry = dgw_item(rows->items[i], j);
            balance += !entry ? 0 : j == 0 ? -entry->number : entry->number;
        }
        if (fabs(balance) > 1e-3) {
            return false;
        }
    }
    return true;
}

/* One matrix that holds the weights below A, and perhaps c before it. */
static void offer_stacked(dgw_contest *c, const dgw_datum *m)
{
    dgw_code *code = c->code;
    int rows = m->count;
    int width = dgw_width(m);
    bool is_named_a = c->group->naming == DGW_NAMED_A;
    if (rows < 2 || !dgw_is_list(m->items[rows - 1])) {
        return;
    }
    const dgw_datum *above = slice(code, m, 0, rows - 1);
    const dgw_datum *last = m->items[rows - 1];
    if (rows == width + 1) {
        dgw_offer(c,
                  (dgw_reading){"A above the weights", .a = above, last, 2, .is_told = is_named_a});
    }
    if (rows != width || !dgw_is_list(above)) {
        return;
    }
    bool starts_empty = !m->items[0] || !m->items[0]->filled;
    if (!starts_empty && is_triangle(m)) {
        dgw_offer(c,
                  (dgw_reading){"the rows of A from the second on, above the weights",
                                .a = below_empty_row(code, above), last, 2, .is_told = is_named_a});
    }
    const dgw_datum *edge = dgw_item(dgw_transpose(code, m), width - 1);
    if (!is_named_a && last->count == width && dgw_is_list(edge) && !edge->filled) {
        dgw_offer(
            c, (dgw_reading){
                   "A above the weights, beside a column of zeros",
                   .a = dgw_select(
                       code, above,
                       (dgw_subscripts){2, m->line, false, {{0, -1, true}, {0, width - 1, true}}}),
                   slice(code, last, 0, width - 1), .least_order = 2});
    }
    const dgw_datum *columns = dgw_transpose(code, above);
    if (!is_named_a && starts_with_sums(above) && dgw_is_list(columns) && columns->count == width &&
        last->count == width) {
        dgw_offer(c, (dgw_reading){"a Butcher array, with c in its first column",
                                   .a = dgw_transpose(code, slice(code, columns, 1, width - 1)),
                                   slice(code, last, 1, width - 1), .least_order = 2});
    }
}

/* All numbers in one list: A by rows, b and perhaps c; or c first. */
static void offer_sequence(dgw_contest *c, const dgw_datum *flat)
{
    dgw_code *code = c->code;
    for (int s = 2; s <= DGW_MAX_STAGES; s++) {
        for (int start = 0; start <= s; start += s) {
            if (flat->count == s * s + 2 * s || (flat->count == s * s + s && start == 0)) {
                const dgw_datum *b = slice(code, flat, start + s * s, s);
                const dgw_datum *a = slice(code, flat, start, s * s);
                if (dgw_is_list(a) && dgw_is_list(b)) {
                    dgw_offer(c, (dgw_reading){start ? "c, A by rows, b" : "A by rows, b, c",
                                               .a = unpacked(code, a, b, BY_ROWS), b,
                                               .least_order = 2});
                    dgw_offer(c, (dgw_reading){start ? "c, A by columns, b" : "A by columns, b, c",
                                               .a = unpacked(code, a, b, BY_COLUMNS), b, 2, true,
                                               true});
                }
            }
        }
    }
}

/* A matrix of two rows or two columns may hold the weights and the embedded ones. */
static const dgw_datum *first_of_two(dgw_code *code, const dgw_datum *m)
{
    m = dgw_width(m) == 2 ? dgw_transpose(code, m) : m;
    return m->count == 2 && dgw_width(m) > 2 && dgw_is_list(m->items[0]) ? m->items[0] : NULL;
}

/* A list that is called the weights goes before any other, whatever their orders. In Fehlberg's
 * letters the matrix is b or beta, and the weights are c. */
static void offer_with_usual_name(dgw_contest *c, const dgw_datum *a)
{
    const dgw_group *group = c->group;
    bool is_fehlberg = dgw_is_among(group->members[DGW_LEAD]->name, "b beta");
    const char *usual = is_fehlberg ? "c" : "b weights";
    for (int k = 0; k < group->other_count && !group->partner; k++) {
        const dgw_array *other = &group->others[k];
        if (other->fresh && dgw_is_among(dgw_last_component(other->name), usual) &&
            dgw_is_list(other->value)) {
            const dgw_datum *b = dgw_as_vector(c->code, other->value);
            if (b) {
                offer_with_weights(
                    c, a, b,
                    (dgw_reading){
                        dgw_code_print(c->code, "a matrix with the weights %.60s", other->name),
                        .least_order = 2, .is_told = is_fehlberg});
            }
        }
    }
}

/* The weights may have any name. A code that has none for them, but has embedded ones or a second
 * half, takes a last row. */
static void offer_without_weights(dgw_contest *c, const dgw_datum *a)
{
    const dgw_group *group = c->group;
    /* A stage without a scalar of its own takes its entry from another name, such as its node's. */
    for (int i = 1; dgw_is_gathered(c) && group->naming != DGW_NAMED_A && i < a->count; i++) {
        if (!a->items[i]) {
            dgw_error_set(&c->find->error, "%s:%d: row %d of %.60s has no entry",
                          c->code->finds->origin, a->line, i + 1, group->members[DGW_LEAD]->name);
            c->lacks_row = dgw_is_among(group->members[DGW_LEAD]->name, "b beta");
            return;
        }
    }
    offer_with_usual_name(c, a);
    if (c->chosen) {
        return;
    }
    for (int k = 0; k < group->other_count; k++) {
        const dgw_array *other = &group->others[k];
        const dgw_datum *b =
            other->fresh && dgw_is_list(other->value) ? dgw_as_vector(c->code, other->value) : NULL;
        bool is_double = !b && other->fresh && other->value != a && dgw_is_matrix(other->value);
        b = is_double ? first_of_two(c->code, other->value) : b;
        bool is_embedded = other == group->members[DGW_EMBEDDED] ||
                           (group->partner && other == group->partner->members[DGW_EMBEDDED]);
        is_embedded = is_embedded || dgw_starts_with_any(dgw_last_component(other->name),
                                                         "bhat b_hat bemb b_emb btilde b_err") > 0;
        if (b && !is_embedded && b->count >= a->count - b->open && b->count <= a->count + 1 &&
            !b->open == !a->open) {
            offer_with_weights(
                c, a, b,
                (dgw_reading){dgw_code_print(c->code, "a matrix with the %sweights %.60s",
                                             is_double ? "first of the two sets of " : "",
                                             other->name),
                              .least_order = 2, .is_told = true});
        }
    }
    if (!c->chosen && !dgw_is_gathered(c)) {
        offer_stacked(c, a);
    }
    if (group->naming != DGW_NAMED_A || (!group->partner && !group->members[DGW_EMBEDDED])) {
        return;
    }
    for (const dgw_group *from = group; from; from = from == group ? group->partner : NULL) {
        const dgw_array *lead = from->members[DGW_LEAD];
        const dgw_datum *row =
            dgw_is_list(lead->value) ? dgw_item(lead->value, lead->value->count - 1) : NULL;
        if (dgw_is_list(row)) {
            dgw_datum open = {.line = row->line, .open = true};
            offer_with_weights(
                c, a, dgw_list_like(c->code, &open, row->items, row->count),
                (dgw_reading){
                    dgw_code_print(
                        c->code,
                        "a matrix whose weights, which are missing, are the last row of %.60s",
                        lead->name),
                    .least_order = 2, .is_told = true});
        }
    }
}

/* Codes with a scalar for each entry keep the diagonal of an SDIRK or ESDIRK method apart. */
static void offer_with_gamma(dgw_contest *c, const dgw_datum *a, const dgw_datum *b)
{
    const dgw_variable *gamma = dgw_code_variable(c->code, "γ");
    gamma = gamma ? gamma : dgw_code_variable(c->code, "gamma");
    if (!gamma || !dgw_is_scalar(gamma->value) || !dgw_is_matrix(a) || dgw_width(a) >= a->count) {
        return;
    }
    bool starts_explicitly = !a->items[1];
    for (int i = 0; i < a->count; i++) {
        int row = i == 0 && starts_explicitly ? 1 : i; /* whose a21 is gamma too */
        a = dgw_replace(
            c->code, a,
            (dgw_subscripts){2, a->line, false, {{row, row + 1, false}, {i, i + 1, false}}},
            gamma->value);
    }
    dgw_offer(
        c, (dgw_reading){b ? "a matrix with gamma on its diagonal"
                           : "a matrix with gamma on its diagonal and the weights in its last row",
                         .a = a, b ? b : dgw_item(a, a->count - 1), 2, .is_told = true});
}

bool dgw_has_unit_rows(const dgw_datum *alpha)
{
    for (int i = 1; i < alpha->count; i++) {
        double sum = 0;
        for (int j = 0; j < dgw_width(alpha); j++) {
            sum += dgw_item(alpha->items[i], j) ? dgw_item(alpha->items[i], j)->number : 0;
        }
        if (fabs(sum - 1) > 1e-3) {
            return false;
        }
    }
    return true;
}

static bool needs_confirming(const dgw_contest *c)
{
    const dgw_group *group = c->group;
    return dgw_is_gathered(c) || group->naming != DGW_NAMED_A ||
           (group->borrows && !group->partner);
}

static void offer_all(dgw_contest *c)
{
    dgw_code *code = c->code;
    const dgw_datum *a = dgw_member(c, DGW_LEAD);
    const dgw_datum *weights = dgw_member(c, DGW_WEIGHTS);
    dgw_naming naming = c->group->naming;
    if (naming == DGW_NAMED_GAMMA || naming == DGW_NAMED_BANDS) {
        (naming == DGW_NAMED_GAMMA ? dgw_offer_three_registers : dgw_offer_bands)(c);
        return;
    }
    if (!dgw_is_list(a) || (weights && !dgw_is_list(weights))) {
        dgw_offer(c, (dgw_reading){"", .a = a, weights ? weights : a, .least_order = 0});
        return;
    }
    const dgw_datum *flat = dgw_as_vector(code, a);
    const dgw_datum *b = weights ? dgw_as_vector(code, weights) : NULL;
    if (dgw_is_gathered(c) && naming == DGW_NAMED_A && (b || !weights)) {
        offer_with_gamma(c, a, b);
    }
    if (!weights && dgw_is_matrix(a) && !(flat && flat->count > 2)) {
        offer_without_weights(c, a);
    } else if (!weights && flat) {
        offer_sequence(c, flat);
    } else if (weights && naming != DGW_NAMED_RHO &&
               (!b || (naming == DGW_NAMED_ALPHA && dgw_is_matrix(a) && dgw_width(a) == 1 &&
                       a->count == 2))) {
        dgw_offer(c,
                  (dgw_reading){"Shu-Osher arrays", DGW_FORM_SHU_OSHER, a, weights,
                                .least_order = 2 * (dgw_is_gathered(c) || naming == DGW_NAMED_A ||
                                                    !dgw_has_unit_rows(a))});
    } else if (b && naming != DGW_NAMED_RHO && (dgw_is_matrix(a) || !a->filled) &&
               (a->count > 1 || b->count <= 2 || !a->filled)) {
        offer_with_weights(
            c, a, b, (dgw_reading){"a matrix by rows", .least_order = 2 * needs_confirming(c)});
        const dgw_variable *lead = c->group->members[DGW_LEAD]->variable;
        if (!is_triangle(a) && is_triangle(dgw_transpose(code, a)) && c->order < 2 &&
            !(lead && lead->revised)) {
            dgw_offer(c, (dgw_reading){"the transpose of A", .a = dgw_transpose(code, a), b, 3,
                                       true, true});
        }
    }
    if (b && flat && naming != DGW_NAMED_A) {
        dgw_offer(c, (dgw_reading){"a multistep method", DGW_FORM_MULTISTEP, flat, b,
                                   .least_order = dgw_is_gathered(c)});
    }
    if (b && flat && naming != DGW_NAMED_RHO && !c->chosen && (flat->filled || !dgw_is_matrix(a))) {
        offer_flat(c, flat, b);
    }
}

dgw_status dgw_group_read(dgw_code *code, const dgw_group *group, dgw_find *find)
{
    dgw_contest c = {code, group, find, .status = DGW_OK};
    offer_all(&c);
    const dgw_array *nodes = group->members[DGW_NODES];
    if (!c.chosen && c.tried > 0 && group->naming == DGW_NAMED_A && nodes && nodes->variable) {
        dgw_offer_exchanged(&c);
    }
    if (c.rival) {
        dgw_find_clear(find);
    }
    if (c.rival || (!c.chosen && !find->error.message[0])) {
        dgw_explain(&c);
    }
    const dgw_array *lead = group->members[DGW_LEAD];
    bool is_plain = group->naming == DGW_NAMED_A && !needs_confirming(&c) &&
                    (dgw_same_word(dgw_last_component(lead->name), "A")
                         ? !dgw_is_list(lead->value) || dgw_is_matrix(lead->value)
                         : group->partner != NULL);
    find->standing =
        dgw_is_gathered(&c)
            ? (find->method || group->partner || c.lacks_row ? DGW_LIKELY : DGW_DOUBTFUL)
        : find->method || is_plain || c.rival ? DGW_CERTAIN
                                              : DGW_LIKELY;
    return c.status;
}
