
# A star's samples: histograms on the diagonal, and pairs of axes below it. Each analytic method
# adds its Gaussian, or its 2 sigma ellipse about its mean.
TRIANGLE = AXIS_COUNT > 2
SETS = METHOD_COUNT + 1
GREY = TEXT ? INK : SAMPLE_COUNT > 2000 ? 0xb0b0b0 : 0x707070
DOT = SAMPLE_COUNT > 2000 ? (TRIANGLE ? 0.1 : 0.17) : 0.3
SIGMA = ASCII ? " sigma" : "σ"
label(i) = (ASCII ? PLAIN_NAME[i] : NAME[i]) . (TRIANGLE && !TEXT && strlen(PLAIN_NAME[i]) > 2 ? "\n" : " ") \
    . (ASCII ? PLAIN_UNIT[i] : UNIT[i])
digits(i) = sprintf("%%.%df", int(DECIMALS[i]))
outlines(i, j) = ((j - 1) * (j - 2) / 2 + i - 1) * SETS

# Ticks keep off a panel's ends, where their labels would meet its neighbour's.
first_tick(i) = TICK[i] * ceil((0.95 * LOW[i] + 0.05 * HIGH[i]) / TICK[i])
last_tick(i) = 0.05 * LOW[i] + 0.95 * HIGH[i]

# Methods that agree lie on one another, so each later one lets those below it show.
if (!TEXT) {
    set dashtype 2 (5, 5)
    set dashtype 3 (1.5, 5)
    set dashtype 4 (8, 4, 1.5, 4)
    do for [m = 1:METHOD_COUNT] { set style line m linewidth 1.7 dashtype m }
}
set style line 101 linecolor rgb INK linewidth 0.9
set style arrow 1 nohead front linecolor rgb 0x606060 linewidth 0.6

HISTOGRAM = '\
    set yrange [0:1.1 * PEAK[i] + 1e-30]; unset arrow 2; unset ytics; unset label 3; \
    set ylabel (TRIANGLE || TEXT ? "" : "Probability density"); '
PROJECTION = '\
    set yrange [LOW[j]:HIGH[j]]; set ytics first_tick(j), TICK[j], last_tick(j); \
    set format y (i == 1 ? digits(j) : ""); '
if (TEXT) {
    set label 1 (AXIS_COUNT == 1 ? "Filled: " . SAMPLES : ". " . SAMPLES . "  : contours") . LEGEND
    HISTOGRAM = HISTOGRAM . '\
    plot $marginals index (i - 1) * SETS using 1:2 with filledcurves y = 0 fillstyle pattern 1 linecolor rgb INK, \
        for [m = 1:METHOD_COUNT] $marginals index (i - 1) * SETS + m using 1:2 with points linestyle m'
    PROJECTION = PROJECTION . '\
    set label 3 (i == 1 ? label(j) : "") at graph 0, 1 offset 0, 1 front; \
    plot $points every ::0::999 using i:j with points pointtype "." linecolor rgb GREY, \
        $outlines index outlines(i, j) using 1:2 with points pointtype ":" linecolor rgb INK, \
        for [m = 1:METHOD_COUNT] $outlines index outlines(i, j) + m every 3 using 1:2 with points linestyle m'
} else {
    HISTOGRAM = HISTOGRAM . '\
    plot $marginals index (i - 1) * SETS using 1:2 with filledcurves y = 0 fillcolor rgb 0xe2e2e2 title SAMPLES . " samples", \
        $marginals index (i - 1) * SETS using 1:2 with lines linestyle 101 notitle, \
        keyentry with lines linecolor rgb 0x606060 linewidth 0.6 title "sample mean", \
        for [m = 1:METHOD_COUNT] $marginals index (i - 1) * SETS + m using 1:2 with lines linestyle m title METHOD[m]'
    PROJECTION = PROJECTION . '\
    set label 3 (i == 1 ? label(j) : "") at graph 0, 0.5 center rotate offset (TRIANGLE ? -9.5 : -8.5), 0; \
    set arrow 2 from graph 0, first MEAN[j] to graph 1, first MEAN[j] arrowstyle 1; \
    plot $points using i:j with points pointtype (ASCII ? 0 : 5) pointsize DOT linewidth 0.1 linecolor rgb GREY notitle, \
        $outlines index outlines(i, j) using 1:2 with lines linestyle 101 notitle, \
        for [m = 1:METHOD_COUNT] $outlines index outlines(i, j) + m using 1:2 with lines linestyle m linewidth (TRIANGLE ? 1.2 : 1.7) notitle, \
        for [m = 1:METHOD_COUNT] $outlines index outlines(i, j) + m using 3:4 with points linestyle m pointsize (TRIANGLE ? 0.45 : 0.7) notitle, \
        keyentry with points pointtype 7 pointsize 0.35 linecolor rgb GREY title SAMPLES . " samples", \
        keyentry with lines linestyle 101 title "0.5, 1, 1.5, 2" . SIGMA, \
        keyentry with lines linecolor rgb 0x606060 linewidth 0.6 title "sample mean", \
        for [m = 1:METHOD_COUNT] keyentry with linespoints linestyle m title METHOD[m] . ", 2" . SIGMA'
}
PANEL = '\
    set xrange [LOW[i]:HIGH[i]]; set xtics first_tick(i), TICK[i], last_tick(i); \
    set format x (j == AXIS_COUNT ? digits(i) : ""); \
    set label 2 (j == AXIS_COUNT ? label(i) : "") at graph 0.5, 0 center offset 0, (TEXT ? -2 : TRIANGLE ? -3.1 : -2.4); \
    if (!TEXT) { set arrow 1 from first MEAN[i], graph 0 to first MEAN[i], graph 1 arrowstyle 1 }; '

if (!TRIANGLE) {
    if (!TEXT) { set key at screen 0.53, screen 0.925 - CAPTION_DROP center top horizontal samplen 3 reverse Left }
    set margins (AXIS_COUNT == 1 ? 5 : 11), 3, (TEXT ? 3 : 3.8), (TEXT ? 2 : 5.5 + CAPTION_EXTRA + (METHOD_COUNT > 3))
    i = 1
    j = AXIS_COUNT
    eval PANEL
    eval (i == j ? HISTOGRAM : PROJECTION)
} else {
    EDGE = TEXT ? 0.1 : 1.1 * INCH
    SIDE = ((TEXT ? 0.97 : 0.99) - EDGE) / AXIS_COUNT
    GAP = TEXT ? 0.03 : 0.06 * INCH
    if (!TEXT) {
        set label 1 at screen 0.985, screen 0.985 right offset 0, -0.5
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
            if (i == 1 && j == 2 && !TEXT) { set key at screen 0.985, screen 0.985 - 0.6 * INCH - CAPTION_DROP right top samplen 4 spacing 1.1 reverse Left }
            eval PANEL
            eval (i == j ? HISTOGRAM : PROJECTION)
            unset label 1
        }
    }
    unset multiplot
}
