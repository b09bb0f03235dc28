
# The CPU time of one source: the median, with bars from 16% to 84%.
unset key
set logscale y
set format y POWERS
set xrange [0.4:METHOD_COUNT + 0.6]
set yrange [LOW:HIGH]
set xtics scale 0 nomirror ()
do for [m = 1:METHOD_COUNT] { set xtics add (METHOD[m] m) }
set boxwidth 0.7
duration(m) = ASCII || DURATION[m][strlen(DURATION[m]) - 1:*] ne "us" ? DURATION[m] \
    : DURATION[m][1:strlen(DURATION[m]) - 2] . "µs"

if (TEXT) {
    set title "CPU time a source (s)"
    plot $times using 1:2 with boxes linecolor rgb INK, \
        $times using 1:2:(duration(int($1))) with labels offset 0, 1
} else {
    set tmargin 3 + CAPTION_EXTRA
    if (METHOD_COUNT > 8) { set xtics rotate by 45 right }
    set xlabel "Method (medians, with bars from 16% to 84%)"
    set ylabel "CPU time a source (s)"
    set grid ytics linetype 1 linecolor rgb 0xe6e6e6 linewidth 0.6
    plot $times using 1:2:(COLOUR[int($1)]) with boxes fillstyle solid 0.9 noborder linecolor rgb variable, \
        $times using 1:2:3:4 with yerrorbars pointsize 0 linecolor rgb INK, \
        $times using 1:4:(duration(int($1))) with labels offset 0, 0.7
}
