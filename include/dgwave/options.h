/* Named settings for a computation. Names and values are those of the command line, without
 * the dashes: "degree" = "2", "wavenumber" = "0:pi:200", "reduce" = "true".
 * The function that receives them checks them, and refuses a name that it does not know. */
#ifndef DGWAVE_OPTIONS_H
#define DGWAVE_OPTIONS_H

#include "table.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dgw_options dgw_options;

DGW_API dgw_status dgw_options_new(dgw_options **options, dgw_error *error);
DGW_API dgw_status dgw_options_copy(const dgw_options *options, dgw_options **copy,
                                    dgw_error *error);
DGW_API void dgw_options_free(dgw_options *options);

/* Replaces any earlier value. A NULL value restores the default. */
DGW_API dgw_status dgw_options_set(dgw_options *options, const char *name, const char *value,
                                   dgw_error *error);

/* Gives one more value to an option that the command line lets one repeat, such as "space". */
DGW_API dgw_status dgw_options_add(dgw_options *options, const char *name, const char *value,
                                   dgw_error *error);

/* dgw_options_set for one number or a list of them. The values are copied. */
DGW_API dgw_status dgw_options_set_numbers(dgw_options *options, const char *name,
                                           const double *values, size_t count, dgw_error *error);

/* The points of an option that is a grid, in one column of its name; no column if it is not set. */
DGW_API dgw_status dgw_options_grid(const dgw_options *options, const char *name, dgw_table *table,
                                    dgw_error *error);

#ifdef __cplusplus
}
#endif
#endif
