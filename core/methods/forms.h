/* Between a Butcher tableau and the 2N and Shu-Osher forms of core/methods/method.h. */
#ifndef DGW_CORE_FORMS_H
#define DGW_CORE_FORMS_H

#include "core/methods/method.h"

/* Fills A and b, which must be blank, from the method's other form. They become expressions of its
 * coefficients, so that parameters and rounding carry over. 2N coefficients A of the opposite sign
 * are negated first. */
dgw_status dgw_method_derive_butcher(dgw_method *method, dgw_error *error);

/* Replaces the entry by `text`, an expression in the method's parameters. */
dgw_status dgw_entry_rewrite(const dgw_method *method, dgw_entry *entry, const char *text,
                             dgw_error *error);

/* A small fraction if x is one, and else 20 digits. */
enum { DGW_WIDE_TEXT = 48 };
char *dgw_wide_text(dgw_wide x, char text[DGW_WIDE_TEXT]);

/* The other way, at the parameters' present values. Each output has as many entries as method.h
 * says. A method that has no 2N form is refused. The Shu-Osher form of an explicit method shows its
 * SSP coefficient: alpha >= r beta >= 0, with the largest r. */
dgw_status dgw_low_storage_of(const dgw_method *method, dgw_wide *a, dgw_wide *b, dgw_error *error);
dgw_status dgw_shu_osher_of(const dgw_method *method, dgw_wide *alpha, dgw_wide *beta,
                            dgw_error *error);

#endif
