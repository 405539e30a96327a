/* Naming a curve by what tells it apart from the others. */
#ifndef CLI_LEGEND_TEXT_H
#define CLI_LEGEND_TEXT_H

#include "cli/results.h"

typedef struct {
    char text[200];
} cli_label;

/* Adds ", " if needed, then the formatted text. */
void cli_label_add(cli_label *label, const char *format, ...) DGW_PRINTF(2, 3);

/* "dirk22, p = 1", then gamma and r, unless they are NaN. A gamma in the name is not repeated. */
cli_label cli_scheme_label(const cli_result *result, double gamma, double ratio);

#endif
