/* Simulated stars: a disc Galaxy of dwarfs and giants, seen with errors like Gaia DR3's. */
#pragma once

#include "astro/bins.h"
#include "astro/source.h"

/* Star `id`, counted from 1, which depends on nothing but the arguments. Ids take the bins in
 * turn, so any multiple of the bins' count fills them equally. */
struct source simulate_source(int64_t id, uint64_t seed, const struct bins *bins);
