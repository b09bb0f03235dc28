#include "base/rounding.h"

#include "base/c_locale.h"

#include <math.h>
#include <string.h>

/* The place of sigma's second significant digit, once it is rounded: 0.0996 becomes 0.10. */
static int decimals_for(double sigma)
{
    return 1 - (int)floor(log10(sigma / 0.995));
}

static void write_rounded(char text[NUMBER_TEXT_SIZE], double value, int decimals)
{
    enum { MOST_DECIMALS = 12, MOST_DIGITS = 17 };
    double unit = pow(10, -decimals);
    if (fabs(value) <= unit / 2)
        value = 0; /* never "-0.0" */
    double digits = value == 0 ? 1 : floor(log10(fabs(value))) + 1 + decimals;
    if (decimals > MOST_DECIMALS || fabs(value) >= 1e15)
        c_snprintf(text, NUMBER_TEXT_SIZE, "%.*e", (int)fmin(fmax(digits, 1), MOST_DIGITS) - 1,
                   value);
    else if (decimals < 0)
        memcpy(text, number_fixed(round(value / unit) * unit, 0).text, NUMBER_TEXT_SIZE);
    else
        memcpy(text, number_fixed(value, decimals).text, NUMBER_TEXT_SIZE);
}

static struct rounded round_interval(double value, double plus, double minus, bool is_median)
{
    struct rounded rounded = {.is_median = is_median};
    if (!isfinite(value))
        return rounded;
    bool has_interval = isfinite(plus) && isfinite(minus) && plus >= 0 && minus >= 0;
    double finest = fmin(plus, minus) > 0 ? fmin(plus, minus) : fmax(plus, minus);
    if (has_interval && finest > 1e-300) {
        int decimals = decimals_for(finest);
        write_rounded(rounded.value, value, decimals);
        write_rounded(rounded.plus, plus, decimals);
        write_rounded(rounded.minus, minus, decimals);
    } else {
        c_snprintf(rounded.value, sizeof rounded.value, "%.6g", value + 0.0);
        rounded.plus[0] = rounded.minus[0] = has_interval ? '0' : '\0';
    }
    return rounded;
}

struct rounded round_to_sigma(double value, double sigma)
{
    return round_interval(value, sigma, sigma, false);
}

struct rounded round_to_quantiles(double p16, double median, double p84)
{
    return round_interval(median, p84 - median, median - p16, true);
}

struct rounded round_summary(double mean, double sigma, double p16, double median, double p84)
{
    const double largest_ratio = 1.2;
    double plus = p84 - median, minus = median - p16;
    bool is_skewed = fmax(plus, minus) > largest_ratio * fmin(plus, minus);
    bool has_long_tails = sigma > largest_ratio * (plus + minus) / 2;
    if (isfinite(median) && (!isfinite(mean) || is_skewed || has_long_tails))
        return round_to_quantiles(p16, median, p84);
    return round_to_sigma(mean, sigma);
}

struct rounded_text rounded_spell(struct rounded rounded)
{
    struct rounded_text out;
    if (!*rounded.plus)
        c_snprintf(out.text, sizeof out.text, "%s", *rounded.value ? rounded.value : "-");
    else if (rounded.is_median)
        c_snprintf(out.text, sizeof out.text, "%s +%s -%s", rounded.value, rounded.plus,
                   rounded.minus);
    else
        c_snprintf(out.text, sizeof out.text, "%s +- %s", rounded.value, rounded.plus);
    return out;
}
