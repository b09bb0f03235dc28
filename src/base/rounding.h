/* Rounds a value to its uncertainty, as a paper prints it: the uncertainty keeps two significant
 * digits, and the value ends at the same decimal place. */
#pragma once

#include "base/number.h"

struct rounded {
    char value[NUMBER_TEXT_SIZE];                         /* "" if there is none */
    char plus[NUMBER_TEXT_SIZE], minus[NUMBER_TEXT_SIZE]; /* unsigned; "" if there is none */
    bool is_median; /* with its distances to p84 and p16; otherwise both hold one sigma */
};

/* With a sigma that is NaN or 0, the value keeps six significant digits. */
struct rounded round_to_sigma(double value, double sigma);

/* Rounds to the smaller of the two distances from the median. */
struct rounded round_to_quantiles(double p16, double median, double p84);

/* The mean and its sigma, or the quantiles where the mean is missing or would mislead: one side of
 * the median is over 1.2 times as wide as the other, or sigma is over 1.2 times their mean. Any
 * argument may be NaN. */
struct rounded round_summary(double mean, double sigma, double p16, double median, double p84);

struct rounded_text {
    char text[3 * NUMBER_TEXT_SIZE + 8];
};

/* "12.30 +- 0.45", "1520 +310 -220", or "-" if there is no value. */
struct rounded_text rounded_spell(struct rounded rounded);
