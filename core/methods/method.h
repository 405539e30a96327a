/* The inside of a method: exact expressions in named parameters. */
#ifndef DGW_CORE_METHOD_H
#define DGW_CORE_METHOD_H

#include "core/numbers/expr.h"
#include "dgwave/method.h"

enum { DGW_MAX_PARAMETERS = 256, DGW_MAX_METHOD_WARNINGS = 8 };

/* One entry of the tableau, or the definition of one parameter. Variable k of an expression is
 * parameter k of the method, and a parameter uses only those before it. */
typedef struct {
    dgw_expr *expr; /* NULL for a blank entry, which is 0, and for a parameter without a value */
    char *text;     /* what expr was parsed from */
    int line;
    bool varies;     /* it depends on the free parameter */
    bool assigned;   /* a parameter that dgw_method_set gave a value, which counts as exact */
    dgw_wide value;  /* at the parameters' own values; NaN if one that it needs has none */
    double rounding; /* how far off the digits given may leave it; 0 if it is exact */
} dgw_entry;

struct dgw_method {
    char *title;       /* the name without assigned parameters */
    char *name;        /* with them */
    char *origin;      /* the file, for messages */
    char *description; /* these two may be NULL */
    char *source;
    int claimed_order; /* 0 if the file claims none */

    int stages;
    dgw_entry *a; /* stages x stages, row by row */
    dgw_entry *b;
    dgw_entry *embedded; /* the weights of the error estimate, or NULL */

    size_t parameter_count;
    char **parameter_names;
    dgw_entry *parameters;
    int free_parameter; /* its index, or -1 */

    char *warnings[DGW_MAX_METHOD_WARNINGS];
};

/* Recomputes `varies`, `value` and `rounding` everywhere, after an expression has changed. */
void dgw_method_evaluate(dgw_method *method);

/* The parameters as numbers. */
typedef struct {
    dgw_wide wide[DGW_MAX_PARAMETERS];
    double narrow[DGW_MAX_PARAMETERS];
    double rounding[DGW_MAX_PARAMETERS];
    bool moved; /* the free parameter is not at its own value */
} dgw_parameter_values;

/* `gamma` replaces the free parameter, unless it is NULL. */
void dgw_method_values(const dgw_method *method, const dgw_wide *gamma,
                       dgw_parameter_values *values);
dgw_wide dgw_entry_at(const dgw_entry *entry, const dgw_parameter_values *values, double *rounding);

/* Warnings past the limit are dropped. */
dgw_status dgw_method_warn(dgw_method *method, dgw_error *error, const char *format, ...)
    DGW_PRINTF(3, 4);

#endif
