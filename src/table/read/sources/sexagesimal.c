#include "table/read/sources/sexagesimal.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

/* Moves past the first of `marks` that stands at `*at`. */
static bool skip_mark(const char **at, const char *const *marks)
{
    for (; *marks; marks++)
        if (strncmp(*at, *marks, strlen(*marks)) == 0) {
            *at += strlen(*marks);
            return true;
        }
    return false;
}

/* Minutes and seconds have at most two digits before the point, which tells 12 345.6 from them. */
static bool read_part(const char **at, size_t most_digits, double *part)
{
    *at += strspn(*at, " ");
    size_t digits = strspn(*at, "0123456789"), length = strspn(*at, "0123456789.");
    if (digits == 0 || digits > most_digits || !number_parse(*at, length, part))
        return false;
    *at += length;
    return true;
}

double sexagesimal_sum(double whole, double minutes, double seconds)
{
    /* Rounding may have left 60.0 seconds. */
    bool in_range = whole >= 0 && whole == floor(whole) && minutes >= 0 && minutes < 60 &&
                    seconds >= 0 && seconds <= 60 && (seconds == 0 || minutes == floor(minutes));
    return in_range ? whole + minutes / 60 + seconds / 3600 : NAN;
}

bool sexagesimal_parse(const char *text, double *value, enum sexagesimal_unit *unit)
{
#define MARKS(...) ((const char *const[]){__VA_ARGS__, NULL})
    const char *at = text + strspn(text, " ");
    bool negative = skip_mark(&at, MARKS("-", "\u2212"));
    at += !negative && *at == '+';
    double whole, minutes, seconds = 0;
    if (!read_part(&at, 3, &whole))
        return false;
    *unit = skip_mark(&at, MARKS("h"))        ? SEXAGESIMAL_HOURS
            : skip_mark(&at, MARKS("d", "°")) ? SEXAGESIMAL_DEGREES
                                              : SEXAGESIMAL_UNSTATED;
    at += *unit == SEXAGESIMAL_UNSTATED && *at == ':';
    if (!read_part(&at, 2, &minutes))
        return false;
    skip_mark(&at, MARKS(":", "m", "'", "′"));
    if (at[strspn(at, " ")] && !read_part(&at, 2, &seconds))
        return false;
    skip_mark(&at, MARKS("s", "\"", "''", "″"));
    *value = (negative ? -1 : 1) * sexagesimal_sum(whole, minutes, seconds);
    return !at[strspn(at, " ")] && !isnan(*value);
}
