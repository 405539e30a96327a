/* How far up from long waves a criterion holds without a break. */
#ifndef DGW_ANALYSIS_BAND_H
#define DGW_ANALYSIS_BAND_H

#include "analysis/step/journey/fate.h"

typedef struct {
    double excess;      /* the error over what is allowed: above 1 fails */
    double sensitivity; /* the excess that a unit error in frequency would make */
    const dgw_fate *fate;
} dgw_band_verdict;

typedef dgw_status dgw_band_judge(double wavenumber, void *data, dgw_band_verdict *verdict,
                                  dgw_error *error);

typedef struct {
    double start;
    double end;
    double precision; /* of the edge, relative */
    const dgw_operator *op;
    dgw_band_judge *judge;
    void *data;
    bool ripples; /* the error may wobble with K, as modes beat or steps are counted whole */

    double edge;  /* the result: `end` if nothing fails, and 0 if the start does */
    double worst; /* the largest excess seen up to there */
} dgw_band;

dgw_status dgw_band_walk(dgw_band *band, dgw_error *error);

/* Seeks the direction of flow and wave with the highest score, on a grid and then between its
 * points. `score` is called with the probe turned, and the probe is left at the best. */
typedef dgw_status dgw_direction_score(void *data, double *score, dgw_error *error);
dgw_status dgw_worst_direction(dgw_probe *probe, dgw_direction_score *score, void *data,
                               double *highest, dgw_error *error);

/* That grid. Returns the number of directions, and gives the one with this index. */
int dgw_sample_direction(const dgw_model *model, int index, double *angle, double *elevation);

#endif
