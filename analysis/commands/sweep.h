/* The options that the analysis commands share: one scheme in space, and grids of K, gamma, r. */
#ifndef DGW_ANALYSIS_SWEEP_H
#define DGW_ANALYSIS_SWEEP_H

#include "analysis/time/log_amplification.h"
#include "core/options/options.h"
#include "core/tables/table.h"

typedef struct {
    const dgw_method *method;
    const dgw_options *options;
    int degree;
    dgw_stencil stencil;
    dgw_grid wavenumbers;
    dgw_grid gammas; /* no points: the method's default */
    size_t gamma_count;
    dgw_grid steps; /* r, or C if steps_are_courant */
    bool steps_are_courant;
    dgw_phase phase;
    dgw_norm norm;
    int threads;
    dgw_factored_r **kept; /* R at the first kept_count values of gamma */
    size_t kept_count;
} dgw_sweep;

typedef struct {
    const char *options;     /* the names allowed */
    const char *wavenumbers; /* the default grid, or NULL */
    dgw_status (*fill)(const dgw_sweep *sweep, dgw_table *table, dgw_error *error);
} dgw_sweep_job;

/* The whole of a public function: checks, options, the part "inputs", then job->fill. */
dgw_status dgw_sweep_run(const dgw_sweep_job *job, const dgw_method *method,
                         const dgw_options *options, dgw_table *table, dgw_error *error);

double dgw_sweep_ratio(const dgw_sweep *sweep, size_t step);
double dgw_sweep_courant(const dgw_sweep *sweep, size_t step);
dgw_status dgw_sweep_tableau(const dgw_sweep *sweep, size_t gamma, dgw_tableau *tableau,
                             dgw_error *error);

/* R at one gamma, kept or made now. Hand it back when done. Both are thread-safe. */
dgw_status dgw_sweep_borrow(const dgw_sweep *sweep, size_t gamma, dgw_factored_r **r,
                            dgw_error *error);
void dgw_sweep_return(const dgw_sweep *sweep, size_t gamma, dgw_factored_r *r);

/* Calls `visit` for every gamma and step, the step varying fastest. */
typedef struct {
    const dgw_factored_r *r;
    size_t gamma_index;
    double ratio;
    double courant;
} dgw_sweep_point;

typedef dgw_status dgw_sweep_visitor(const dgw_sweep_point *point, void *data, dgw_error *error);
dgw_status dgw_sweep_each_step(const dgw_sweep *sweep, dgw_sweep_visitor *visit, void *data,
                               dgw_error *error);

/* The warning for a spectrum that is `crowded`. */
dgw_status dgw_sweep_warn_crowded(dgw_table *table, dgw_error *error);

#endif
