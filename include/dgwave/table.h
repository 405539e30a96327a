/* Every result is a table of named columns. Make one, hand it to a computation, read it.
 * A computation first empties the table that it is given. Pointers into a table last until
 * it is filled again or freed. Later releases may add columns: look them up by name. */
#ifndef DGWAVE_TABLE_H
#define DGWAVE_TABLE_H

#include "error.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dgw_table dgw_table;

typedef enum {
    DGW_NUMBER = 0, /* NaN only ever means "does not apply", as gamma for a fixed method */
    DGW_INTEGER = 1,
    DGW_BOOLEAN = 2,
    DGW_TEXT = 3,
    DGW_FORMULA = 4 /* text that the library wrote, in a syntax that SymPy reads */
} dgw_column_type;

DGW_API dgw_status dgw_table_new(dgw_table **table, dgw_error *error);
DGW_API void dgw_table_free(dgw_table *table);

DGW_API size_t dgw_table_rows(const dgw_table *table);
DGW_API size_t dgw_table_columns(const dgw_table *table);
/* NULL past the last column. */
DGW_API const char *dgw_table_column_name(const dgw_table *table, size_t column);
DGW_API dgw_column_type dgw_table_column_type(const dgw_table *table, size_t column);

/* A whole number, integer or boolean column, or NULL if there is none of that name. */
DGW_API const double *dgw_table_numbers(const dgw_table *table, const char *column);
/* One cell of a text or formula column, or NULL if there is no such cell. */
DGW_API const char *dgw_table_text(const dgw_table *table, const char *column, size_t row);

/* Further tables of the same result, such as "inputs", the settings that were in effect.
 * Both return NULL when there is no such part. */
DGW_API const dgw_table *dgw_table_part(const dgw_table *table, const char *name);
DGW_API const char *dgw_table_part_name(const dgw_table *table, size_t index);

/* What the user should know about the result. NULL past the last warning. */
DGW_API const char *dgw_table_warning(const dgw_table *table, size_t index);

/* Callbacks run on the calling thread. Returning nonzero ends the call with DGW_STOPPED. */
typedef int (*dgw_rows_callback)(const dgw_table *batch, void *context);
typedef int (*dgw_progress_callback)(double fraction_done, void *context);
typedef int (*dgw_warning_callback)(const char *message, void *context);

/* Hands the rows over in batches and then drops them, so that memory stays bounded.
 * The callback runs at least once, with an empty batch if the result has no rows. */
DGW_API void dgw_table_on_rows(dgw_table *table, dgw_rows_callback callback, void *context);
DGW_API void dgw_table_on_progress(dgw_table *table, dgw_progress_callback callback, void *context);
/* Hands over each warning as it arises, such as one that announces long work. The table keeps it.
 */
DGW_API void dgw_table_on_warning(dgw_table *table, dgw_warning_callback callback, void *context);

#ifdef __cplusplus
}
#endif
#endif
