/* Numbers and units, against the C library and their definitions. */
#include "base/array.h"
#include "base/number_padded.h"
#include "table/read/units.h"
#include "table/read/value.h"
#include "unit.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

TEST(the_decimal_shortcut_agrees_with_strtod)
{
    unsigned short seed[3] = {1, 2, 3};
    int taken = 0;
    for (int trial = 0; trial < 1000000; trial++) {
        char text[64], *end;
        for (size_t i = 0; i < sizeof text; i++)
            text[i] = (char)('0' + nrand48(seed) % 10);
        size_t length = 1 + (size_t)nrand48(seed) % 22;
        text[nrand48(seed) % (trial % 2 ? 4 : 23)] = '.';
        if (trial % 3 == 0)
            text[0] = '-';
        if (trial % 7 == 0)
            text[nrand48(seed) % 23] = " -.e/:,\xb5"[nrand48(seed) % 8];
        double value, unpadded;
        bool is_number = number_parse_padded(text, length, &value);
        assert_int_equal(is_number, number_parse(text, length, &unpadded));
        if (!is_number)
            continue;
        taken++;
        text[length] = '\0';
        double expected = strtod(text, &end);
        assert_memory_equal(&value, &expected, sizeof value);
        assert_ptr_equal(end, text + length);
    }
    assert_in_range(taken, 400000, 1000000);
}

TEST(a_float_becomes_its_shortest_decimal)
{
    for (uint32_t bits = 0x00800000; bits < 0x7f800000; bits += 30011) {
        float single;
        memcpy(&single, &bits, sizeof single);
        char text[32];
        int digits = 0;
        do
            snprintf(text, sizeof text, "%.*e", digits++, -single);
        while (strtof(text, NULL) != -single);
        assert_near(value_of_float(-single).real, strtod(text, NULL), 0);
    }
    assert_int_equal(value_of_float(NAN).type, VALUE_MISSING);
}

static double number_of(const char *text)
{
    double number;
    return value_number(value_of_text(text, strlen(text)), false, &number) ? number : INFINITY;
}

TEST(numbers_and_gaps_have_many_spellings)
{
    static const char *const missing[] = {"", "  ", "null", "NULL", "NaN", "--", " NA ", "#N/A"};
    static const char *const numbers[] = {" -12.5\t", "\u221212.5", "-1.25D+01", "-12,5",
                                          "\u00a0-125e-1"};
    static const char *const others[] = {"inf",     "0x10",  "1.2.3", "1,23.5", "1,234,567",
                                         "1.234,5", "1,234", "12 5",  "nul"};
    for (size_t i = 0; i < COUNT_OF(missing); i++)
        assert_true(isnan(number_of(missing[i])));
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        assert_near(number_of(numbers[i]), -12.5, 0);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_true(isinf(number_of(others[i])));
    assert_near(number_of("-10,362.25"), -10362.25, 0);
    assert_near(number_of("1\u00a0234\u00a0567.5"), 1234567.5, 0);
}

TEST(units_convert_by_their_definitions)
{
    static const struct {
        const char *from, *to;
        double factor; /* 0 if there is none */
    } cases[] = {
        {"mas / yr", "mas.yr**-1", 1},
        {"mas yr-1", "mas.yr**-1", 1},
        {"mas yr^(-1)", "mas.yr**-1", 1},
        {"mas yr⁻¹", "mas.yr**-1", 1},
        {"MAS/YR", "mas.yr**-1", 1},
        {"Angular Velocity[mas/year]", "mas.yr**-1", 1},
        {"mas/d", "mas.yr**-1", 365.25},
        {"1 / um", "um**-1", 1},
        {"nm-1", "um**-1", 1000},
        {"m s-1", "km.s**-1", 0.001},
        {"10**-3 arcsec", "mas", 1},
        {"0.1mas", "mas", 0.1},
        {"10-6arcsec", "mas", 0.001},
        {"µas", "mas", 0.001},
        {"rad", "deg", 180 / M_PI},
        {"'mag'", "mag", 1},
        {"%", "", 0.01},
        {"Mm/s", "km.s**-1", 0},
        {"ms-1", "km.s**-1", 0},
        {"s/yr", "mas.yr**-1", 0},
        {"h:m:s", "deg", 0},
        {"log(mas)", "mas", 0},
        {"mas**2", "mas", 0},
        {"0mas", "mas", 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        long double factor;
        double found = unit_factor(cases[i].from, cases[i].to, &factor) ? (double)factor : 0;
        if (fabs(found - cases[i].factor) >
            (cases[i].factor == 1 ? 0 : DBL_EPSILON * cases[i].factor))
            fail_msg("%s is %.17g %s", cases[i].from, found, cases[i].to);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_decimal_shortcut_agrees_with_strtod),
        cmocka_unit_test(a_float_becomes_its_shortest_decimal),
        cmocka_unit_test(numbers_and_gaps_have_many_spellings),
        cmocka_unit_test(units_convert_by_their_definitions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
