/* The numbers that a curve or a check takes from its run. */
#ifndef CLI_PAPER_COLUMNS_H
#define CLI_PAPER_COLUMNS_H

#include "cli/paper/runs.h"

enum { PAPER_MOST_COLUMNS = 4 };

typedef struct {
    double *values[PAPER_MOST_COLUMNS]; /* NULL for a setting that the source does not have */
    size_t count;
} paper_columns;

/* The columns that the settings `keys` name, in the rows that pass the source's "where".
 * `keys` ends with NULL. Free the columns also after a failure. */
dgw_status paper_columns_of(const paper_runs *runs, const cJSON *source, const char *const *keys,
                            paper_columns *columns, dgw_error *error);
void paper_columns_free(paper_columns *columns);

#endif
