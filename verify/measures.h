/* The modes of a measured one-step matrix, beside those that the analysis gives. */
#ifndef DGW_VERIFY_MEASURES_H
#define DGW_VERIFY_MEASURES_H

#include "verify/prediction.h"

typedef struct {
    double complex omega; /* of the physical mode */
    double energy;
    double m_diss; /* these and the energy are NaN where the scheme has no energies */
    double m_disp;
} dgw_wave_measures;

typedef struct {
    dgw_wave_measures predicted;
    dgw_wave_measures simulated;
    double complex exact; /* Omega */
    double residual; /* the largest entry of M theta - lambda theta, over the predicted modes */
} dgw_mode_comparison;

typedef struct {
    dgw_prediction *prediction;
    dgw_phase phase;
    dgw_norm norm;
    dgw_operator *op;
    dgw_step *step;
    double complex *room;
    double *reals;
    int *indices;
} dgw_mode_meter;

/* The prediction must outlive the meter. Free that also after a failure. */
dgw_status dgw_mode_meter_init(dgw_mode_meter *meter, dgw_prediction *prediction, dgw_phase phase,
                               dgw_norm norm, dgw_error *error);
void dgw_mode_meter_free(dgw_mode_meter *meter);

/* At the prediction's wave. `measured` is in the unknowns of the analysis. */
dgw_status dgw_compare_modes(dgw_mode_meter *meter, double courant, const double complex *measured,
                             dgw_mode_comparison *found, dgw_error *error);

#endif
