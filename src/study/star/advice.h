/* What a reader must know about one star's results, in words. */
#pragma once

#include "estimate/result.h"
#include "propagate/method.h"

/* Whether the quantiles of 1/ϖ say anything. Within one error of zero, the 84% point exists only
 * because negative parallaxes are discarded. */
static inline bool parallax_gives_quantiles(const struct star *star)
{
    return star->value[INPUT_PARALLAX] > star->error[INPUT_PARALLAX];
}

/* What to do about a parallax fraction of 0.2 or more, as a sentence. */
const char *remedy_for_poor_parallax(const struct star *star);

/* Appends what the parallax alone says about the distance, where it is negative or its fraction is
 * 0.2 or more: quantiles of 1/ϖ, a lower limit, or that it is faulty. The star has no prior. */
void advise_on_poor_parallax(const struct star *star, struct text *out);

/* Appends a "Warning:" line for each flag that puts a result in doubt, and one "Note:" line for the
 * other flags together. A flag that only some methods raise is given with their names. Flags in
 * `known` are left out. */
void advise_on_flags(const struct star *star, const struct method_list *methods,
                     const struct estimate *estimates, unsigned known, struct text *out);

/* Appends the size of each correction that the star got, and names those `asked` for in vain. */
void advise_on_corrections(const struct star *star, unsigned asked, struct text *out);

/* The flags that advise_on_corrections() makes redundant. */
#define FLAGS_OF_CORRECTIONS                                                                 \
    (FLAG_SIMULATED | FLAG_NO_ZEROPOINT | FLAG_NO_PLANE | FLAG_NO_SPIN | FLAG_NO_INFLATION | \
     FLAG_NO_RV_BIAS | FLAG_NO_RV_ERRORS)
