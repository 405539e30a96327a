/* Names in a description. An object sees its own keys, then those of the objects around it. */
#ifndef CLI_PAPER_SCOPE_H
#define CLI_PAPER_SCOPE_H

#include "support/text.h"

#include <cjson/cJSON.h>

typedef struct paper_scope {
    const cJSON *object;
    const struct paper_scope *outer;
} paper_scope;

/* The nearest value of `key`, or NULL if there is none or it is null. */
const cJSON *paper_lookup(const paper_scope *scope, const char *key);

/* What a value that is just "$name" stands for; any other value is itself. */
const cJSON *paper_follow(const paper_scope *scope, const cJSON *value);

/* Adds the text or number called `key`, with every $name replaced. Within the value of a key,
 * its own name means the next value outwards. "$$" is a dollar sign. */
dgw_status paper_substitute(const paper_scope *scope, const char *key, dgw_buffer *out,
                            dgw_error *error);

#endif
