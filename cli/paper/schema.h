/* The settings that each part of a description may have. */
#ifndef CLI_PAPER_SCHEMA_H
#define CLI_PAPER_SCHEMA_H

#include "support/fail.h"

#include <stdbool.h>

typedef enum {
    PAPER_TEXT,
    PAPER_NUMBER,
    PAPER_FLAG,
    PAPER_RANGE,  /* [low, high] */
    PAPER_COLUMN, /* a column's name, or a number that stands for a constant column */
    PAPER_FILTER, /* column names, each with a number or a range */
    PAPER_LIST,   /* of objects that have the settings `inner` */
    PAPER_SIDE    /* of a comparison: a number, or one such object */
} paper_type;

typedef struct paper_setting {
    const char *key; /* NULL ends a list of settings */
    paper_type type;
    bool required;
    /* Added since the first release, so it gives way in a description that has it as a $name. */
    bool is_later;
    const char *choices; /* the words allowed, each between spaces; NULL for any text */
    const struct paper_setting *inner;
} paper_setting;

extern const paper_setting paper_settings[];

bool paper_is_used_as_name(const char *key, const char *text);

/* Refuses a key that is no setting, unless the description `text` uses it as a $name. */
dgw_status paper_check_key(const char *key, const char *text, dgw_error *error);

#endif
