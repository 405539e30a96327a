/* Judging a description's claims. */
#ifndef CLI_PAPER_CLAIMS_H
#define CLI_PAPER_CLAIMS_H

#include "cli/paper/runs.h"
#include "support/text.h"

typedef enum {
    PAPER_HOLDS,
    PAPER_HOLDS_IN_PART,
    PAPER_FAILS,
    PAPER_NOT_COMPARABLE,
    PAPER_VERDICTS
} paper_verdict;

extern const char *const paper_verdict_names[PAPER_VERDICTS];

/* Computes both sides of every check, and keeps them in the description for the functions below.
 * A check with "range_over" also gets the text "holds_for". */
dgw_status paper_judge(cJSON *description, const paper_runs *runs, dgw_error *error);

/* `side` is "left" or "right". */
double paper_side_value(const cJSON *check, const char *side);
bool paper_check_passes(const cJSON *check);
int paper_passed_checks(const cJSON *claim);
/* A claim holds if all its checks pass, and fails if none does. One that rests on a choice which
 * the paper does not state is not comparable, whatever its checks give. */
paper_verdict paper_verdict_of(const cJSON *claim);

/* A row for each check, under the header paper_claims_header. */
extern const char paper_claims_header[];
void paper_claims_csv(const char *name, const cJSON *description, dgw_buffer *csv);

/* A comma and a number that reads back exactly; nothing but the comma for NaN. */
void paper_add_csv_number(dgw_buffer *csv, double value);

#endif
