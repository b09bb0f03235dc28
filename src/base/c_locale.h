/* printf and strtod with a decimal point, whatever locale the calling program has set. */
#pragma once

#include "base/error.h"

#include <stdarg.h>
#include <stddef.h>

int c_snprintf(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3);
int c_vsnprintf(char *text, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));
double c_strtod(const char *text);
