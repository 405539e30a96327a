/* Figures: a grid of panels that hold series of points. Saving one writes a CSV file of its points
 * and a gnuplot script in the shared style, and runs gnuplot on them.
 *
 * Everything handed in is copied. A failed allocation is remembered and reported on saving.
 * Titles and legend entries are plain text, with Unicode for symbols, and may come from users.
 * Axis labels are gnuplot enhanced text, as in "M_{diss}", unless `plain_labels` is set. */
#ifndef CLI_FIGURE_H
#define CLI_FIGURE_H

#include "cli/command.h"

typedef struct cli_figure cli_figure;

typedef struct {
    const char *label;
    bool log;   /* points at or below 0 are left out */
    double min; /* equal to max: fit the data */
    double max;
    bool pi_ticks; /* ticks at fractions of pi, if the range suits them */
} cli_axis;

typedef enum {
    CLI_LEGEND_SHARED, /* one legend below the figure, each distinct entry once */
    CLI_LEGEND_OWN,    /* above this panel's frame, for entries that differ between panels */
    CLI_LEGEND_NONE
} cli_legend;

typedef struct {
    const char *title;
    cli_axis x;
    cli_axis y; /* when only x has a range, y fits the points within it: a zoom */
    cli_axis z; /* the colour bar of a map or of coloured dots; shown if it has a label */
    bool plain_labels;
    bool equal_scales; /* for the complex plane */
    cli_legend legend;
} cli_panel;

typedef enum {
    CLI_LINE,
    CLI_LINE_MARKERS,
    CLI_MARKERS,
    CLI_DOTS,      /* small, for clouds of points; coloured by z if there is one */
    CLI_REFERENCE, /* the exact answer: thin and black, drawn on top */
    CLI_GUIDE,     /* slopes and thresholds: grey and dashed */
    CLI_ALERT,     /* red crosses, for unstable or worst points */
    CLI_BEST,      /* black rings */
    CLI_TAG,       /* a marker with the label beside it, not in the legend */
    CLI_MAP,       /* z as colour on a grid */
    CLI_REGION     /* a map that is grey where z > 0 and white elsewhere, with its outline */
} cli_mark;

typedef struct {
    cli_mark mark;
    const char *label; /* NULL: no legend entry */
    int style;         /* 0, 1, 2 ...: colour, dashes and marker go together */
    const double *x;   /* a NaN or infinite point breaks the line */
    const double *y;
    const double *z;
    size_t count;
    size_t stride;     /* between points in x, y and z; 0 means 1 */
    size_t row_length; /* MAP and REGION: points in a row of the grid, along which x varies */
} cli_series;

dgw_status cli_figure_new(cli_figure **figure, dgw_error *error);
void cli_figure_free(cli_figure *figure);

/* Panels to a row; by default up to 3 side by side, and 2 for 4 panels. */
void cli_figure_columns(cli_figure *figure, int columns);
void cli_figure_title(cli_figure *figure, const char *title);
/* What follows NAME in the name of the kept data file; ".plot.csv" unless set. Not copied. */
void cli_figure_data_suffix(cli_figure *figure, const char *suffix);
/* Starts the next panel; series go to the latest one. */
void cli_figure_panel(cli_figure *figure, const cli_panel *panel);
void cli_figure_series(cli_figure *figure, const cli_series *series);

/* PDF, SVG or PNG by the extension, or "-" for the terminal. With `keep`, or when gnuplot is
 * missing, NAME.gp and its data NAME.plot.csv stay beside the figure. */
dgw_status cli_figure_save(const cli_figure *figure, const char *path, bool keep, dgw_error *error);

/* Saves as --plot, --keep and --title ask. Check first, so that a bad name costs no work. */
dgw_status cli_figure_check(const cli_context *context, dgw_error *error);
dgw_status cli_figure_finish(const cli_context *context, cli_figure *figure, dgw_error *error);

/* Whether the path ends in .pdf, .svg or .png. */
bool cli_is_figure_name(const char *path);

/* Whether --log names this axis, 'x' or 'y'. */
bool cli_log_axis(const cli_context *context, char axis);

#endif
