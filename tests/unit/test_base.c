#include "unit.h"

#include "base/array.h"
#include "base/cell.h"
#include "base/number.h"
#include "base/tally.h"

#include <gsl/gsl_rng.h>
#include <stdio.h>
#include <string.h>

static double random_double(gsl_rng *random)
{
    double mantissa = gsl_rng_uniform(random) + 0x1p-32 * gsl_rng_uniform(random) - 0.5;
    return mantissa * pow(10, (double)gsl_rng_uniform_int(random, 50) - 28);
}

TEST(parsing_agrees_with_strtod_to_the_bit)
{
    static const char *const hard[] = {"9007199254740993",
                                       "9007199254740993.001",
                                       "0.1",
                                       "-0.0",
                                       "9999999999999999999",
                                       "4503599627370496.5",
                                       "4503599627370497.5",
                                       "1e23",
                                       "5e-324",
                                       ".5",
                                       "5.",
                                       "0.00000000000000000000000000123",
                                       "+2.06E+018",
                                       "18446744073709551616",
                                       "1e-999"};
    double value;
    for (size_t i = 0; i < COUNT_OF(hard); i++) {
        assert_true(number_parse(hard[i], strlen(hard[i]), &value));
        assert_near(value, strtod(hard[i], NULL), 0);
    }
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < 400000; i++) {
        char text[80];
        int length =
            snprintf(text, sizeof text, i & 1 ? "%.*g" : "%.*f", i % 23, random_double(random));
        assert_true(number_parse(text, (size_t)length, &value));
        assert_near(value, strtod(text, NULL), 0);
    }
    gsl_rng_free(random);
}

TEST(parsing_refuses_what_is_no_finite_decimal)
{
    static const char *const bad[] = {"",     "-",   ".",   "1e",    "e5",  "1.2.3", " 1",   "1 ",
                                      "0x10", "nan", "inf", "1e999", "1,5", "--1",   "1e1.5"};
    double value;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(number_parse(bad[i], strlen(bad[i]), &value));
}

TEST(integers_are_exact_to_63_bits)
{
    int64_t value;
    assert_true(number_parse_integer("9223372036854775807", 19, &value));
    assert_true(value == INT64_MAX);
    assert_false(number_parse_integer("9223372036854775808", 19, &value));
    assert_false(number_parse_integer("18446744073709551617", 20, &value));
    assert_false(number_parse_integer("12.0", 4, &value));
}

static void check_format(double value)
{
    char by_printf[400];
    int precision = 15;
    do
        snprintf(by_printf, sizeof by_printf, "%.*g", precision++, value);
    while (strtod(by_printf, NULL) != value);
    struct number_text ours = number_exact(value);
    assert_near(strtod(ours.text, NULL), value, 0);
    /* printf gives an exponent below 1e-4, and may break a tie in the last digit the other way. */
    if (fabs(value) >= 1e-4) {
        assert_int_equal(strlen(ours.text), strlen(by_printf));
        assert_memory_equal(ours.text, by_printf, strlen(by_printf) - 1);
    }
}

TEST(formatted_numbers_read_back_and_are_short)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < 400000; i++)
        check_format(random_double(random));
    gsl_rng_free(random);
    for (int power = -20; power < 50; power++) {
        for (int side = -1; side <= 1; side++) {
            check_format(nextafter(pow(10, power), pow(10, power + side)));
            check_format(nextafter(pow(2, power), pow(2, power + side)));
        }
    }
    assert_string_equal(number_exact(0.06).text, "0.06");
    assert_string_equal(number_exact(-1200).text, "-1200");
    assert_string_equal(number_exact(0).text, "0");
    assert_string_equal(number_exact(0.1 + 0.2).text, "0.30000000000000004");
    assert_string_equal(number_grouped(-131129169).text, "-131,129,169");
    assert_string_equal(number_duration(0.00123).text, "1.2 ms");
}

TEST(csv_text_stays_text)
{
    const struct cell row[] = {cell_text("=1+1"), cell_text("a \"b\", c"), cell_real(NAN),
                               cell_integer(5853498713190525697), cell_text("-3")};
    struct text line = {0};
    cells_append_csv(&line, row, COUNT_OF(row));
    assert_string_equal(line.bytes, "\"'=1+1\",\"a \"\"b\"\", c\",,5853498713190525697,-3\n");
    text_free(&line);
}

TEST(control_characters_are_spelled_out)
{
    struct text shown = {0};
    text_append_printable(&shown, "σ\x1b[2J\xc2\x9b\xff\n", false);
    assert_string_equal(shown.bytes, "σ\\x1b[2J\\xc2\\x9b\\xff\\x0a");
    text_free(&shown);
}

TEST(a_tally_names_its_first_places)
{
    struct tally tally = {0};
    for (int line = 2; line < 9; line++)
        tally_add(&tally, "short", line);
    tally_add(&tally, "long", 40);
    struct text out = {0};
    tally_describe(&tally, "line", &out);
    assert_string_equal(out.bytes, "  7 short (lines 2, 3, 4, 5, 6, ...)\n  1 long (line 40)\n");
    assert_int_equal(tally_total(&tally), 8);
    text_free(&out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parsing_agrees_with_strtod_to_the_bit),
        cmocka_unit_test(parsing_refuses_what_is_no_finite_decimal),
        cmocka_unit_test(integers_are_exact_to_63_bits),
        cmocka_unit_test(formatted_numbers_read_back_and_are_short),
        cmocka_unit_test(csv_text_stays_text),
        cmocka_unit_test(control_characters_are_spelled_out),
        cmocka_unit_test(a_tally_names_its_first_places),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
