#include "cli/command.h"

const cli_option cli_method_option = {
    "method", "NAME|FILE",
    "A catalogue name, a tableau file, or - for stdin; NAME:gamma=X fixes a parameter. Repeat it "
    "to compare. [dirk22]",
    true, true};
const cli_option cli_set_option = {"set", "NAME=VALUE",
                                   "Fix a parameter of the tableau. May be repeated.", true, true};
const cli_option cli_gamma_option = {
    "gamma", "GRID", "The family's free parameter. [its own value; L-stable for dirk22 and dirk33]",
    false, false};
const cli_option cli_degree_option = {
    "degree", "P", "DG degree, 0 to 20; a list such as 1,2,3 compares. [the method's order - 1]",
    false, false};
const cli_option cli_flux_option = {"flux", "B", "From 1, upwind, to 0, central. [1]", false,
                                    false};
const cli_option cli_ratio_option = {
    "ratio", "GRID", "The time step as r = (2p+1) C. [15, or 1 for an explicit method]", false,
    false};
const cli_option cli_courant_option = {
    "courant", "GRID", "The time step as C = a dt/h, in place of --ratio.", false, false};
const cli_option cli_wavenumber_option = {"wavenumber", "GRID", "K = kh. [0:pi:201]", false, false};
const cli_option cli_phase_option = {
    "phase", "continuous|paper",
    "Follow arg(lambda) from dt = 0, or fold it into (-pi/2, pi/2). [continuous]", false, false};
const cli_option cli_norm_option = {"norm", "euclidean|l2",
                                    "Scale eigenvectors by their Legendre coefficients, or in L2, "
                                    "which does not depend on the basis. [euclidean]",
                                    false, false};
const cli_option cli_threads_option = {"threads", "N", "Results do not depend on it. [all cores]",
                                       false, false};
const cli_option cli_format_option = {"format", "table|csv|json|npy",
                                      "[by extension; else table on a terminal and csv elsewhere]",
                                      true, false};
const cli_option cli_output_option = {"output", "FILE", "Write the result here. [stdout]", true,
                                      false};
const cli_option cli_plot_option = {
    "plot", "FILE", "Also draw a .pdf, .svg or .png; - draws in the terminal.", true, false};
const cli_option cli_keep_option = {
    "keep", NULL, "Leave the figure's gnuplot script and data beside it, to restyle.", true, false};
const cli_option cli_title_option = {"title", "TEXT", "A title for the figure.", true, false};
const cli_option cli_log_option = {"log", "x|y|xy", "Logarithmic axes; y shows magnitudes.", true,
                                   false};
