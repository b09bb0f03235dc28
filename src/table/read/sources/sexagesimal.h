/* Positions written as 09:47:24.5, -46 46 55.8, 9h47m24.5s or 46°46′55.8″. */
#pragma once

#include <stdbool.h>

enum sexagesimal_unit { SEXAGESIMAL_UNSTATED, SEXAGESIMAL_HOURS, SEXAGESIMAL_DEGREES };

/* Reads two or three parts. `value` is in the unit of the first, which the text may state. */
bool sexagesimal_parse(const char *text, double *value, enum sexagesimal_unit *unit);

/* Adds up whole units, minutes and seconds. NaN if a part is out of its range. */
double sexagesimal_sum(double whole, double minutes, double seconds);

#define DEGREES_PER_HOUR 15.0
