#include "analysis/step/wave_error.h"

#include "core/numbers/complex_parts.h"

#include <math.h>
#include <stdlib.h>

/* exp(x + iy) - 1 */
static double complex exp_less_one(double x, double y)
{
    return dgw_complex(expm1(x) * cos(y) - 2 * sin(y / 2) * sin(y / 2), exp(x) * sin(y));
}

dgw_status dgw_wave_error_of(dgw_step *step, const dgw_spectrum *spectrum,
                             const dgw_integrator *integrator, double courant, double time,
                             dgw_wave_error *result, dgw_error *error)
{
    double complex *change = malloc(sizeof *change * spectrum->carried);
    if (!change) {
        return DGW_OUT_OF_MEMORY(error);
    }
    result->steps = fmax(1, ceil(time / courant * (1 - 1e-14)));
    double elapsed = result->steps * courant;
    for (int l = 0; l < spectrum->carried; l++) {
        const dgw_mode *mode = &spectrum->mode[l];
        dgw_frequency f =
            dgw_frequency_of(integrator, mode, spectrum->exponent, courant, DGW_PHASE_CONTINUOUS);
        if (l == 0) {
            result->amplitude = -expm1(f.dissipation_error * time);
            result->phase = f.dispersion_error * time;
        }
        change[l] = mode->amplitude == 0 ? 0
                                         : exp_less_one(f.dissipation_error * elapsed,
                                                        -f.dispersion_error * elapsed);
    }
    double norm2 = 0;
    double complex overlap = 0;
    dgw_status status = dgw_step_combine(step, 0, change, &norm2, &overlap, error);
    free(change);
    result->total =
        isfinite(norm2) ? sqrt(fabs(norm2)) : INFINITY; /* an unstable mode overflowed */
    return status;
}
