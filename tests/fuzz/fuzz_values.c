/* Reads any bytes as a number, a unit and a column's name. Numbers must agree with strtod. */
#include "base/number_padded.h"
#include "table/read/names.h"
#include "table/read/units.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void check_decimal(const uint8_t *bytes, size_t size, const char *string)
{
    /* Digits in the padding would show up in a result that looked at them. */
    char *padded = malloc(size + NUMBER_PADDING), *end;
    if (!padded)
        return;
    memset(padded, '7', size + NUMBER_PADDING);
    memcpy(padded, bytes, size);
    double value;
    if (number_parse_padded(padded, size, &value) &&
        (value != strtod(string, &end) || end != string + size))
        abort();
    free(padded);
}

static void check_float(const uint8_t *bytes)
{
    float single;
    memcpy(&single, bytes, sizeof single);
    if (!isnan(single) && (float)value_of_float(single).real != single)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct text text = {0};
    text_append_bytes(&text, bytes, size);
    const char *string = text_string(&text);
    check_decimal(bytes, size, string);
    if (size >= sizeof(float))
        check_float(bytes);
    double number;
    if (value_number(value_of_text(string, size), size % 2, &number) && isinf(number))
        abort();
    long double factor;
    if (unit_factor(string, "mas.yr**-1", &factor) && !(factor > 0 && unit_is_physical(string)))
        abort();
    if (name_meaning(string).role >= ROLE_COUNT)
        abort();
    text_free(&text);
    return 0;
}
