#include "analysis/step/wave_error.h"

#include "analysis/step/true_digits.h"
#include "core/numbers/complex_parts.h"

#include <math.h>

/* exp(x + iy) - 1 */
static double complex exp_less_one(double x, double y)
{
    return dgw_complex(expm1(x) * cos(y) - 2 * sin(y / 2) * sin(y / 2), exp(x) * sin(y));
}

dgw_wave_error dgw_wave_error_of(const dgw_stencil *stencil, const dgw_spectrum *spectrum,
                                 const dgw_factored_r *r, double courant, double time)
{
    int n = spectrum->size;
    dgw_wave_error result = {.steps = fmax(1, ceil(time / courant * (1 - 1e-14)))};
    double elapsed = result.steps * courant;
    double complex miss[DGW_MAX_MODES] = {0};
    for (int l = 0; l < n; l++) {
        const dgw_mode *mode = &spectrum->mode[l];
        dgw_frequency f =
            dgw_frequency_of(r, mode, spectrum->wavenumber, courant, DGW_PHASE_CONTINUOUS);
        if (l == 0) {
            result.amplitude = -expm1(f.omega_im * time);
            result.phase = f.dispersion_error * time;
        }
        double complex change = exp_less_one(f.omega_im * elapsed, -f.dispersion_error * elapsed);
        for (int i = 0; i < n && mode->amplitude != 0; i++) {
            miss[i] += mode->amplitude * change * spectrum->vectors[i + l * n];
        }
    }
    double total =
        sqrt(dgw_mass_norm2(stencil, miss) / dgw_mass_norm2(stencil, spectrum->wave.moments));
    result.total = isfinite(total) ? total : INFINITY; /* an unstable mode overflowed */
    return result;
}
