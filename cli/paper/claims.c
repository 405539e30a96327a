#include "cli/paper/claims.h"

#include "cli/output/format.h"
#include "cli/output/shortest.h"
#include "cli/paper/columns.h"

#include <math.h>

enum { VALUE, ORIGIN, DIVISOR, PLACE };

const char *const paper_verdict_names[PAPER_VERDICTS] = {"holds", "holds in part", "does not hold"};
const char paper_claims_header[] =
    "name,claim,verdict,check,left_label,relation,right_label,passes,left,right,times,within\n";

static double value_at(const paper_columns *columns, size_t row)
{
    double value = columns->values[VALUE][row];
    value = columns->values[ORIGIN] ? fabs(value - columns->values[ORIGIN][row]) : value;
    return columns->values[DIVISOR] ? value / columns->values[DIVISOR][row] : value;
}

/* One number for all the rows; NaN if any row is NaN. */
static double reduce(const cJSON *measure, const paper_columns *columns)
{
    double sum = 0;
    double variation = 0;
    size_t least = 0;
    size_t most = 0;
    for (size_t row = 0; row < columns->count; row++) {
        double value = value_at(columns, row);
        sum += value;
        variation += row > 0 ? fabs(value - value_at(columns, row - 1)) : 0;
        least = value < value_at(columns, least) ? row : least;
        most = value > value_at(columns, most) ? row : most;
    }
    if (paper_is(measure, "take", "variation")) {
        return variation;
    }
    size_t row = paper_is(measure, "take", "min")   ? least
                 : paper_is(measure, "take", "max") ? most
                                                    : columns->count - 1;
    if (paper_is(measure, "take", "mean") || (isnan(sum) && !paper_is(measure, "take", "last"))) {
        return sum / (double)columns->count;
    }
    return columns->values[PLACE] ? columns->values[PLACE][row] : value_at(columns, row);
}

static dgw_status keep_value(cJSON *measure, const paper_columns *columns, dgw_error *error)
{
    const char *line = paper_text(measure, "run");
    if (columns->count == 0 || (columns->count > 1 && !paper_get(measure, "take"))) {
        return DGW_REFUSE(error, "dgwave %.300s: a check found %zu rows; it needs one, or \"take\"",
                          line, columns->count);
    }
    double value = reduce(measure, columns);
    if (isnan(value)) {
        return DGW_FAIL(error, "dgwave %.300s: a check met an empty value, or 0/0", line);
    }
    return cJSON_AddNumberToObject(measure, "value", value) ? DGW_OK : DGW_OUT_OF_MEMORY(error);
}

static dgw_status take_measure(cJSON *measure, void *runs, dgw_error *error)
{
    static const char *const keys[] = {"column", "distance_from", "per", "at", NULL};
    paper_columns columns;
    dgw_status status = paper_columns_of(runs, measure, keys, &columns, error);
    if (status == DGW_OK) {
        status = keep_value(measure, &columns, error);
    }
    paper_columns_free(&columns);
    return status;
}

dgw_status paper_judge(cJSON *description, const paper_runs *runs, dgw_error *error)
{
    return paper_each_source(paper_get(description, "claims"), take_measure, (void *)runs, error);
}

double paper_side_value(const cJSON *check, const char *side)
{
    return paper_number(check, side, paper_number(paper_get(check, side), "value", NAN));
}

bool paper_check_passes(const cJSON *check)
{
    double left = paper_side_value(check, "left");
    double right = paper_number(check, "times", 1) * paper_side_value(check, "right");
    const char *relation = paper_text(check, "is");
    bool equal = left == right || fabs(left - right) <= paper_number(check, "within", 0);
    if (relation[0] == '=' || (relation[1] == '=' && equal)) {
        return equal;
    }
    return relation[0] == '<' ? left < right : left > right;
}

int paper_passed_checks(const cJSON *claim)
{
    int passed = 0;
    PAPER_EACH(check, claim, "checks")
    {
        passed += paper_check_passes(check);
    }
    return passed;
}

paper_verdict paper_verdict_of(const cJSON *claim)
{
    int passed = paper_passed_checks(claim);
    return passed == cJSON_GetArraySize(paper_get(claim, "checks")) ? PAPER_HOLDS
           : passed > 0                                             ? PAPER_HOLDS_IN_PART
                                                                    : PAPER_FAILS;
}

void paper_add_csv_number(dgw_buffer *csv, double value)
{
    char digits[CLI_SHORTEST_TEXT];
    dgw_buffer_add(csv, ",", 1);
    dgw_buffer_add(csv, digits, isnan(value) ? 0 : cli_shortest(value, digits));
}

static void add_row(const char *name, const cJSON *claim, const cJSON *check, dgw_buffer *csv)
{
    const char *const texts[] = {name,
                                 paper_text(claim, "says"),
                                 paper_verdict_names[paper_verdict_of(claim)],
                                 paper_text(check, "what"),
                                 paper_text(paper_get(check, "left"), "label"),
                                 paper_is(check, "is", "=") ? "equals" : paper_text(check, "is"),
                                 paper_text(paper_get(check, "right"), "label")};
    for (size_t i = 0; i < DGW_COUNT(texts); i++) {
        cli_add_csv_text(csv, texts[i] ? texts[i] : "");
        dgw_buffer_print(csv, ",");
    }
    dgw_buffer_print(csv, "%s", paper_check_passes(check) ? "true" : "false");
    paper_add_csv_number(csv, paper_side_value(check, "left"));
    paper_add_csv_number(csv, paper_side_value(check, "right"));
    paper_add_csv_number(csv, paper_number(check, "times", 1));
    paper_add_csv_number(csv, paper_number(check, "within", 0));
    dgw_buffer_print(csv, "\n");
}

void paper_claims_csv(const char *name, const cJSON *description, dgw_buffer *csv)
{
    PAPER_EACH(claim, description, "claims")
    {
        PAPER_EACH(check, claim, "checks")
        {
            add_row(name, claim, check, csv);
        }
    }
}
