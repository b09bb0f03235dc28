/* The Cartesian axes, which a star's moments give exactly. */
#pragma once

#include "estimate/recipe.h"
#include "estimate/result.h"

/* `local` is in the star's triad. Axes that are not Cartesian are left empty. */
void estimate_from_moments(const struct moments *local, const struct star *star,
                           const struct recipe *recipe, struct estimate *estimate);

/* The inverse, for an estimate whose axes begin as axis_list_of_outputs() gives them. Outputs
 * beyond `outputs` are left empty. */
struct moments estimate_as_moments(const struct estimate *estimate, size_t outputs);
