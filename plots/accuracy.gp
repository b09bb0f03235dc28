
# Each method's deviation from the reference, bin by bin: the mean, with bars from 16% to 84%.
X_LABEL = ASCII ? "parallax_error / parallax" : "σ_ϖ / ϖ"
set errorbars 0.6
set_of(q, m) = (q - 1) * METHOD_COUNT + m - 1

do for [q = FIRST_PANEL:LAST_PANEL] {
    eval BEGIN_PANEL
    if (TEXT) {
        plot for [m = 1:METHOD_COUNT] $deviations index set_of(q, m) using 1:2 with points linestyle m
    } else {
        do for [i = 1:|DOMINATED|] {
            if (q > 2 && DOMINATED[i] > 0) {
                set object i rectangle from EDGE[i], graph 0 to EDGE[i + 1], graph 1 behind fillcolor rgb 0xededed fillstyle solid noborder
                set label 4 "shaded: MC reference unsteady" at graph 1, 1 right offset 0, 0.7 font ",8" textcolor rgb 0x404040
            }
        }
        plot 1 with lines dashtype 2 linecolor rgb 0x808080 notitle, \
            for [m = 1:METHOD_COUNT] $deviations index set_of(q, m) using 1:2:3:4 with yerrorbars linestyle m linewidth 0.8 pointsize 0 notitle, \
            for [m = 1:METHOD_COUNT] $deviations index set_of(q, m) using 1:2 with linespoints linestyle m title METHOD[m]
    }
    eval END_PANEL
}
if (FOUR) { unset multiplot }
