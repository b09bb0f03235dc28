/* Fills the gaps in a correlation matrix. */
#pragma once

#include "astro/source.h"

/* Gives each correlation that the source lacks the value that assumes least: the one that makes
 * the determinant largest (Dempster 1972, Biometrics 28, 157). If the known correlations allow no
 * valid matrix, the result is not one either. */
void correlations_complete(const struct source *source, double matrix[INPUT_COUNT][INPUT_COUNT]);
