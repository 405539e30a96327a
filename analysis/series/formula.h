/* Writing coefficients, polynomials in C and gamma, for SymPy and for LaTeX. */
#ifndef DGW_ANALYSIS_SERIES_FORMULA_H
#define DGW_ANALYSIS_SERIES_FORMULA_H

#include "analysis/series/taylor.h"
#include "support/text.h"

enum { DGW_MAX_SERIES_ORDER = 100 };

typedef struct {
    int count;
    dgw_taylor *of_courant[DGW_MAX_SERIES_ORDER + 1]; /* [k] multiplies C^k; each is in gamma */
    bool imaginary;                                   /* all times i */
} dgw_coefficient;

typedef struct {
    bool latex;
    const char *gamma;
    int digits;
    bool decimal; /* also for fractions */
} dgw_notation;

/* Adds one number, in a form that tableau files accept too. */
void dgw_exact_write(const dgw_exact *a, const dgw_notation *notation, dgw_buffer *text);

bool dgw_coefficient_is_zero(const dgw_coefficient *coefficient);
/* Without the factor i; NaN if the coefficient holds a symbol. */
double dgw_coefficient_value(const dgw_coefficient *coefficient);

/* Adds coefficient K^power to the sum in `text`, which is empty before its first term. */
void dgw_coefficient_write(const dgw_coefficient *coefficient, int power,
                           const dgw_notation *notation, dgw_buffer *text);

#endif
