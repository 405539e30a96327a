# Panels are placed on the page in inches. dgwave names the data file as the first argument;
# run by hand, the script finds it, and puts the figure, beside itself.
if (exists("ARG1") && ARG1 ne "") {
    data = ARG1
} else {
    stem = (ARG0[1:1] eq "/" ? "" : "./") . ARG0[1:strlen(ARG0) - 3]
    data = stem . data_suffix
    set output stem . "." . format
}
margins(x, y, w, h) = sprintf("set lmargin at screen %f; set rmargin at screen %f; ", x/width, (x + w)/width) \
    . sprintf("set bmargin at screen %f; set tmargin at screen %f; ", y/height, (y + h)/height)
frame(x, y, w, h) = margins(x, y, w, h) . "unset label; unset key; unset colorbox; set border 15; " \
    . "set xtics scale 0.6 offset 0, 0.3; set ytics scale 0.6 offset 0.5, 0; set grid back linestyle 100"
colour_bar(x, y, h) = sprintf("set colorbox user origin screen %f, %f size screen %f, %f; ", \
    (x + 0.07)/width, y/height, 0.12/width, h/height) . "set cbtics offset -0.6, 0; unset grid; set tics front"
bare_canvas = margins(0, 0, width, height) . "unset label; unset border; unset tics; unset grid; " \
    . "unset logscale; unset colorbox; set xrange [0:1]; set yrange [0:1]; set key on left center noenhanced Left reverse samplen 3"
set multiplot
