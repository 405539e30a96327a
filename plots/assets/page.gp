# Panels and text are placed on the page in inches. dgwave names the data file as the first
# argument; run by hand, the script finds it, and puts the figure, beside itself.
if (exists("ARG1") && ARG1 ne "") {
    data = ARG1
} else {
    stem = (ARG0[1:1] eq "/" ? "" : "./") . ARG0[1:strlen(ARG0) - 3]
    data = stem . data_suffix
    set output stem . image_suffix . "." . format
}
canvas(x, y, w, h) = sprintf("set lmargin at screen %f; set rmargin at screen %f; ", x/width, (x + w)/width) \
    . sprintf("set bmargin at screen %f; set tmargin at screen %f; ", y/height, (y + h)/height) \
    . "unset key; unset colorbox; unset object; unset arrow; unset logscale; unset border; unset tics; unset grid; "
frame(x, y, w, h) = canvas(x, y, w, h) . "set border 15 linewidth 0.6; set grid back linestyle grid; " \
    . "set xtics scale 0.6 offset 0, 0.3; set ytics scale 0.6 offset 0.5, 0"
colour_bar(x, y, w, h) = sprintf("set colorbox user origin screen %f, %f size screen %f, %f; ", \
    x/width, y/height, w/width, h/height) . "set cbtics scale 0.6 offset -0.6, 0; unset grid; set tics front"
set multiplot
