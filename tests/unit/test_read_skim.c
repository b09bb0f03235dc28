#include "table/read/formats/skim.h"
#include "table/read/formats/split.h"
#include "table/read/read_limits.h"
#include "unit.h"

#include <stdlib.h>

enum { MOST_TEXT = 600 };

/* Mostly sound fields, of lengths that put every kind of mark on a block's edge. */
static size_t random_row(char *text, char delimiter, unsigned *seed, bool *is_sound)
{
    static const char faults[] = "\"\"\",\t\r\n\0 ";
    size_t length = 0;
    for (int fields = 1 + rand_r(seed) % 40; fields > 0; fields--) {
        bool is_quoted = rand_r(seed) % 3 == 0;
        text[length] = '"';
        length += is_quoted;
        for (int letters = rand_r(seed) % 9; letters > 0; letters--)
            text[length++] = '7';
        text[length] = '"';
        length += is_quoted;
        text[length++] = delimiter;
    }
    length = (size_t)(stpcpy(text + length - 1, rand_r(seed) % 2 ? "\n" : "\r\n") - text);
    int fault_count = rand_r(seed) % 3;
    *is_sound = fault_count == 0;
    for (; fault_count > 0 && length; fault_count--)
        text[(size_t)rand_r(seed) % length] = faults[(size_t)rand_r(seed) % (sizeof faults - 1)];
    /* What follows belongs to the next row, or lies beyond the text. */
    memcpy(text + length, "\n,\"", 4);
    return length + (size_t)(rand_r(seed) % 2 * 3);
}

TEST(a_skimmed_row_has_the_fields_that_splitting_gives)
{
    static struct value fields[MOST_COLUMNS];
    unsigned seed = 1;
    for (int trial = 0; trial < 100000; trial++) {
        char text[MOST_TEXT + STREAM_PADDING] = {0}, delimiter = trial % 2 ? ',' : '\t';
        bool is_sound;
        size_t length = random_row(text, delimiter, &seed, &is_sound);
        struct skim skim;
        if (!skim_row(text, length, delimiter, &skim)) {
            assert_false(is_sound);
            continue;
        }
        struct split split = split_row(text, length, delimiter, fields);
        assert_int_equal(split.end, SPLIT_AT_LINE_END);
        assert_int_equal(split.length, skim.full_length);
        assert_int_equal(split.count, skim.count);
        for (size_t i = 0; i < split.count; i++) {
            struct value field = skim_field(&skim, i);
            size_t quotes = field.length && field.text[0] == '"';
            assert_ptr_equal(field.text + quotes, fields[i].text);
            assert_int_equal(field.length - 2 * quotes, fields[i].length);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_skimmed_row_has_the_fields_that_splitting_gives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
