
# A star's samples: histograms on the diagonal, and pairs of axes below it. Each analytic method
# adds its Gaussian, or its 2 sigma ellipse about its mean.
TRIANGLE = AXIS_COUNT > 2
SETS = METHOD_COUNT + 1
GREY = TEXT ? INK : SAMPLE_COUNT > 2000 ? 0xb4b4b4 : 0x707070
DOT = SAMPLE_COUNT > 2000 ? (TRIANGLE ? 0.1 : 0.2) : 0.35
label(i) = TEXT ? PLAIN_NAME[i] . " " . PLAIN_UNIT[i] \
    : NAME[i] . (TRIANGLE && strlen(PLAIN_NAME[i]) > 2 ? "\n" : " ") . UNIT[i]
outlines(i, j) = ((j - 1) * (j - 2) / 2 + i - 1) * SETS
set format "%g"
set style line 101 linecolor rgb INK linewidth 1
set style arrow 1 nohead front linecolor rgb INK linewidth 0.7 dashtype (4, 4)

HISTOGRAM = '\
    set yrange [0:1.1 * PEAK[i] + 1e-30]; unset arrow 2; unset ytics; \
    set ylabel (TRIANGLE || TEXT ? "" : "Probability density"); '
PROJECTION = '\
    set yrange [LOW[j]:HIGH[j]]; set ytics TICK[j]; \
    set format y (i == 1 ? "%g" : ""); set ylabel (i == 1 && !TEXT ? label(j) : ""); '
if (TEXT) {
    HISTOGRAM = HISTOGRAM . '\
    plot $marginals index (i - 1) * SETS using 1:2 with lines linecolor rgb INK title SAMPLES, \
        for [m = 1:METHOD_COUNT] $marginals index (i - 1) * SETS + m every 3 using 1:2 with points linestyle m title METHOD[m]'
    PROJECTION = PROJECTION . '\
    set label 2 (i == 1 ? label(j) : "") at graph 0, 1 offset 1, 0 front; \
    plot $points every ::0::999 using i:j with points pointtype "." linecolor rgb GREY title SAMPLES, \
        $outlines index outlines(i, j) using 1:2 with points pointtype ":" linecolor rgb INK title "contours", \
        for [m = 1:METHOD_COUNT] $outlines index outlines(i, j) + m every 3 using 1:2 with points linestyle m title METHOD[m]; \
    unset label 2'
} else {
    HISTOGRAM = HISTOGRAM . '\
    plot $marginals index (i - 1) * SETS using 1:2 with filledcurves y = 0 fillcolor rgb 0xdedede title SAMPLES . " samples", \
        $marginals index (i - 1) * SETS using 1:2 with lines linestyle 101 notitle, \
        for [m = 1:METHOD_COUNT] $marginals index (i - 1) * SETS + m using 1:2 with lines linestyle m dashtype m title METHOD[m]'
    PROJECTION = PROJECTION . '\
    set arrow 2 from graph 0, first MEAN[j] to graph 1, first MEAN[j] arrowstyle 1; \
    plot $points using i:j with points pointtype 7 pointsize DOT linewidth 0.1 linecolor rgb GREY notitle, \
        $outlines index outlines(i, j) using 1:2 with lines linestyle 101 notitle, \
        for [m = 1:METHOD_COUNT] $outlines index outlines(i, j) + m using 1:2 with lines linestyle m dashtype m notitle, \
        for [m = 1:METHOD_COUNT] $outlines index outlines(i, j) + m using 3:4 with points linestyle m pointsize 0.6 notitle, \
        keyentry with points pointtype 7 pointsize 0.35 linecolor rgb GREY title SAMPLES . " samples", \
        keyentry with lines linestyle 101 title "0.5, 1, 1.5, 2σ", \
        keyentry with lines linestyle 101 linewidth 0.7 dashtype (4, 4) title "mean", \
        for [m = 1:METHOD_COUNT] keyentry with linespoints linestyle m dashtype m title METHOD[m] . ", 2σ"'
}
PANEL = '\
    set xrange [LOW[i]:HIGH[i]]; set xtics TICK[i]; \
    set format x (j == AXIS_COUNT ? "%g" : ""); set xlabel (j == AXIS_COUNT ? label(i) : ""); \
    if (!TEXT) { set arrow 1 from first MEAN[i], graph 0 to first MEAN[i], graph 1 arrowstyle 1 }; '

if (!TRIANGLE) {
    set key at screen 0.53, screen (TEXT ? 1 : 0.925) center top horizontal samplen (TEXT ? 1 : 3) reverse Left
    set tmargin (TEXT ? 2 : 5.5)
    i = 1
    j = AXIS_COUNT
    eval PANEL
    eval (i == j ? HISTOGRAM : PROJECTION)
} else {
    EDGE = TEXT ? 0.1 : 1.25 * INCH
    SIDE = (0.985 - EDGE) / AXIS_COUNT
    GAP = TEXT ? 0.02 : 0.06 * INCH
    if (!TEXT) {
        set label 1 at screen 0.985, screen 0.985 right offset 0, -0.5 font ",10"
        set xtics rotate by 45 right
        set tics font ",9"
    }
    set multiplot
    do for [j = 1:AXIS_COUNT] {
        do for [i = 1:j] {
            set lmargin at screen EDGE + (i - 1) * SIDE
            set rmargin at screen EDGE + i * SIDE - GAP
            set bmargin at screen EDGE + (AXIS_COUNT - j) * SIDE
            set tmargin at screen EDGE + (AXIS_COUNT - j + 1) * SIDE - GAP
            unset key
            if (i == 1 && j == 2) { set key at screen 0.985, screen (TEXT ? 0.985 : 0.985 - 0.95 * INCH) right top samplen 4 spacing 1.2 reverse Left }
            eval PANEL
            eval (i == j ? HISTOGRAM : PROJECTION)
            unset label 1
        }
    }
    unset multiplot
}
