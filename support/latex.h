/* Text and numbers for LaTeX. What is added compiles in pdflatex with no package. */
#ifndef DGW_SUPPORT_LATEX_H
#define DGW_SUPPORT_LATEX_H

#include "support/text.h"

/* Adds UTF-8 text so that it is printed as it stands. A character that TeX's standard fonts lack
 * is printed as its code, as in [U+4E2D]. */
void dgw_buffer_add_latex(dgw_buffer *latex, const char *text);

/* Adds a number with up to `digits` significant digits, as inline mathematics; NaN is a dash. */
void dgw_buffer_add_latex_number(dgw_buffer *latex, double value, int digits);

#endif
