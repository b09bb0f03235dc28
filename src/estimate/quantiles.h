/* Quantiles of many draws, without sorting them. */
#pragma once

#include "estimate/result.h"

/* At QUANTILE_LEVELS, interpolated linearly as NumPy does. The values must be finite. Their mean
 * and standard deviation only guide the search. False if memory ran out. */
bool quantiles_find(const double *values, size_t count, double mean, double sigma,
                    double quantile[QUANTILE_COUNT]);

/* One quantile of any values, likewise. Reorders them. */
double quantile_of(double *values, size_t count, double share);
