#include "cli/output/convergence_latex.h"

#include "plots/draw/solution.h"
#include "support/latex.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *symbol;
    const char *error;
    const char *rate;
} norms[] = {{"L^1", "l1_error", "rate"},
             {"L^2", "l2_error", "l2_rate"},
             {"L^\\infty", "linf_error", "linf_rate"}};

void cli_add_latex_error(double error, double rate, dgw_buffer *latex)
{
    char digits[DGW_NUMBER_TEXT];
    dgw_format(digits, sizeof digits, "%.2e", error);
    dgw_buffer_print(latex, " & $%.4s \\cdot 10^{%ld}$", digits,
                     strtol(digits + strcspn(digits, "+-"), NULL, 10));

    if (isnan(rate)) {
        dgw_buffer_print(latex, " & --");
    } else {
        dgw_buffer_print(latex, " & $%.2f$", rate);
    }
}

static void add_header(const dgw_table *table, size_t meshes, size_t steps, dgw_buffer *latex)
{
    for (size_t k = 0; steps > 1 && k < steps; k++) {
        dgw_buffer_print(latex, " & \\multicolumn{2}{c}{$r = %.4g$}%s",
                         dgw_table_numbers(table, "r")[k * meshes], k + 1 < steps ? "" : " \\\\\n");
    }
    dgw_buffer_print(latex, "$N$");
    for (size_t k = 0; k < (steps > 1 ? steps : DGW_COUNT(norms)); k++) {
        dgw_buffer_print(latex, " & $%s$ error & rate", norms[steps > 1 ? 0 : k].symbol);
    }
    dgw_buffer_print(latex, " \\\\\n\\midrule\n");
}

void cli_convergence_latex(const dgw_table *table, const char *heading, dgw_buffer *latex)
{
    size_t meshes = dgw_convergence_meshes(table);
    size_t steps = dgw_table_rows(table) / meshes;
    size_t pairs = steps > 1 ? steps : DGW_COUNT(norms);
    dgw_buffer_print(latex, "%% Needs \\usepackage{booktabs}.\n");
    dgw_buffer_print(latex, "\\begin{tabular}{r*{%zu}{lc}}\n\\toprule\n", pairs);
    if (heading) {
        dgw_buffer_print(latex, "\\multicolumn{%zu}{c}{", 2 * pairs + 1);
        dgw_buffer_add_latex(latex, heading);
        dgw_buffer_print(latex, "} \\\\\n\\midrule\n");
    }
    add_header(table, meshes, steps, latex);
    for (size_t row = 0; steps > 0 && row < meshes; row++) {
        dgw_buffer_print(latex, "%.0f", dgw_table_numbers(table, "cells")[row]);
        for (size_t k = 0; k < pairs; k++) {
            size_t norm = steps > 1 ? 0 : k;
            size_t at = steps > 1 ? k * meshes + row : row;
            cli_add_latex_error(dgw_table_numbers(table, norms[norm].error)[at],
                                dgw_table_numbers(table, norms[norm].rate)[at], latex);
        }
        dgw_buffer_print(latex, " \\\\\n");
    }
    dgw_buffer_print(latex, "\\bottomrule\n\\end{tabular}\n");
}
