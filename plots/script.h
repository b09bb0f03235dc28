/* Writes a figure as a gnuplot script that holds its own data. */
#pragma once

#include "plots/page.h"

/* Appends all that gnuplot needs after a choice of terminal. On that terminal, a font size or a
 * line width of 1 must be 1 pt, and a point size of POINT must be 6 pt. With `ascii`, labels have
 * no markup and no Greek. */
void script_write(const struct figure *figure, const struct page *page, bool ascii,
                  struct text *out);
