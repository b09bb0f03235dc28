
# Absolute magnitude against colour, with the bright stars at the top.
set xrange [X[1]:X[2]]
set yrange [Y[2]:Y[1]]
set xlabel (ASCII ? "BP-RP (mag)" : "{/:Italic G}_{BP} − {/:Italic G}_{RP} (mag)")
set ylabel (ASCII ? "M_G" : "{/:Italic M_G} (mag)")
if (!TEXT) {
    set tmargin 3.5 + CAPTION_EXTRA
    set rmargin at screen 0.84
    set mxtics
    set mytics
}
eval "plot " . cells("$cells")
