/* Astrometry at another epoch, by Gaia's own model: uniform motion in a straight line, without
 * light time (ESA 1997, The Hipparcos and Tycho Catalogues, volume 1, section 1.5.5). */
#pragma once

#include "astro/star.h"

/* A missing radial velocity is taken as 0, with this error, where only perspective needs it. */
#define ASSUMED_RV_ERROR_KMS 30.0

/* Sets the six values, six errors and ten correlations of `moved` to the star's after `years`
 * Julian years. The parallax may have any sign. A missing radial velocity stays missing. */
void epoch_move(const struct star *star, double years, struct source *moved);

/* The inverse: sets `original` to what epoch_move() would turn into this star in `years`.
 *
 * Moving correlates the radial velocity with the astrometry, and no table has columns for that.
 * Those correlations follow from the radial velocity having been independent at first. The result
 * may have no valid covariance if the star was not moved in that way. */
void epoch_undo(const struct star *star, double years, struct source *original);
