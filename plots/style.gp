# The look of every figure. Set `format` (pdf, svg, png) and `width`, `height` (inches) first.
set encoding utf8
set datafile separator comma
typeface = "DejaVu Sans,9"
if (format eq "pdf") {
    set terminal pdfcairo enhanced size width in, height in font typeface fontscale 0.75 linewidth 1.6 pointscale 0.85 dashlength 1.0 rounded
}
if (format eq "png") {
    set terminal pngcairo enhanced size 200*width, 200*height font typeface fontscale 2.083 linewidth 2.4 pointscale 2.7 dashlength 3.2 rounded
}
if (format eq "svg") {
    set terminal svg enhanced size 96*width, 96*height font typeface fontscale 1.333 linewidth 1.2 background "white" rounded
    set pointsize 0.9
}

# Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes and markers vary
# with them, so that a print in grey still reads.
colour(n) = word("#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #555555", n % 7 + 1)
style(n) = n % 35 + 1
set dashtype 2 (6, 4)
set dashtype 3 (9, 4, 1, 4)
set dashtype 4 (1, 3)
set dashtype 5 (12, 5)
do for [n = 0:34] {
    set style line style(n) linecolor rgb colour(n) linewidth 1.4 dashtype n % 5 + 1 \
        pointtype int(word("6 4 8 12 10", n % 5 + 1)) pointsize 0.7
}
dots = "points pointtype 7 pointsize 0.22"
reference = "lines linecolor rgb 'black' linewidth 0.7"
guide = "lines linecolor rgb '#777777' linewidth 0.8 dashtype 2"
alert = "points pointtype 2 pointsize 0.6 linewidth 1.3 linecolor rgb '#E4002B'"
best = "points pointtype 6 pointsize 0.7 linewidth 1.1 linecolor rgb 'black'"
region = "boxxyerror linecolor rgb '#DCDCDC' linewidth 0.5 fillstyle solid 1 border"
outline = "lines linecolor rgb '#666666' linewidth 0.6"
tag = "noenhanced font ',7' center front"
heading = "noenhanced font ',11'"

# Light to dark, so that black and red markers show on it and it prints in grey.
map_colours = "set palette defined (0 '#FFFFE0', 1 '#D5EEB8', 2 '#8FD2BC', 3 '#4FB0C6', 4 '#3585BD', 5 '#3F5FA8')"
# Dots lie on white, so they start darker.
dot_colours = "set palette defined (0 '#E69F00', 1 '#009E73', 2 '#0072B2', 3 '#2A1A5E')"
set border linewidth 0.6
set tics scale 0.6 front
set style line 100 linecolor rgb "#E4E4E4" linewidth 0.5
set key noenhanced Left reverse samplen 3
