/* The scalar kernel, and the choice among the vector ones. */
#include "analysis/step/kernel/kernel.h"

#include "core/numbers/complex_parts.h"
#include "core/options/options.h"

#include <math.h>

void dgw_waves_add(dgw_waves *waves, double wavenumber, const dgw_mode *modes, int mode_count,
                   double courant)
{
    /* A lane that starts a batch also fills the rest of it, with no weight. */
    int first = waves->count++;
    int end = first + (first % DGW_LANE_BATCH ? 1 : DGW_LANE_BATCH);
    waves->modes = mode_count;
    for (int lane = first; lane < end; lane++) {
        waves->wavenumber[lane] = wavenumber;
        waves->courant[lane] = courant;
        waves->per_courant[lane] = 1 / courant;
        waves->lag[lane] = modes[0].lag;
        for (int l = 0; l < mode_count; l++) {
            waves->mode[l].re[lane] = creal(modes[l].eigenvalue);
            waves->mode[l].im[lane] = cimag(modes[l].eigenvalue);
            waves->mode[l].weight[lane] = lane == first ? modes[l].energy / mode_count : 0;
        }
    }
}

static void measure_lane(const dgw_factored_r *r, const dgw_waves *waves, int lane,
                         double courant_factor, dgw_phase phase, dgw_measures *measures)
{
    double k = waves->wavenumber[lane];
    double courant = waves->courant[lane] * courant_factor;
    double diss = 0;
    double disp = 0;
    double growth = -INFINITY;
    for (int l = 0; l < waves->modes; l++) {
        dgw_mode mode = {.eigenvalue =
                             dgw_complex(waves->mode[l].re[lane], waves->mode[l].im[lane]),
                         .lag = l == 0 ? waves->lag[lane] : waves->mode[l].im[lane] + k};
        dgw_frequency frequency = dgw_frequency_of(r, &mode, k, courant, phase);
        double weight = waves->mode[l].weight[lane];
        if (weight > 0) {
            diss += weight * frequency.omega_im;
            disp += weight * fabs(frequency.dispersion_error);
        }
        growth = fmax(growth, frequency.omega_im);
    }
    measures->diss[lane] = diss;
    measures->disp[lane] = disp;
    measures->radius2[lane] = exp(2 * growth * courant);
}

void dgw_kernel_repair(const dgw_factored_r *r, const dgw_waves *waves, double courant_factor,
                       dgw_phase phase, dgw_measures *measures)
{
    measures->sum_abs_diss = measures->sum_disp = measures->max_radius = 0;
    for (int lane = 0; lane < waves->count; lane++) {
        if (!isfinite(measures->diss[lane] + measures->disp[lane])) {
            measure_lane(r, waves, lane, courant_factor, phase, measures);
        }
        measures->sum_abs_diss += fabs(measures->diss[lane]);
        measures->sum_disp += measures->disp[lane];
        measures->max_radius = fmax(measures->max_radius, sqrt(measures->radius2[lane]));
    }
}

void dgw_kernel_scalar(const dgw_factored_r *r, const dgw_waves *waves, double courant_factor,
                       dgw_phase phase, dgw_measures *measures)
{
    for (int lane = 0; lane < waves->count; lane++) {
        measures->diss[lane] = measures->disp[lane] = NAN;
    }
    dgw_kernel_repair(r, waves, courant_factor, phase, measures);
}

static const char *const kernel_names[] = {"scalar", "portable", "avx2", "avx512", NULL};

/* In the order of their names; returns how many of them this processor runs. */
static int usable_kernels(dgw_kernel_function **functions)
{
    int count = 0;
    functions[count++] = dgw_kernel_scalar;
    functions[count++] = dgw_kernel_portable;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        functions[count++] = dgw_kernel_avx2;
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
            functions[count++] = dgw_kernel_avx512;
        }
    }
#endif
    return count;
}

dgw_kernel dgw_kernel_best(void)
{
    dgw_kernel_function *functions[DGW_COUNT(kernel_names)];
    int best = usable_kernels(functions) - 1;
    return (dgw_kernel){kernel_names[best], functions[best]};
}

dgw_status dgw_option_kernel(const dgw_options *options, dgw_kernel *kernel, dgw_error *error)
{
    dgw_kernel_function *functions[DGW_COUNT(kernel_names)];
    int count = usable_kernels(functions);
    int choice = count - 1;
    DGW_TRY(dgw_option_choice(options, "vector", kernel_names, &choice, error));
    if (choice >= count) {
        return DGW_REFUSE(error, "--vector: this processor has no %s", kernel_names[choice]);
    }
    *kernel = (dgw_kernel){kernel_names[choice], functions[choice]};
    return DGW_OK;
}
