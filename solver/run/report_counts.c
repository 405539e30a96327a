/* A run in numbers: its summary, and its history step by step. */
#include "solver/run/report.h"

#include <math.h>

static dgw_cell count(const char *name, size_t value)
{
    return dgw_integer(name, (long long)value);
}

dgw_status dgw_report_summary(const dgw_run *run, dgw_table *table, dgw_error *error)
{
    const dgw_law *law = &run->plan->problem.law;
    double min = INFINITY;
    double max = -INFINITY;
    double min_pressure = NAN;
    for (size_t cell = 0; cell < run->field.cells; cell++) {
        double shown[DGW_MAX_VARIABLES];
        dgw_to_shown(law, dgw_solution_cell(&run->field, cell), shown);
        min = fmin(min, shown[run->plan->variable]);
        max = fmax(max, shown[run->plan->variable]);
        if (law->kind == DGW_LAW_EULER) {
            min_pressure = fmin(min_pressure, shown[DGW_PRESSURE]);
        }
    }
    dgw_norms errors;
    DGW_TRY(dgw_run_errors(run, &errors, error));
    const dgw_step_report *work = &run->total.report;
    dgw_table *summary = NULL;
    DGW_TRY(dgw_table_add_part(table, "summary", &summary, error));
    return DGW_TABLE_ROW(
        summary, error, dgw_optional("l1_error", errors.l1), dgw_number("min", min),
        dgw_number("max", max), dgw_number("conservation_error", dgw_run_conservation_error(run)),
        count("steps", run->total.steps), count("retries", run->total.retries),
        dgw_number("seconds", run->seconds), dgw_optional("l2_error", errors.l2),
        dgw_optional("linf_error", errors.linf), dgw_number("time", run->time),
        count("cells", run->field.cells), dgw_number("r", run->plan->ratio),
        dgw_optional("min_pressure", min_pressure), count("troubled_cells", work->troubled_cells),
        count("fallback_cells", work->fallback_cells), count("stage_solves", work->stage_solves),
        count("newton_iterations", work->newton_iterations),
        count("gmres_solves", work->gmres_solves),
        count("gmres_iterations", work->gmres_iterations),
        count("gmres_unconverged", work->gmres_unconverged));
}

typedef dgw_status (*row_sink)(dgw_table *, const dgw_cell *, size_t, dgw_error *);

static dgw_status step_row(row_sink put, dgw_table *steps, const dgw_run *run, double dt,
                           const dgw_tally *step, dgw_error *error)
{
    const dgw_step_report *work = &step->report;
    const dgw_cell cells[] = {count("step", run->total.steps),
                              dgw_number("t", run->time),
                              dgw_number("dt", dt),
                              count("troubled_cells", work->troubled_cells),
                              count("fallback_cells", work->fallback_cells),
                              count("retries", step->retries),
                              count("stage_solves", work->stage_solves),
                              count("newton_iterations", work->newton_iterations),
                              count("gmres_solves", work->gmres_solves),
                              count("gmres_iterations", work->gmres_iterations)};
    return put(steps, cells, DGW_COUNT(cells), error);
}

static dgw_status troubled_row(row_sink put, dgw_table *troubled, const dgw_run *run, size_t cell,
                               const dgw_tally *step, dgw_error *error)
{
    const dgw_cell cells[] = {count("step", run->total.steps), dgw_number("t", run->time),
                              count("cell", cell),
                              dgw_number("x", dgw_solution_x(&run->field, cell, 0)),
                              count("troubled_cells", step->report.troubled_cells)};
    return put(troubled, cells, DGW_COUNT(cells), error);
}

static dgw_status record_step(void *context, const dgw_run *run, double dt, const dgw_tally *step,
                              dgw_error *error)
{
    const dgw_history *history = context;
    DGW_TRY(step_row(dgw_table_append, history->steps, run, dt, step, error));
    for (size_t cell = 0; step->report.troubled && cell < run->field.cells; cell++) {
        if (step->report.troubled[cell]) {
            DGW_TRY(troubled_row(dgw_table_append, history->troubled, run, cell, step, error));
        }
    }
    return DGW_OK;
}

dgw_status dgw_report_history(dgw_run *run, dgw_history *history, dgw_error *error)
{
    DGW_TRY(dgw_table_add_part(run->table, "steps", &history->steps, error));
    DGW_TRY(dgw_table_add_part(run->table, "troubled", &history->troubled, error));
    run->observe = record_step;
    run->context = history;
    DGW_TRY(step_row(dgw_table_define, history->steps, run, 0, &run->total, error));
    return troubled_row(dgw_table_define, history->troubled, run, 0, &run->total, error);
}
