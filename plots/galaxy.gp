
# The stars face-on and edge-on, in Galactocentric coordinates.
set xrange [X[1]:X[2]]
name(letter) = (ASCII ? letter : "{/:Italic " . letter . "}") . " (kpc)"
if (TEXT) {
    set multiplot
    set lmargin 12
    set label 1 "S Sun  C Galactic centre"
    set tmargin 1
    set bmargin at screen 0.42
    set ylabel offset -1, 0
    set style line 1 pointtype "S" linecolor rgb 0xff0000
    set style line 2 pointtype "C" linecolor rgb 0xff0000
} else {
    LEFT = 0.475 - KPC_ACROSS * (X[2] - X[1]) / 2
    RIGHT = 0.95 - LEFT
    BOTTOM = 0.7 * INCH_UP
    MIDDLE = BOTTOM + KPC_UP * (Z[2] - Z[1])
    TOP = MIDDLE + 0.15 * INCH_UP + KPC_UP * (Y[2] - Y[1])
    set multiplot
    set lmargin at screen LEFT
    set rmargin at screen RIGHT
    set tmargin at screen TOP
    set bmargin at screen MIDDLE + 0.15 * INCH_UP
    set colorbox user origin screen RIGHT + 0.02, BOTTOM size screen 0.025, TOP - BOTTOM
    set style line 1 pointtype 6 pointsize 1.5 linewidth 2 linecolor rgb 0xd50000
    set style line 2 pointtype 2 pointsize 1.5 linewidth 2.5 linecolor rgb 0xd50000
    set key top right opaque box linewidth 0.5 samplen 1 reverse Left height 0.4 width -2
}
MARKS = ', "+" every ::0::0 using (SUN[1]):(SUN[up]) with points linestyle 1 title "Sun"' \
    . ', "+" every ::0::0 using (0):(0) with points linestyle 2 title "Galactic centre"'

up = 2
set yrange [Y[1]:Y[2]]
set ylabel name("y")
set format x ""
eval "plot " . cells("$face_on") . " notitle" . MARKS

up = 3
unset key
unset colorbox
unset label 1
set yrange [Z[1]:Z[2]]
set ylabel name("z")
set xlabel "Galactocentric " . name("x")
set format x "%g"
if (TEXT) {
    set tmargin at screen 0.38
    set bmargin 3
} else {
    set tmargin at screen MIDDLE
    set bmargin at screen BOTTOM
}
eval "plot " . cells("$edge_on") . MARKS
unset multiplot
