/* Runge-Kutta methods. Entries stay exact expressions in the method's named parameters.
 * Computations do not change a method, so threads may share one. */
#ifndef DGWAVE_METHOD_H
#define DGWAVE_METHOD_H

#include "table.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dgw_method dgw_method;

/* A catalogue name or the path of a tableau file. Parameters may follow: "dirk22:gamma=1/4". */
DGW_API dgw_status dgw_method_load(const char *name_or_path, dgw_method **method, dgw_error *error);

/* The bytes of a tableau file, in any supported form. `origin` names them in messages. */
DGW_API dgw_status dgw_method_parse(const char *bytes, size_t length, const char *origin,
                                    dgw_method **method, dgw_error *error);

/* `a` is stages x stages, row by row. `name` may be NULL. */
DGW_API dgw_status dgw_method_from_arrays(const char *name, size_t stages, const double *a,
                                          const double *b, dgw_method **method, dgw_error *error);

DGW_API void dgw_method_free(dgw_method *method);

/* Gives a parameter a new value, an expression. On failure the method is unchanged. */
DGW_API dgw_status dgw_method_set(dgw_method *method, const char *parameter, const char *value,
                                  dgw_error *error);

DGW_API const char *dgw_method_name(const dgw_method *method);
/* The parameter that the option "gamma" varies, or NULL if the method is no family. */
DGW_API const char *dgw_method_free_parameter(const dgw_method *method);
/* What was doubtful in the tableau. NULL past the last warning. */
DGW_API const char *dgw_method_warning(const dgw_method *method, size_t index);

/* The tableau in a string to release with free(). The format is "json" (in the form that it was
 * given in), "butcher", "2n" or "shu-osher" (JSON in that form), "latex", or "text" (a drawing, in
 * which long entries are rounded). */
DGW_API dgw_status dgw_method_export(const dgw_method *method, const char *format, char **text,
                                     dgw_error *error);

/* The built-in methods, one to a row. */
DGW_API dgw_status dgw_method_list(dgw_table *table, dgw_error *error);

#ifdef __cplusplus
}
#endif
#endif
