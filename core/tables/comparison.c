#include "core/tables/comparison.h"

#include "core/tables/table_layout.h"

#include <stdlib.h>

const dgw_comparison *dgw_comparison_of(const dgw_table *table)
{
    return table ? table->comparison : NULL;
}

void dgw_table_keep_comparison(dgw_table *table, dgw_comparison *comparison)
{
    comparison->whole = !table->on_rows;
    table->comparison = comparison;
}

void dgw_comparison_shorten(dgw_comparison *comparison, size_t count)
{
    while (comparison->count > count) {
        dgw_options_free(comparison->results[--comparison->count].options);
    }
}

void dgw_comparison_free(dgw_comparison *comparison, const dgw_table *holder)
{
    if (!comparison) {
        return;
    }
    for (size_t i = 0; i < comparison->count; i++) {
        dgw_options_free(comparison->results[i].options);
        if (comparison->results[i].table != holder) {
            dgw_table_free(comparison->results[i].table);
        }
    }
    free(comparison->results);
    dgw_method_free(comparison->default_method);
    free(comparison);
}
