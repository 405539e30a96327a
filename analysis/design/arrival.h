/* The cheapest mesh and step with which one scheme carries a wave far enough, well enough. */
#ifndef DGW_ANALYSIS_DESIGN_ARRIVAL_H
#define DGW_ANALYSIS_DESIGN_ARRIVAL_H

#include "analysis/step/limit/survey.h"

typedef struct {
    double tolerance;
    double distance; /* in wavelengths */
    double least_ratio;
} dgw_journey;

/* One degree on a ladder of meshes, for use with any number of methods. */
typedef struct dgw_meshes dgw_meshes;

dgw_status dgw_meshes_new(int degree, double flux, dgw_meshes **meshes, dgw_error *error);
void dgw_meshes_free(dgw_meshes *meshes);

typedef struct {
    double cells; /* per wavelength; 0 if the tolerance cannot be met */
    double steps;
    double ratio;
    double error; /* in L2, relative to the wave, with what the projection loses */
} dgw_arrival;

/* The stable choice with the fewest cells times steps. */
dgw_status dgw_cheapest_arrival(dgw_meshes *meshes, const dgw_factored_r *r, bool a_stable,
                                const dgw_journey *journey, dgw_arrival *arrival, dgw_error *error);

#endif
