
# What every figure shares. X() and Y() take points from the page's top left corner.
if (!exists("POINT")) { POINT = 1 }
X(pt) = pt / WIDTH
Y(pt) = 1 - pt / HEIGHT
set border front linewidth 0.6
set tics front scale 0.55, 0.3
set clip two
set dashtype 1 solid
set dashtype 2 (9, 6)
set dashtype 3 (2.5, 5)
set dashtype 4 (14, 5, 2.5, 5)
unset key
unset colorbox
