/* Words and numbers for people to read. What the program itself writes is ASCII. */
#pragma once

#include "base/closest.h"
#include "base/number.h"
#include "base/text.h"

enum { PAGE_WIDTH = 80 };

/* The columns that UTF-8 text takes on a terminal. */
int prose_width(const char *text);

/* Appends the text, broken at spaces to fit `width`. Each of its lines keeps its indent. */
void prose_wrap(struct text *out, const char *text, int width);

/* Appends the text, wrapped to the page, and a newline. */
void prose_paragraph(struct text *out, const char *format, ...) PRINTF_LIKE(2);

/* A fraction in percent, without the sign, to four decimals so that a column lines up. */
struct number_text prose_percent(double fraction);

/* With the decimals that show `error` to four digits; "-" for NaN. */
struct number_text prose_measured(double value, double error);
