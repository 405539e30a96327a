set encoding utf8
set datafile separator comma
face(size) = sprintf("%s,%g", typeface, size*points)
scale = points/9.0
if (format eq "pdf") {
    set terminal pdfcairo enhanced size width in, height in font face(1) fontscale 0.75 linewidth 1.6*scale pointscale 0.85*scale dashlength 2*scale rounded
}
if (format eq "eps") {
    set terminal epscairo enhanced size width in, height in font face(1) fontscale 0.75 linewidth 2.8*scale pointscale 0.85*scale dashlength 2*scale rounded
}
if (format eq "png") {
    dots = dpi/200.0
    set terminal pngcairo enhanced size dpi*width, dpi*height font face(1) fontscale 2.083*dots linewidth 2.4*scale*dots pointscale 2.7*scale*dots dashlength 2.6*scale*dots rounded
}
if (format eq "svg") {
    set terminal svg enhanced size 96*width, 96*height font face(1) fontscale 1.333 linewidth 1.2*scale background "white" rounded
    set pointsize 0.9*scale
}
set border linewidth 0.6
set tics scale 0.6 front
grid = 100
set style line grid linecolor rgb "#E4E4E4" linewidth 0.5
