
# What every figure shares. Line style m is that of method m.
TEXT = GPVAL_TERM eq "dumb"
# x11 shows UTF-8 as wrong characters, even a minus sign.
ASCII = TEXT || GPVAL_TERM eq "x11"
INK = TEXT ? 0x909090 : 0x000000

if (ASCII) { set termoption noenhanced } else { set minussign }
if (TEXT) {
    set tics nomirror scale 0
    set border 3
} else {
    set pointintervalbox 1e-6 # 0 would mean the default, a white disc behind each error bar
    set border back linewidth 1
    set tics scale 0.9, 0.45
}
do for [m = 1:METHOD_COUNT] {
    if (TEXT) {
        set style line m linecolor rgb int(COLOUR[m]) pointtype LETTER[m]
    } else {
        set style line m linecolor rgb int(COLOUR[m]) pointtype int(MARKER[m]) pointsize 0.85 linewidth 1.2
    }
}
POWERS = ASCII ? "%g" : "10^{%L}"

# A terminal gets the caption below the figure, where it can wrap, and a key of one line.
LEGEND = ""
do for [m = 1:METHOD_COUNT] { LEGEND = LEGEND . "  " . LETTER[m] . " " . METHOD[m] }
if (TEXT) {
    unset key
    set label 1 LEGEND at screen 0.5, screen 1 center
} else {
    set label 1 CAPTION at screen 0.5, screen 1 center offset 0, -1 font ",9" textcolor rgb 0x404040 noenhanced
}
