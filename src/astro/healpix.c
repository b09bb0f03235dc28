#include "astro/healpix.h"

#include <math.h>

static int at_most(int value, int most)
{
    return value < most ? value : most;
}

int healpix_nested(int level, const double direction[3])
{
    int side = 1 << level, face, x, y;
    double z = direction[2], quarters = atan2(direction[1], direction[0]) / M_PI_2;
    quarters = fmod(quarters + 4, 4);
    if (fabs(z) <= 2.0 / 3) {
        /* Pixel edges are the two families of lines on which longitude ∓ ¾ z is constant. */
        int rising = (int)(side * (quarters + 0.5 - 0.75 * z));
        int falling = (int)(side * (quarters + 0.5 + 0.75 * z));
        int north = rising / side, south = falling / side;
        face = north == south ? 4 + north % 4 : north < south ? north : 8 + south;
        x = falling % side;
        y = side - 1 - rising % side;
    } else {
        int quarter = (int)quarters;
        double from_pole = side * sqrt(3 * fmax(1 - fabs(z), 0)), across = quarters - quarter;
        int east = at_most((int)(across * from_pole), side - 1);
        int west = at_most((int)((1 - across) * from_pole), side - 1);
        face = z > 0 ? quarter : 8 + quarter;
        x = z > 0 ? side - 1 - west : east;
        y = z > 0 ? side - 1 - east : west;
    }
    int pixel = face;
    for (int bit = level - 1; bit >= 0; bit--)
        pixel = 4 * pixel + 2 * (y >> bit & 1) + (x >> bit & 1);
    return pixel;
}
