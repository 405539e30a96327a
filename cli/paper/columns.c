#include "cli/paper/columns.h"

#include "support/nearest.h"

#include <math.h>
#include <stdlib.h>

static dgw_status check_column(const dgw_table *table, const cJSON *source, const char *name,
                               dgw_error *error)
{
    dgw_nearest nearest = {.typed = name};
    for (size_t c = 0; c < dgw_table_columns(table); c++) {
        if (dgw_table_column_type(table, c) < DGW_TEXT) {
            dgw_nearest_offer(&nearest, dgw_table_column_name(table, c));
        }
    }
    if (dgw_table_rows(table) > 0 && !dgw_table_numbers(table, name)) {
        return DGW_REFUSE(error, "dgwave %.300s: there is no column of numbers '%.100s'%s",
                          paper_text(source, "run"), name, nearest.hint);
    }
    return DGW_OK;
}

/* Bounds allow for the rounding of grid points. */
static bool passes(const dgw_table *table, const cJSON *source, size_t row)
{
    PAPER_EACH(bounds, source, "where")
    {
        double value = dgw_table_numbers(table, bounds->string)[row];
        double slack = 1e-12 * fabs(value);
        if (!(value + slack >= cJSON_GetNumberValue(cJSON_GetArrayItem(bounds, 0)) &&
              value - slack <= cJSON_GetNumberValue(cJSON_GetArrayItem(bounds, 1)))) {
            return false;
        }
    }
    return true;
}

static dgw_status take(const dgw_table *table, const cJSON *source, const char *key,
                       double **values, size_t *count, dgw_error *error)
{
    const char *name = paper_text(source, key);
    if (name) {
        DGW_TRY(check_column(table, source, name, error));
    }
    *values = calloc(dgw_table_rows(table) + 1, sizeof **values);
    if (!*values) {
        return DGW_OUT_OF_MEMORY(error);
    }
    const double *column = name ? dgw_table_numbers(table, name) : NULL;
    *count = 0;
    for (size_t row = 0; row < dgw_table_rows(table); row++) {
        if (passes(table, source, row)) {
            (*values)[(*count)++] = column ? column[row] : paper_number(source, key, NAN);
        }
    }
    return DGW_OK;
}

dgw_status paper_columns_of(const paper_runs *runs, const cJSON *source, const char *const *keys,
                            paper_columns *columns, dgw_error *error)
{
    *columns = (paper_columns){0};
    const dgw_table *table = NULL;
    DGW_TRY(paper_table_of(runs, source, &table, error));
    PAPER_EACH(bounds, source, "where")
    {
        DGW_TRY(check_column(table, source, bounds->string, error));
    }
    for (size_t c = 0; keys[c]; c++) {
        if (paper_get(source, keys[c])) {
            DGW_TRY(take(table, source, keys[c], &columns->values[c], &columns->count, error));
        }
    }
    return DGW_OK;
}

void paper_columns_free(paper_columns *columns)
{
    for (size_t c = 0; c < PAPER_MOST_COLUMNS; c++) {
        free(columns->values[c]);
    }
}
