
# One panel or four, for the deviations of the means and of the errors.
array SYMBOL[4] = ["Δ{/:Italic r}", "Δ{/:Italic v}", "Δσ_{/:Italic r}", "Δσ_{/:Italic v}"]
array WORD[4] = ["dr", "dv", "dsigma_r", "dsigma_v"]
array MEANING[4] = ["mean position", "mean velocity", "position error", "velocity error"]
FOUR = LAST_PANEL > FIRST_PANEL

# The layout has room for a key of two rows. Each further one lowers the panels.
KEY_ROWS = int(ceil(METHOD_COUNT / (FOUR ? 6.0 : 4.0)))
KEY_EXTRA = KEY_ROWS > 2 ? KEY_ROWS - 2 : 0

set logscale y
set format y POWERS
set xrange [LEFT:RIGHT]
if (!TEXT) {
    set lmargin 9
    set key at screen 0.53, screen (FOUR ? 0.94 : 0.915) - CAPTION_DROP center top vertical maxrows 2 + KEY_EXTRA samplen 1.5 reverse Left
    set grid ytics linetype 1 linecolor rgb 0xe6e6e6 linewidth 0.6
}
if (FOUR && TEXT) { set multiplot layout 2, 2 margins char 8, char 2, char 3, char 3 spacing char 9, char 4 }
if (FOUR && !TEXT) { set multiplot layout 2, 2 margins 0.085, 0.975, 0.08, 0.865 - CAPTION_DROP - 0.021 * KEY_EXTRA spacing 0.09, 0.085 }
if (!FOUR) { set tmargin (TEXT ? 2 : 6.5 + CAPTION_EXTRA + KEY_EXTRA) }

# Readies panel q. Only the first has the key, and only the lowest have X_LABEL.
BEGIN_PANEL = '\
    set yrange [LOW[q]:HIGH[q]]; \
    set xlabel (FOUR && q <= 2 ? "" : X_LABEL); \
    set ylabel (TEXT ? "" : (ASCII ? WORD[q] : SYMBOL[q]) . " (%)"); \
    set label 2 (TEXT ? WORD[q] . ": " . MEANING[q] . " (%)" : (FOUR ? "(" . "abcd"[q:q] . ") " : "") . MEANING[q]) \
        at graph 0, 1 left offset 0, (TEXT ? 1 : 0.7) front; \
    set label 3 (EMPTY[q] > 0 ? "nothing to show" : "") at graph 0.5, 0.5 center'
END_PANEL = 'unset key; unset label 1'
