
# One panel or four, for the deviations of the means and of the errors.
array SYMBOL[4] = ["Δ{/:Italic r}", "Δ{/:Italic v}", "Δσ_{/:Italic r}", "Δσ_{/:Italic v}"]
array WORD[4] = ["dr", "dv", "dsigma_r", "dsigma_v"]
array MEANING[4] = ["mean position", "mean velocity", "position error", "velocity error"]
FOUR = LAST_PANEL > FIRST_PANEL

set logscale y
set format y POWERS
set xrange [LEFT:RIGHT]
if (!TEXT) {
    set lmargin 9
    set key at screen 0.53, screen (FOUR ? 0.94 : 0.915) center top horizontal maxcols 7 samplen 1.5 reverse Left
    set grid ytics linetype 1 linecolor rgb 0xe6e6e6 linewidth 0.6
}
if (FOUR && TEXT) { set multiplot layout 2, 2 margins char 8, char 2, char 3, char 3 spacing char 9, char 4 }
if (FOUR && !TEXT) { set multiplot layout 2, 2 margins 0.085, 0.975, 0.08, 0.865 spacing 0.09, 0.085 }
if (!FOUR) { set tmargin (TEXT ? 2 : 6.5) }

# Readies panel q. Only the first has the key, and only the lowest have X_LABEL.
BEGIN_PANEL = '\
    set yrange [LOW[q]:HIGH[q]]; \
    set xlabel (FOUR && q <= 2 ? "" : X_LABEL); \
    set ylabel (TEXT ? "" : SYMBOL[q] . " (%)"); \
    set label 2 (TEXT ? WORD[q] . ": " . MEANING[q] . " (%)" : "(" . "abcd"[q:q] . ") " . MEANING[q]) \
        at graph 0, 1 left offset 0, (TEXT ? 1 : 0.7) front; \
    set label 3 (EMPTY[q] > 0 ? "nothing to show" : "") at graph 0.5, 0.5 center'
END_PANEL = 'unset key; unset label 1'
