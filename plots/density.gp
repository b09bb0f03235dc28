
# Star counts in cells, on a log scale. The colours are viridis's; a terminal gets four characters.
unset key
set logscale cb
set cbrange [1:FULLEST]
set format cb POWERS
set cblabel "Stars a cell"
set palette defined (0 "#440154", 1 "#46327e", 2 "#365c8d", 3 "#277f8e", 4 "#1fa187", 5 "#4ac16d", 6 "#a0da39", 7 "#fde725")
if (TEXT) { unset colorbox } else { set tics front }
shade(count) = count < 1 ? 0 : 1 + int(3.999 * log(count) / log(FULLEST))

# Gives the elements of a plot that draw a datablock's cells.
cells(block) = TEXT \
    ? 'for [k = 1:4] ' . block . ' using 1:(shade($3) == k ? $2 : NaN):(".:*#"[k:k]):3 with labels textcolor palette' \
    : block . ' using 1:2:(CELL[1] / 2):(CELL[2] / 2):3 with boxxyerror fillstyle solid border linewidth 0.15 linecolor palette'
