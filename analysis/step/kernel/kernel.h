/* M_diss, M_disp and the spectral radius of many waves at once. */
#ifndef DGW_ANALYSIS_KERNEL_H
#define DGW_ANALYSIS_KERNEL_H

#include "analysis/time/log_amplification.h"
#include "dgwave/options.h"

/* A kernel may read up to the next multiple of DGW_LANE_BATCH. */
enum { DGW_LANES = 128, DGW_LANE_BATCH = 32 };

/* Up to DGW_LANES spectra side by side. Start with count = 0. */
typedef struct {
    double wavenumber[DGW_LANES];
    double courant[DGW_LANES];
    double per_courant[DGW_LANES];
    double lag[DGW_LANES]; /* of mode 0 */
    struct {
        double re[DGW_LANES];
        double im[DGW_LANES];
        double weight[DGW_LANES]; /* energy / number of modes */
    } mode[DGW_MAX_MODES];
    int modes;
    int count;
    char padding[56]; /* to a whole number of cache lines */
} dgw_waves;

/* The lane's Courant number is `courant` times the kernel's `courant_factor`. */
void dgw_waves_add(dgw_waves *waves, double wavenumber, const dgw_mode *modes, int mode_count,
                   double courant);

typedef struct {
    double diss[DGW_LANES];
    double disp[DGW_LANES];
    double radius2[DGW_LANES]; /* the square of the spectral radius */
    double sum_abs_diss;
    double sum_disp;
    double max_radius;
} dgw_measures;

typedef void dgw_kernel_function(const dgw_factored_r *r, const dgw_waves *waves,
                                 double courant_factor, dgw_phase phase, dgw_measures *measures);

typedef struct {
    const char *name;
    dgw_kernel_function *measure;
} dgw_kernel;

/* The fastest that this processor runs. */
dgw_kernel dgw_kernel_best(void);
/* The one named by the option "vector", or else the best. */
dgw_status dgw_option_kernel(const dgw_options *options, dgw_kernel *kernel, dgw_error *error);

/* Redoes, one at a time, the lanes whose products overflowed in a vector kernel. */
void dgw_kernel_repair(const dgw_factored_r *r, const dgw_waves *waves, double courant_factor,
                       dgw_phase phase, dgw_measures *measures);

dgw_kernel_function dgw_kernel_scalar, dgw_kernel_portable, dgw_kernel_avx2, dgw_kernel_avx512;

#endif
