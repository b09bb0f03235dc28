#include "ui/output/meter.h"
#include "ui/output/prose.h"
#include "ui/session/words.h"
#include "unit.h"

#include <string.h>

static void check_split(const char *line, const char *expected)
{
    struct words words = {0};
    struct text joined = {0};
    struct error error;
    assert_true(words_split(line, &words, &error));
    for (size_t i = 0; i < words.count; i++)
        text_printf(&joined, "[%s]", words.items[i].text);
    assert_string_equal(text_string(&joined), expected);
    text_free(&joined);
    words_free(&words);
}

TEST(words_split_as_in_a_shell_without_expanding)
{
    check_split("  a\tb  # c", "[a][b]");
    check_split("a#b '#' \"\"", "[a#b][#][]");
    check_split("load my\\ file 'it''s' \"a \\\" \\n\"", "[load][my file][its][a \" \\n]");
    check_split("$HOME `ls` *", "[$HOME][`ls`][*]");
    check_split("show Barnard's Star --with x=1", "[show][Barnard's][Star][--with][x=1]");
}

TEST(an_open_quote_is_refused_with_its_column)
{
    struct words words = {0};
    struct error error;
    assert_false(words_split("load \"a b", &words, &error));
    assert_string_equal(error.message, "the \" in the word at column 6 is never closed");
    words_free(&words);
}

TEST(a_quoted_word_comes_back_whole)
{
    const char *const awkward[] = {"",  "a b",  "it's",        "'", "\"\\",
                                   "#", "a\nb", "plain-1.csv", NULL};
    for (const char *const *word = awkward; *word; word++) {
        struct text line = {0}, expected = {0};
        word_quote(&line, *word);
        text_printf(&expected, "[%s]", *word);
        check_split(line.bytes, expected.bytes);
        text_free(&line);
        text_free(&expected);
    }
}

TEST(time_left_follows_the_recent_pace)
{
    struct meter meter = {0};
    meter_update(&meter, "comparing", 0, 1000, 0);
    for (int second = 0; second <= 10; second++) /* 500 came from the cache, then 10 a second */
        meter_update(&meter, "comparing", 500 + 10 * second, 1000, second + 0.01);
    struct text words = {0};
    meter_describe(&meter, &words);
    assert_string_equal(words.bytes, "comparing 60%, 40 s left");
    text_free(&words);
}

TEST(numbers_for_people_keep_their_meaning)
{
    assert_string_equal(prose_percent(0.012345).text, "1.2345");
    assert_string_equal(prose_percent(1e-9).text, "<0.0001");
    assert_string_equal(prose_percent(NAN).text, "-");
    assert_string_equal(prose_measured(1234.56789, 0.25).text, "1234.5679");
    assert_string_equal(prose_measured(1234.56789, 25000).text, "1235");
    assert_string_equal(prose_measured(2.5, 0).text, "2.5");
}

TEST(wrapped_lines_keep_their_indent)
{
    struct text out = {0};
    prose_wrap(&out, "  one two three\nfour", 9);
    assert_string_equal(out.bytes, "  one two\n  three\nfour");
    text_free(&out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_split_as_in_a_shell_without_expanding),
        cmocka_unit_test(an_open_quote_is_refused_with_its_column),
        cmocka_unit_test(a_quoted_word_comes_back_whole),
        cmocka_unit_test(time_left_follows_the_recent_pace),
        cmocka_unit_test(numbers_for_people_keep_their_meaning),
        cmocka_unit_test(wrapped_lines_keep_their_indent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
