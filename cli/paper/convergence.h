/* A description's table: the results of several `converge` runs side by side. */
#ifndef CLI_PAPER_CONVERGENCE_H
#define CLI_PAPER_CONVERGENCE_H

#include "cli/paper/runs.h"
#include "support/text.h"

typedef struct {
    dgw_buffer csv;
    dgw_buffer latex;
    dgw_buffer html;
} paper_table_texts;

dgw_status paper_tabulate(const cJSON *description, const paper_runs *runs,
                          paper_table_texts *texts, dgw_error *error);

#endif
