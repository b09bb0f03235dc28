/* Counts and durations for people to read. */
#include "base/array.h"
#include "base/c_locale.h"
#include "base/number.h"

#include <inttypes.h>
#include <math.h>

struct number_text number_grouped(int64_t count)
{
    char plain[NUMBER_TEXT_SIZE];
    int length = c_snprintf(plain, sizeof plain, "%" PRId64, count);
    struct number_text result = {""};
    char *at = result.text;
    for (int i = 0; i < length; i++) {
        if (i > (count < 0) && (length - i) % 3 == 0)
            *at++ = ',';
        *at++ = plain[i];
    }
    return result;
}

struct counted_text number_counted(int64_t count, const char *noun)
{
    struct counted_text counted;
    c_snprintf(counted.text, sizeof counted.text, "%s %s%s", number_grouped(count).text, noun,
               count == 1 ? "" : "s");
    return counted;
}

struct number_text number_duration(double seconds)
{
    static const struct {
        const char *name;
        double seconds, used_below;
    } units[] = {{"ns", 1e-9, 999.5e-9}, {"us", 1e-6, 999.5e-6}, {"ms", 1e-3, 999.5e-3},
                 {"s", 1, 120},          {"min", 60, 7200},      {"h", 3600, INFINITY}};
    size_t i = 0;
    while (i + 1 < COUNT_OF(units) && seconds >= units[i].used_below)
        i++;
    double amount = seconds / units[i].seconds;
    struct number_text result;
    c_snprintf(result.text, sizeof result.text, "%.*f %s", amount < 9.95, amount, units[i].name);
    return result;
}
