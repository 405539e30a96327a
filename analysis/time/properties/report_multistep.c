#include "analysis/time/properties/report.h"

#include "analysis/time/properties/multistep_stability.h"

dgw_status dgw_report_multistep(const dgw_report *report, dgw_error *error)
{
    dgw_multistep method;
    dgw_multistep_stability f;
    DGW_TRY(dgw_multistep_of(report->method, report->gamma, &method, error));
    DGW_TRY(dgw_multistep_stability_of(&method, &f, error));
    if (!f.zero_stable && report->warns) {
        DGW_TRY(dgw_table_warn(report->table, error,
                               "%s is not zero-stable: it diverges however short the step",
                               report->subject));
    }
    DGW_TRY(dgw_report_coefficients(report, "", &method.rho, &method.sigma, error));
    DGW_TRY(dgw_report_roots(report, "", "zero", &method.rho, error));
    DGW_TRY(dgw_report_roots(report, "", "pole", &method.sigma, error));
    const dgw_order *order = &report->order;
    return DGW_TABLE_ROW(
        report->table, error, dgw_text("name", report->method->name),
        dgw_optional("gamma", method.gamma), dgw_text("kind", "multistep"),
        dgw_integer("stages", 1), dgw_integer("steps", method.steps),
        dgw_integer("order", order->order), dgw_boolean("zero_stable", f.zero_stable),
        dgw_boolean("a_stable", f.a_stable),
        dgw_boolean("l_stable", f.a_stable && f.r_infinity == 0),
        dgw_optional("alpha_degrees", f.alpha), dgw_number("r_infinity", f.r_infinity),
        dgw_number("real_limit", f.real_limit), dgw_optional("imaginary_limit", f.imaginary_limit),
        dgw_number("ssp", f.ssp), dgw_number("dissipation_order", f.dissipation_order),
        dgw_optional("error_norm", order->error_norm),
        dgw_text("failed_condition", order->condition), dgw_optional("residual", order->residual),
        dgw_optional("digits", report->digits), dgw_text("note", report->note));
}
