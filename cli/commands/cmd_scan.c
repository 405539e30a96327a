#include "cli/draw/draw_scan.h"
#include "dgwave/analysis.h"

static const cli_option reduce = {.name = "reduce",
                                  .help = "Average over K: one row for each gamma and r."};
static const cli_option map = {
    .name = "map",
    .help = "Draw maps over two of the grids. [when there are more than 8 curves to a method]",
    .local = true};
static const cli_option vector = {.name = "vector",
                                  .value = "avx512|avx2|portable|scalar",
                                  .help = "The vector instructions to use. [the fastest here]"};

static dgw_status run(cli_context *context, dgw_error *error)
{
    if (cli_value(context, "map") && !cli_value(context, "plot")) {
        return DGW_REFUSE(error, "--map is for a figure; add --plot FILE");
    }
    return cli_run_job(context, &(cli_job){.compute = dgw_scan, .draw = cli_draw_scan}, error);
}

const cli_command cli_scan_command = {
    .name = "scan",
    .rank = 10,
    .summary = "dissipation and dispersion over wavenumbers, gammas and time steps",
    .description =
        "Measures how a scheme damps and delays the wave exp(iKx/h). m_diss is the mean of "
        "Im(Omega) over the modes, weighted by their energy: negative is damping. m_disp is the "
        "same mean of |Re(Omega) - K|. The scheme is stable where spectral_radius is at most 1.\n\n"
        "Columns: K gamma r m_diss m_disp spectral_radius.\nWith --reduce: gamma r mean_abs_diss "
        "mean_disp spectral_radius.",
    .examples =
        (const char *const[]){
            "dgwave scan --method dirk33 --ratio 15 --wavenumber 0.1,0.5,1",
            "dgwave scan --method dirk33 --method dirk43 --plot errors.png -o errors.csv",
            "dgwave scan --gamma 0.25:0.95:71 --plot map.pdf -o map.npy",
            "dgwave scan --reduce --gamma 0.25:0.5:6 --ratio 5,15 --wavenumber 0:0.5:50",
            "dgwave scan --method rk4 --degree 1,2,3 --wavenumber log:1e-3:1:50 --log xy --plot -",
            NULL},
    .options = (const cli_option *const[]){CLI_METHOD_OPTIONS, CLI_SPACE_OPTIONS, CLI_STEP_OPTIONS,
                                           &cli_wavenumber_option, &cli_phase_option,
                                           &cli_norm_option, &reduce, &cli_threads_option, &vector,
                                           CLI_OUTPUT_OPTIONS, CLI_PLOT_OPTIONS, &map, NULL},
    .run = run,
};
