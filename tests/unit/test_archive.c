/* The parts of the archive client that need no server. tests/cli/test_download.py has the rest. */
#include "unit.h"

#include "archive/adql.h"
#include "archive/answer.h"
#include "archive/quota.h"
#include "archive/slices.h"
#include "archive/tap.h"
#include "astro/corrections.h"
#include "base/array.h"

#include <string.h>
#include <zlib.h>

#define START "<?xml version='1.0'?><VOTABLE><RESOURCE><INFO name='QUERY_STATUS' value='OK'/>"
#define END "</RESOURCE></VOTABLE>"

static const struct tap_listener nobody = {0};

static struct answer examine(const void *bytes, size_t count)
{
    struct text body = {0};
    text_append_bytes(&body, bytes, count);
    struct answer answer = answer_examine(&body);
    text_free(&body);
    return answer;
}

static size_t gzip(const char *string, Bytef *out, size_t size)
{
    z_stream stream = {.next_in = (Bytef *)string,
                       .avail_in = (uInt)strlen(string),
                       .next_out = out,
                       .avail_out = (uInt)size};
    deflateInit2(&stream, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    deflateEnd(&stream);
    return size - stream.avail_out;
}

TEST(answers_are_told_by_content)
{
    const struct {
        const char *body;
        enum answer_kind kind;
        const char *words;
    } cases[] = {
        {START "<TABLE/>" END, ANSWER_TABLE, ""},
        {"<v:VOTABLE xmlns:v='x'><v:TABLE/></v:VOTABLE>", ANSWER_TABLE, ""},
        {START "<TABLE><!-- <INFO name='QUERY_STATUS' value='ERROR'/> --></TABLE>" END,
         ANSWER_TABLE, ""},
        {START "<TABLE/><INFO value='OVERFLOW' name='QUERY_STATUS'/>" END, ANSWER_OVERFLOW, ""},
        {START "<TABLE/><INFO name='QUERY_STATUS' value='ERROR'>\n a &lt;\n b </INFO>x" END,
         ANSWER_ERROR, "a < b"},
        {START "<TABLE/>", ANSWER_BROKEN, ""},
        {START END, ANSWER_OTHER, ""},
        {"<!DOCTYPE html><style>p{}</style><h1>Back<br>soon</h1><script>", ANSWER_OTHER,
         "Back soon"},
        {"<error><message><![CDATA[a > b & <c>]]></message></error>", ANSWER_OTHER, "a > b & <c>"},
        {START "<INFO name='QUERY_STATUS' value='ERROR'><![CDATA[a > b]]></INFO>" END, ANSWER_ERROR,
         "a > b"},
        {"<error><![CDATA[cut", ANSWER_OTHER, "cut"},
        {"EXECUTING\r\n", ANSWER_OTHER, "EXECUTING"},
        {"\x1b[2J\xff", ANSWER_OTHER, "\\x1b[2J\\xff"},
        {"", ANSWER_OTHER, ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Bytef packed[400];
        struct answer answer = examine(cases[i].body, strlen(cases[i].body));
        assert_int_equal(answer.kind, cases[i].kind);
        assert_string_equal(answer.words, cases[i].words);
        if (*cases[i].body)
            answer = examine(packed, gzip(cases[i].body, packed, sizeof packed));
        assert_int_equal(answer.kind, cases[i].kind);
    }
}

TEST(no_part_of_a_result_passes_for_the_whole)
{
    const char plain[] = START "<TABLE/>" END;
    Bytef packed[400];
    for (size_t count = 0; count < strlen(plain); count++)
        assert_int_not_equal(examine(plain, count).kind, ANSWER_TABLE);
    for (size_t count = gzip(plain, packed, sizeof packed); count-- > 0;)
        assert_int_not_equal(examine(packed, count).kind, ANSWER_TABLE);
}

TEST(a_long_message_is_cut_between_characters)
{
    struct text body = {0};
    text_append(&body, "x");
    for (int i = 0; i < 500; i++)
        text_append(&body, "\xcf\x83");
    assert_non_null(strstr(answer_examine(&body).words, "\xcf\x83..."));
    text_free(&body);
}

TEST(a_table_is_named_by_identifiers_alone)
{
    const char *good[] = {"gaiadr3.gaia_source", "GAIADR2.Gaia_Source", "stars", "a.b.c_1"};
    const char *bad[] = {"",    "a.",  ".a",    "1a",      "a b",
                         "a;b", "a--", "\"a\"", "a.b.c.d", "gaiadr1.gaia_source"};
    struct archive_table table;
    struct error error;
    for (size_t i = 0; i < COUNT_OF(good); i++)
        assert_true(archive_table_parse(good[i], &table, &error));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(archive_table_parse(bad[i], &table, &error));
}

TEST(a_cone_is_three_numbers_on_the_sky)
{
    const char *bad[] = {"",       "1,2",     "1,2,3,4", "1,2,3)", "1,,3",   "1,2,nan",
                         "-1,2,3", "361,2,3", "1,91,3",  "1,2,0",  "1,2,91", "1 2,3,4"};
    struct cone cone;
    struct error error;
    assert_true(cone_parse("132.85, -11.5 ,5e-1", &cone, &error));
    assert_true(cone.ra_deg == 132.85 && cone.dec_deg == -11.5 && cone.radius_deg == 0.5);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(cone_parse(bad[i], &cone, &error));
}

TEST(an_id_is_exact_and_of_the_tables_release)
{
    const char *bad[] = {
        "", "0", "-5", "4.4e18", "1 OR 1=1", "9223372036854775808", "Gaia DR2 5", "Simulated 5"};
    struct archive_table table;
    struct error error;
    int64_t id;
    assert_true(archive_table_parse(ADQL_DEFAULT_TABLE, &table, &error));
    assert_true(source_id_parse("Gaia EDR3 4472832130942575873", &table, &id, &error));
    assert_true(id == INT64_C(4472832130942575873));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(source_id_parse(bad[i], &table, &id, &error));
}

/* Opening makes no connection. */
TEST(an_archive_is_a_web_address)
{
    const char *bad[] = {
        "",        "127.0.0.1/tap",           "file:///tmp/tap", "ftp://127.0.0.1/",
        "http://", "http://127.0.0.1/tap?x=1"};
    struct error error;
    struct tap *tap = tap_open("https://me:secret@127.0.0.1:8/tap/", 1, nobody, &error);
    assert_string_equal(tap_name(tap), "127.0.0.1:8");
    tap_close(tap);
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_null(tap_open(bad[i], 1, nobody, &error));
        assert_int_equal(error.kind, ERROR_USAGE);
    }
}

/* Opening makes no connection. */
TEST(an_archive_has_a_name_and_offers_the_others)
{
    const char *cases[][3] = {
        {TAP_DEFAULT_ARCHIVE, "gea.esac.esa.int", "--archive ari or --archive aip"},
        {"ari", "gaia.ari.uni-heidelberg.de", "--archive esa or --archive aip"},
        {"AIP", "gaia.aip.de", "--archive esa or --archive ari"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct error error;
        struct tap *tap = tap_open(cases[i][0], 1, nobody, &error);
        assert_string_equal(tap_name(tap), cases[i][1]);
        assert_string_equal(strstr(tap_remedy(tap), "--archive"), cases[i][2]);
        tap_close(tap);
    }
}

TEST(narrowed_slices_regain_their_full_width)
{
    struct slices slices = {.end = 100000, .width = 1000, .most_width = 1000};
    assert_true(slices_narrow(&slices, true) && slices_narrow(&slices, true));
    for (int i = 0; i < 10; i++)
        slices_advance(&slices, 100, 1);
    assert_int_equal(slices.width, 1000);
}

TEST(slices_cover_the_range_once_whatever_is_refused)
{
    struct slices slices = {.end = 100003, .width = 5000, .most_width = 20000};
    int64_t covered = 0, widest = 0;
    while (slices.from < slices.end) {
        int64_t width = slices_to(&slices) - slices.from;
        if (slices.from < 1000 && width > 100) {
            assert_true(slices_narrow(&slices, false));
            continue;
        }
        assert_int_equal(slices.from, covered);
        covered += width;
        widest = width > widest ? width : widest;
        slices_advance(&slices, 0, 0);
    }
    assert_int_equal(covered, 100003);
    assert_in_range(widest, 10001, 20000);
}

TEST(a_slow_or_full_slice_does_not_widen)
{
    struct slices slices = {.end = 1000, .width = 10, .most_width = 1000};
    slices_advance(&slices, 30000, 1);
    slices_advance(&slices, 1, 35);
    assert_int_equal(slices.width, 10);
}

/* Otherwise the archive would never send some stars that belong in a bin. */
TEST(the_margin_exceeds_every_parallax_correction)
{
    struct rotation galactic_centre = triad_at(4.65, -0.505);
    struct source source = source_blank();
    double largest = 0;
    for (int g = 0; g <= 150; g++) {
        for (int nu = 0; nu <= 40; nu++) {
            for (int i = 0; i < 2 * 7; i++) {
                source.g_mag = 6.0001 + 0.099998 * g;
                source.nu_eff = source.pseudocolour = 1.1001 + 0.019995 * nu;
                source.params_solved = i < 7 ? 31 : 95;
                source.ecliptic_latitude_deg = 30 * (i % 7) - 90;
                struct bias bias = bias_find(&source, &galactic_centre, CORRECT_PAPER);
                largest = fmax(largest, fmax(fabs(bias.zeropoint_mas), fabs(bias.plane_mas)));
            }
        }
    }
    assert_true(largest > 0.1 && largest < QUOTA_MARGIN_MAS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers_are_told_by_content),
        cmocka_unit_test(no_part_of_a_result_passes_for_the_whole),
        cmocka_unit_test(a_long_message_is_cut_between_characters),
        cmocka_unit_test(a_table_is_named_by_identifiers_alone),
        cmocka_unit_test(a_cone_is_three_numbers_on_the_sky),
        cmocka_unit_test(an_id_is_exact_and_of_the_tables_release),
        cmocka_unit_test(an_archive_is_a_web_address),
        cmocka_unit_test(an_archive_has_a_name_and_offers_the_others),
        cmocka_unit_test(narrowed_slices_regain_their_full_width),
        cmocka_unit_test(slices_cover_the_range_once_whatever_is_refused),
        cmocka_unit_test(a_slow_or_full_slice_does_not_widen),
        cmocka_unit_test(the_margin_exceeds_every_parallax_correction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
