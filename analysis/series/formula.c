#include "analysis/series/formula.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const dgw_notation *notation;
    dgw_buffer *text;
    bool first_term;
    bool first_factor;
} writer;

typedef struct {
    bool imaginary;
    int gamma;
    int courant;
    int wavenumber;
} monomial;

static void put(writer *w, const char *plain, const char *latex)
{
    dgw_buffer_print(w->text, "%s", w->notation->latex ? latex : plain);
}

static void put_integer(writer *w, mpz_srcptr integer)
{
    char *digits = malloc(mpz_sizeinbase(integer, 10) + 2);
    if (!digits) {
        w->text->failed = true;
        return;
    }
    mpz_get_str(digits, 10, integer);
    dgw_buffer_print(w->text, "%s", digits + (digits[0] == '-'));
    free(digits);
}

static void put_fraction(writer *w, mpq_srcptr fraction)
{
    if (mpz_cmp_ui(mpq_denref(fraction), 1) == 0) {
        put_integer(w, mpq_numref(fraction));
        return;
    }
    put(w, "", "\\frac{");
    put_integer(w, mpq_numref(fraction));
    put(w, "/", "}{");
    put_integer(w, mpq_denref(fraction));
    put(w, "", "}");
}

static void put_decimal(writer *w, const dgw_exact *a)
{
    mpfr_t value;
    dgw_exact_to_mpfr(a, 4L * w->notation->digits + 128, value);
    mpfr_abs(value, value, MPFR_RNDN);
    mpfr_exp_t point = 0;
    char *digits = mpfr_get_str(NULL, &point, 10, w->notation->digits, value, MPFR_RNDN);
    if (point <= 0 && point > -4) {
        dgw_buffer_print(w->text, "0.%.*s%s", (int)-point, "000", digits);
    } else if (point > 0 && point < w->notation->digits) {
        dgw_buffer_print(w->text, "%.*s.%s", (int)point, digits, digits + point);
    } else {
        dgw_buffer_print(w->text, "%c.%s", digits[0], digits + 1);
        put(w, "e", " \\cdot 10^{");
        dgw_buffer_print(w->text, "%ld", (long)point - 1);
        put(w, "", "}");
    }
    mpfr_free_str(digits);
    mpfr_clear(value);
}

static void put_sign(writer *w, int sign)
{
    if (!w->first_term) {
        dgw_buffer_print(w->text, sign < 0 ? " - " : " + ");
    } else if (sign < 0) {
        dgw_buffer_print(w->text, "-");
    }
    w->first_term = false;
    w->first_factor = true;
}

static void put_power(writer *w, const char *plain, const char *latex, int power)
{
    if (power == 0) {
        return;
    }
    if (!w->first_factor) {
        put(w, "*", " ");
    }
    w->first_factor = false;
    put(w, plain, latex);
    if (power > 1) {
        dgw_buffer_print(w->text, w->notation->latex ? "^{%d}" : "**%d", power);
    }
}

static void put_monomial(writer *w, monomial m)
{
    put_power(w, "I", "i", m.imaginary);
    put_power(w, w->notation->gamma, "\\gamma", m.gamma);
    put_power(w, "C", "C", m.courant);
    put_power(w, "K", "K", m.wavenumber);
}

static void put_term(writer *w, const dgw_exact *a, monomial m)
{
    bool rational = a->kind == DGW_EXACT_RATIONAL;
    bool unit = rational && mpz_cmpabs(mpq_numref(a->rational), mpq_denref(a->rational)) == 0;
    put_sign(w, dgw_exact_sign(a));
    if (!unit || !(m.imaginary || m.gamma || m.courant || m.wavenumber)) {
        if (rational && (unit || !w->notation->decimal)) {
            put_fraction(w, a->rational);
        } else {
            put_decimal(w, a);
        }
        w->first_factor = false;
    }
    put_monomial(w, m);
}

void dgw_exact_write(const dgw_exact *a, const dgw_notation *notation, dgw_buffer *text)
{
    if (dgw_exact_is_zero(a)) {
        dgw_buffer_print(text, "0");
    } else {
        put_term(&(writer){notation, text, .first_term = true}, a, (monomial){0});
    }
}

static void open_bracket(writer *w)
{
    put_sign(w, 1);
    put(w, "(", "\\bigl(");
    w->first_term = true;
}

static void close_bracket(writer *w, monomial factor)
{
    put(w, ")", "\\bigr)");
    w->first_factor = false;
    put_monomial(w, factor);
}

static void put_polynomial(writer *w, const dgw_taylor *in_gamma, monomial factor)
{
    int low = dgw_taylor_valuation(in_gamma);
    int high = dgw_taylor_degree(in_gamma);
    bool bracket = high > low && (factor.imaginary || factor.courant || factor.wavenumber);
    if (bracket) {
        open_bracket(w);
    }
    monomial m = bracket ? (monomial){0} : factor;
    for (m.gamma = low; m.gamma <= high; m.gamma++) {
        if (!dgw_exact_is_zero(dgw_taylor_at(in_gamma, m.gamma))) {
            put_term(w, dgw_taylor_at(in_gamma, m.gamma), m);
        }
    }
    if (bracket) {
        close_bracket(w, factor);
    }
}

static int powers_present(const dgw_coefficient *coefficient)
{
    int present = 0;
    for (int k = 0; k < coefficient->count; k++) {
        present += dgw_taylor_degree(coefficient->of_courant[k]) >= 0;
    }
    return present;
}

bool dgw_coefficient_is_zero(const dgw_coefficient *coefficient)
{
    return powers_present(coefficient) == 0;
}

double dgw_coefficient_value(const dgw_coefficient *coefficient)
{
    const dgw_taylor *constant = coefficient->of_courant[0];
    bool plain = powers_present(coefficient) == 1 && dgw_taylor_degree(constant) == 0;
    return plain ? dgw_exact_double(dgw_taylor_at(constant, 0)) : NAN;
}

void dgw_coefficient_write(const dgw_coefficient *coefficient, int power,
                           const dgw_notation *notation, dgw_buffer *text)
{
    writer w = {notation, text, .first_term = text->length == 0};
    monomial factor = {.imaginary = coefficient->imaginary, .wavenumber = power};
    bool bracket = powers_present(coefficient) > 1 && (factor.imaginary || factor.wavenumber);
    if (bracket) {
        open_bracket(&w);
    }
    monomial m = bracket ? (monomial){0} : factor;
    for (m.courant = 0; m.courant < coefficient->count; m.courant++) {
        put_polynomial(&w, coefficient->of_courant[m.courant], m);
    }
    if (bracket) {
        close_bracket(&w, factor);
    }
}
