#include "base/c_locale.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

/* Switches this thread alone, and returns its locale from before. glibc and musl hand out a static
 * C locale, so this is cheap and cannot fail. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t before)
{
    locale_t c_locale = uselocale(before);
    if (c_locale != before)
        freelocale(c_locale);
}

int c_vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    locale_t before = enter_c_locale();
    int length = vsnprintf(text, size, format, arguments);
    leave_c_locale(before);
    return length;
}

int c_snprintf(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = c_vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return length;
}

double c_strtod(const char *text)
{
    locale_t before = enter_c_locale();
    double value = strtod(text, NULL);
    leave_c_locale(before);
    return value;
}
