/* Astrometry at another epoch, by Gaia's own model: uniform motion in a straight line, without
 * light time (ESA 1997, The Hipparcos and Tycho Catalogues, volume 1, section 1.5.5). */
#pragma once

#include "astro/star.h"

/* A missing radial velocity is taken as 0, with this error, where only perspective needs it. */
#define ASSUMED_RV_ERROR_KMS 30.0

/* Sets the six values, six errors and ten correlations of `moved` to the star's after `years`
 * Julian years. The parallax may have any sign. A missing radial velocity stays missing. */
void epoch_move(const struct star *star, double years, struct source *moved);
