/* The command lines that descriptions name. Each is computed once, however many use it. */
#ifndef CLI_PAPER_RUNS_H
#define CLI_PAPER_RUNS_H

#include "cli/paper/description.h"
#include "dgwave/table.h"

typedef struct paper_run paper_run;

/* Start from {0}. */
typedef struct {
    paper_run **items;
    size_t count;
} paper_runs;

/* A paper_visitor for paper_runs: reads the source's line and notes in it which run serves it. */
dgw_status paper_runs_add(cJSON *source, void *runs, dgw_error *error);
void paper_runs_free(paper_runs *runs);

/* Threads may compute different runs at once. A failure is kept for paper_table_of. */
void paper_run_compute(paper_run *run);
bool paper_run_is_done(const paper_runs *runs, const cJSON *source);

/* NULL past the last warning. */
const char *paper_run_warning(const paper_runs *runs, const cJSON *source, size_t index);
size_t paper_runs_with_warnings(const paper_runs *runs);

/* What the source's command line would write. */
dgw_status paper_table_of(const paper_runs *runs, const cJSON *source, const dgw_table **table,
                          dgw_error *error);

#endif
