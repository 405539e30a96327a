/* The inside of a figure, shared by the files that build, lay out and draw it. */
#ifndef CLI_PLOT_MODEL_H
#define CLI_PLOT_MODEL_H

#include "cli/figure.h"
#include "support/text.h"

typedef struct {
    double x;
    double y;
    double z; /* REGION: the strip at y runs from x to z */
} plot_point;

/* A mark beyond those that callers ask for. */
#define PLOT_OUTLINE ((cli_mark)(CLI_REGION + 1))

typedef struct {
    size_t panel;
    cli_mark mark;
    const char *label;
    int style;
    bool has_z;
    size_t first; /* among the figure's points */
    size_t count;
    double strip; /* REGION: the height of a strip */
    bool has_box; /* MAP, REGION: the axes span `box` */
    plot_point box[2];
} plot_series;

struct cli_figure {
    const char *title;
    const char *data_suffix;
    int columns;
    bool failed;
    /* Growing arrays of cli_panel, plot_series, plot_point and the char * that the others use. */
    dgw_buffer panels;
    dgw_buffer series;
    dgw_buffer points;
    dgw_buffer texts;
};

#define PLOT_COUNT(buffer, type) ((buffer).length / sizeof(type))
#define PLOT_ITEMS(buffer, type) ((type *)(void *)(buffer).data)

void plot_begin_series(cli_figure *figure, cli_mark mark, const cli_series *from);
void plot_add_point(cli_figure *figure, double x, double y, double z);
plot_series *plot_last_series(const cli_figure *figure);
bool plot_panel_has(const cli_figure *figure, size_t panel, cli_mark mark);

/* Grids become evenly spaced pixels, or strips and an outline. */
void plot_add_map(cli_figure *figure, const cli_series *grid);
void plot_add_region(cli_figure *figure, const cli_series *grid);

/* The range and ticks of an axis, where `which` is 'x', 'y' or 'z'. */
typedef struct {
    double min;
    double max;
    bool log;
    bool flat; /* a log axis drawn as a linear axis of log10, which gnuplot's images need */
    bool pi_ticks;
    double step; /* between ticks; in decades on a log axis */
} plot_scale;

plot_scale plot_scale_of(const cli_figure *figure, size_t panel, char which);
/* Characters in the widest tick label. */
size_t plot_scale_label_width(const plot_scale *scale);
/* `axis` is gnuplot's name for it: "x", "y" or "cb". */
void plot_scale_script(const plot_scale *scale, const char *axis, bool terminal,
                       dgw_buffer *script);

/* A gnuplot string in which every character that could mean something is an octal escape. */
void plot_add_quoted(dgw_buffer *script, const char *text);
/* The `with` part of a plot command. */
void plot_add_look(dgw_buffer *script, const plot_series *series);

typedef struct {
    double left; /* in inches, from the bottom left corner */
    double bottom;
    double width;
    double height;
} plot_box;

/* The entries of one panel's own legend, or of the shared one for PLOT_SHARED. */
#define PLOT_SHARED ((size_t)-1)
double plot_legend_height(const cli_figure *figure, size_t panel, double width);
void plot_legend_script(const cli_figure *figure, size_t panel, plot_box box, dgw_buffer *script);

/* The labels of CLI_TAG series, each where it covers least. */
void plot_tags_script(const cli_figure *figure, size_t panel, const plot_scale *scales,
                      plot_box frame, dgw_buffer *script);

/* `format` is "pdf", "svg", "png" or "dumb". */
void plot_write_script(const cli_figure *figure, const char *format, dgw_buffer *script);
void plot_write_data(const cli_figure *figure, dgw_buffer *data);

/* Runs gnuplot, and gives what it drew. Sets *missing if there is no gnuplot. */
dgw_status plot_run_gnuplot(const dgw_buffer *script, const dgw_buffer *data, dgw_buffer *image,
                            bool *missing, dgw_error *error);

#endif
