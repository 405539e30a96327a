#include "cli/results.h"

const cli_command cli_resolve_command = {
    .name = "resolve",
    .rank = 60,
    .summary = "the points per wavelength that a tolerance needs",
    .description =
        "Finds the largest K whose wave, like every longer one, is still within the tolerance "
        "after the distance. A cell counts as p+1 points. total_error is the relative L2 error of "
        "all modes together after the whole number of steps that covers the distance. "
        "k_one_percent is the 1% rule, which depends on the space scheme alone.\n\n"
        "Columns: gamma r k_max points_per_wavelength cells_per_wavelength amplitude_error "
        "phase_error total_error steps group_velocity k_all_modes k_one_percent stable.\n"
        "With --wavenumber: K gamma r points_per_wavelength amplitude_error phase_error "
        "total_error steps group_velocity resolved.",
    .examples =
        (const char *const[]){
            "dgwave resolve --method dirk33 --ratio 5 --tolerance 1e-3 --distance 100",
            "dgwave resolve --method rk4 --degree 5 --courant 0.05 --criterion one-percent",
            "dgwave resolve --method dirk43 --wavenumber 0.1,0.2 --steps 500",
            "dgwave resolve --method dirk22 --method dirk33 --plot resolution.png", NULL},
    .run = cli_run,
};
