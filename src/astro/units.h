#pragma once

#include <math.h>

#define RADIANS_PER_DEGREE (M_PI / 180)
#define RADIANS_PER_MAS (M_PI / 180 / 3.6e6)
#define PARSEC_MAS 1000.0                 /* distance in pc times parallax in mas */
#define AU_PER_YEAR_KMS 4.740470463533348 /* speed in km/s is this times mas/yr over mas */

/* In mag, from a distance in pc. */
static inline double distance_modulus(double distance_pc)
{
    return 5 / M_LN10 * log(distance_pc) - 5;
}
