/* The JSON description of a figure or table, with its claims. docs/guides/paper.md has the format.
 */
#ifndef CLI_PAPER_DESCRIPTION_H
#define CLI_PAPER_DESCRIPTION_H

#include "support/fail.h"

#include <cjson/cJSON.h>
#include <stdbool.h>

/* Checks a description and writes it out in full: `each` is unrolled, groups are dissolved, and
 * every panel, curve, check and so on holds all its own settings, with $names replaced.
 * `phase` is the value of $phase. Release the tree with cJSON_Delete, also after a failure. */
dgw_status paper_expand(const char *text, const char *phase, cJSON **full, dgw_error *error);

/* Reading that tree. A missing setting gives NULL, or the fallback. */
cJSON *paper_get(const cJSON *object, const char *key);
const char *paper_text(const cJSON *object, const char *key);
double paper_number(const cJSON *object, const char *key, double fallback);
bool paper_is(const cJSON *object, const char *key, const char *word);

/* Calls `visit` on every object of the tree that has a run. Stops at the first failure. */
typedef dgw_status paper_visitor(cJSON *source, void *data, dgw_error *error);
dgw_status paper_each_source(cJSON *tree, paper_visitor *visit, void *data, dgw_error *error);

#define PAPER_EACH(entry, object, key)                                                             \
    for (cJSON * (entry) = cJSON_GetArrayItem(paper_get(object, key), 0); (entry);                 \
         (entry) = (entry)->next)

#endif
