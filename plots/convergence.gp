
# Monte Carlo's deviation from the reference against its samples, with a line for each seed.
X_LABEL = ASCII ? "samples N" : "Samples {/:Italic N}"
set logscale x
set format x POWERS
set samples (TEXT ? 60 : 9)
level(q, m) = LEVEL[(q - 1) * METHOD_COUNT + m]
SEEDS = sprintf("%d seeds", SEED_COUNT)
if (TEXT) { set label 1 "o " . SEEDS . "  . 1/sqrt(N)" . LEGEND }

do for [q = FIRST_PANEL:LAST_PANEL] {
    eval BEGIN_PANEL
    if (TEXT) {
        plot NOISE[q] / sqrt(x) with points pointtype "." linecolor rgb INK, \
            for [m = 1:METHOD_COUNT] level(q, m) with points linestyle m, \
            $sampled index q - 1 using 1:2 with points pointtype "o" linecolor rgb INK
    } else {
        plot $sampled index q - 1 using 1:2 with linespoints pointtype 6 pointsize 0.55 linewidth 0.7 linecolor rgb 0x8c8c8c title SEEDS, \
            NOISE[q] / sqrt(x) with lines dashtype 2 linewidth 1.6 linecolor rgb INK title (ASCII ? "1/sqrt(N)" : "∝ {/:Italic N}^{ −1/2}"), \
            for [m = 1:METHOD_COUNT] level(q, m) with linespoints linestyle m title METHOD[m]
    }
    eval END_PANEL
}
if (FOUR) { unset multiplot }
