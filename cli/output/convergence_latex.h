/* A result of dgw_converge as a LaTeX table, which needs the booktabs package. */
#ifndef CLI_CONVERGENCE_LATEX_H
#define CLI_CONVERGENCE_LATEX_H

#include "dgwave/table.h"
#include "support/text.h"

/* Adds a tabular with a row for each mesh. Its columns are the three norms, or, if the result has
 * several time steps, the L1 error for each. `heading` is plain text, and may be NULL. */
void cli_convergence_latex(const dgw_table *table, const char *heading, dgw_buffer *latex);

/* Adds two cells, each after its "&". A rate that is NaN becomes a dash. */
void cli_add_latex_error(double error, double rate, dgw_buffer *latex);

#endif
