/* The inside of a table, for table.c and table_fill.c alone. */
#ifndef DGW_CORE_TABLE_LAYOUT_H
#define DGW_CORE_TABLE_LAYOUT_H

#include "core/tables/table.h"

typedef struct {
    char *name;
    dgw_column_type type;
    bool optional;
    double *numbers; /* one of these two, with room for the table's capacity */
    char **texts;
} dgw_column;

struct dgw_table {
    dgw_column *columns;
    size_t column_count;
    size_t rows;
    size_t capacity;
    char **warnings;
    size_t warning_count;
    dgw_table *first_part;
    dgw_table *next_part; /* these two are set in a part */
    char *name;
    bool delivered;
    dgw_rows_callback on_rows;
    void *rows_context;
    dgw_progress_callback on_progress;
    void *progress_context;
};

void dgw_table_drop_rows(dgw_table *table);

#endif
