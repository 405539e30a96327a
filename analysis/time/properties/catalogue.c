/* The list of built-in methods. Its figures are computed, not copied from the files' claims. */
#include "analysis/time/properties/linear_stability.h"
#include "analysis/time/properties/nonlinear_stability.h"
#include "core/methods/method.h"
#include "core/methods/order.h"
#include "core/tables/table.h"
#include "support/embedded.h"

static dgw_status add_row(const dgw_method *method, const dgw_tableau *tableau, dgw_table *table,
                          dgw_error *error)
{
    dgw_order order;
    dgw_stability_function function;
    bool a_stable = false;
    DGW_TRY(dgw_order_of(tableau, &order, error));
    DGW_TRY(dgw_settled_function_of(tableau, &function, NULL, error));
    DGW_TRY(dgw_is_a_stable(&function, &a_stable, error));
    return DGW_TABLE_ROW(
        table, error, dgw_text("name", method->name), dgw_text("kind", dgw_kind_of(tableau)),
        dgw_integer("stages", tableau->stages), dgw_integer("order", order.order),
        dgw_boolean("a_stable", a_stable),
        dgw_boolean("l_stable", a_stable && dgw_r_infinity(&function) == 0),
        dgw_text("description", method->description), dgw_text("source", method->source));
}

dgw_status dgw_method_list(dgw_table *table, dgw_error *error)
{
    DGW_REQUIRE(table, error);
    dgw_table_clear(table);
    for (const dgw_embedded *file = dgw_embedded_methods; file->name; file++) {
        dgw_method *method = NULL;
        DGW_TRY(dgw_method_parse(file->text, file->length, file->name, &method, error));
        dgw_tableau tableau;
        dgw_status status = dgw_tableau_of(method, NULL, &tableau, error);
        if (status == DGW_OK) {
            status = add_row(method, &tableau, table, error);
        }
        dgw_tableau_free(&tableau);
        dgw_method_free(method);
        DGW_TRY(status);
    }
    return dgw_table_finish(table, error);
}
