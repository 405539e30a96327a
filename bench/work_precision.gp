# Load plots/assets/style.gp first. The data holds an implicit and an explicit curve for each kappa.
colour(k) = word("#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #555555", k + 1)
set output "work_precision.png"
set logscale xy
set format xy "10^{%T}"
set xlabel "seconds"
set ylabel "L^1 error of the density"
set title "euler-wave at pressure 10^κ, degree 2"
set grid linestyle 100
set key outside right top
plot for [k = 0:6] "work_precision.csv" index 2*k using 2:1 with linespoints \
        linecolor rgb colour(k) dashtype 1 pointtype 7 pointsize 0.4 title sprintf("κ = %d", k), \
    for [k = 0:6] "" index 2*k + 1 using 2:1 with linespoints \
        linecolor rgb colour(k) dashtype (2, 2) pointtype 6 pointsize 0.7 notitle, \
    keyentry with linespoints linecolor "black" pointtype 7 pointsize 0.4 title "dirk33", \
    keyentry with linespoints linecolor "black" dashtype (2, 2) pointtype 6 pointsize 0.7 title "ssprk3"
