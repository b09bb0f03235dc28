/* The corners of VOTable, TAP JSON and FITS. All stars are made up. */
#include "reading.h"
#include "table/read/read_limits.h"

#define FIELD(name, type) "<FIELD name='" name "' datatype='" type "'/>"
#define FIELDS(type)              \
    FIELD("ra", type)             \
    FIELD("dec", type)            \
    FIELD("parallax", type)       \
    FIELD("parallax_error", type) \
    FIELD("pmra", type) FIELD("pmra_error", type) FIELD("pmdec", type) FIELD("pmdec_error", type)
#define CELLS                                                                                    \
    "<TD>10.5</TD><TD>-20.25</TD><TD>4.5</TD><TD>.125</TD><TD>3.5</TD><TD>.25</TD><TD>-7.5</TD>" \
    "<TD><![CDATA[0.3]]>75</TD>"
#define TABLE(fields, data) "<TABLE>" fields "<DATA>" data "</DATA></TABLE>"
#define TEXT_TABLE(fields, rows) TABLE(fields, "<TABLEDATA>" rows "</TABLEDATA>")
#define ONE_STAR TEXT_TABLE(FIELDS("double"), "<TR>" CELLS "</TR>")
#define VOTABLE(content) "<VOTABLE><RESOURCE>" content "</RESOURCE></VOTABLE>"
#define BINARY(kind, fields, base64) \
    VOTABLE(TABLE(fields, "<" kind "><STREAM encoding='base64'>" base64 "</STREAM></" kind ">"))

TEST(the_first_table_of_sources_is_read)
{
    struct reading reading =
        read_text(VOTABLE(TEXT_TABLE(FIELD("x", "int"), "<TR><TD>1</TD></TR>") ONE_STAR ONE_STAR
                          "<INFO name='QUERY_STATUS' value='OVERFLOW'/>"));
    assert_read(reading, 1, "further tables");
    assert_read(reading, 1, "OVERFLOW");
    assert_usual_values(&reading.sources[0]);
}

TEST(what_a_server_says_of_its_table_is_heeded)
{
    assert_read(
        read_text(VOTABLE(ONE_STAR "<INFO name='Warning' value='truncated result (maxtup=1)'/>")),
        1, "cut this result short");
    struct reading reading = read_text(
        VOTABLE("<INFO name='QUERY' value='SELECT * FROM GaiaDR2.Gaia_Source'/>" ONE_STAR));
    assert_int_equal(reading.sources[0].release, RELEASE_DR2);
}

TEST(tabledata_has_nulls_and_bad_rows)
{
    struct reading reading = read_text(VOTABLE(TEXT_TABLE(
        FIELDS(
            "double") "<FIELD name='RV' datatype='float' unit='m/s'><VALUES null='-999'/></FIELD>",
        "<TR>" CELLS "<TD>-999.0</TD></TR><TR>" CELLS "</TR><TR>" CELLS "<TD>500</TD></TR>")));
    assert_read(reading, 2, "1 with fewer fields than the header (row 2)");
    assert_true(isnan(reading.sources[0].value[INPUT_RV]));
    assert_near(reading.sources[1].value[INPUT_RV], 0.5, 0);
}

TEST(binary2_follows_its_null_flags)
{
    /* Flags 20 00 (the parallax is null), the bytes 1 to 8, two shorts, and the UCS-2 text é€. */
    struct reading reading = read_text(
        BINARY("BINARY2",
               FIELDS("unsignedByte") "<FIELD name='v' datatype='short' arraysize='*'/>"
                                      "<FIELD name='name' datatype='unicodeChar' arraysize='2'/>",
               "IAA=\nAQIDBAUGBwgAAAACAAEAAgDpIKw="));
    assert_true(isnan(reading.sources[0].value[INPUT_PARALLAX]));
    assert_near(reading.sources[0].error[INPUT_PMDEC], 8, 0);
    assert_string_equal(reading.extras, "é€|\n");
}

TEST(damaged_binary_data_are_refused)
{
    assert_read(read_text(BINARY("BINARY", FIELDS("unsignedByte"), "AQIDBAUGBwg=")), 1, "");
    assert_refused(read_text(BINARY("BINARY", FIELDS("unsignedByte"), "AQIDBAUGBwgJ")),
                   "row 2: the binary data are truncated");
    assert_refused(read_text(BINARY("BINARY", FIELDS("unsignedByte"), "AQID*BAUGBwg=")), "base64");
    assert_refused(
        read_text(BINARY("BINARY", "<FIELD name='v' datatype='long' arraysize='*'/>" FIELDS("int"),
                         "////////")),
        "row 1: it claims 34359738364 bytes");
    assert_refused(
        read_text(VOTABLE("<TABLE nrows='2'>" FIELDS(
            "unsignedByte") "<DATA><BINARY><STREAM "
                            "encoding='base64'>AQIDBAUGBwg=</STREAM></BINARY></DATA></TABLE>")),
        "truncated");
}

TEST(xml_never_reaches_outside_itself)
{
    assert_refused(
        read_text("<!DOCTYPE VOTABLE [<!ENTITY e SYSTEM 'absent.txt'>]>" VOTABLE("&e;" ONE_STAR)),
        "entities");
    assert_refused(read_text("<!DOCTYPE VOTABLE [<!ENTITY e 'ee'>]>" VOTABLE(ONE_STAR)),
                   "entities");
    assert_read(read_text("<!DOCTYPE VOTABLE SYSTEM 'absent.dtd'>" VOTABLE(ONE_STAR)), 1, "");
    assert_refused(
        read_text(VOTABLE(TABLE(FIELDS("int"), "<BINARY><STREAM href='absent.bin'/></BINARY>"))),
        "in another file");
}

TEST(xml_may_declare_any_encoding)
{
    struct reading reading = read_text("\n<?xml version='1.0' encoding='GBK'?>" VOTABLE(
        TEXT_TABLE(FIELDS("double") FIELD("name", "char"), "<TR>" CELLS "<TD>\xd0\xc7</TD></TR>")));
    assert_string_equal(reading.extras, "星|\n");
}

TEST(xml_that_is_no_result_is_refused)
{
    assert_refused(read_text("<!DOCTYPE html><html><p>Closed"), "a web page");
    assert_refused(read_text(VOTABLE("")), "holds no table");
    assert_refused(
        read_text(VOTABLE(ONE_STAR "<INFO name='QUERY_STATUS' value='ERROR'>Too slow</INFO>")),
        "Too slow");
    assert_refused(read_text("<VOTABLE><RESOURCE>" ONE_STAR), "truncated");
    assert_refused(read_text(VOTABLE(ONE_STAR "</TR>")), "line 1: the XML is corrupt");
    assert_refused(read_text(VOTABLE(TEXT_TABLE(FIELDS("real"), ""))), "FIELD ra has no valid");
    assert_refused(read_text(VOTABLE(TEXT_TABLE(
                       FIELDS("double") "<FIELD name='RV' datatype='float' arraysize='3'/>", ""))),
                   "column RV holds arrays");
}

#define METADATA                                                                             \
    "\"metadata\":[{\"name\":\"ra\",\"x\":{\"unit\":\"pc\"}},{\"name\":\"dec\"},{\"name\":"  \
    "\"parallax\"},"                                                                         \
    "{\"name\":\"parallax_error\"},{\"name\":\"pmra\"},{\"name\":\"pmra_error\"},{\"name\":" \
    "\"pmdec\"},"                                                                            \
    "{\"name\":\"pmdec_error\"},{\"unit\":\"m/s\",\"name\":\"RV\"},{\"name\":\"name\"}]"

TEST(json_rows_survive_odd_values)
{
    struct reading reading =
        read_text("{" METADATA ",\"data\":[[" VALUES ",NaN,\"]\\\"NaN\\\\\"],[1],[" VALUES
                  ",[1,[2]],null],[" VALUES ",\"500\",\"\\u00e9\"]]}");
    assert_read(reading, 3, "missing: 1 cell with text, from row 3\n  1 with fewer fields");
    assert_string_equal(reading.extras, "]\"NaN\\|\n|\né|\n");
    assert_usual_values(&reading.sources[0]);
    assert_true(isnan(reading.sources[0].value[INPUT_RV]));
    assert_near(reading.sources[2].value[INPUT_RV], 0.5, 0);
}

TEST(json_that_is_no_result_is_refused)
{
    assert_refused(read_text("[[1, 2]]"), "neither a TAP result");
    assert_refused(read_text("{" METADATA "}"), "not a TAP result");
    assert_refused(read_text("{" METADATA ",\"data\":[{}]}"), "holds no records");
    assert_refused(read_text("{" METADATA ",\"data\":[[" VALUES ",1,null]]"), "truncated");
    assert_refused(read_text("{" METADATA ",\"data\":[]} more"), "the JSON is corrupt");
}

TEST(input_beyond_the_limits_is_refused)
{
    static const struct {
        const char *start, *repeated;
        int times;
        const char *words;
    } cases[] = {
        {"<VOTABLE>", "<GROUP>", DEEPEST_NESTING, "nesting is deeper"},
        {"<VOTABLE><TABLE>", FIELD("ra", "int"), MOST_COLUMNS + 1, "more than 10,000 columns"},
        {"<VOTABLE x='", "12345678", LONGEST_ROW / 8, "limit of 4 MiB"},
        {"<VOTABLE>" FIELDS("int") "<DATA><TABLEDATA><TR><TD>", "12345678", LONGEST_ROW / 7,
         "limit of 4 MiB"},
        {"{\"x\":", "[", DEEPEST_NESTING, "nesting is deeper"},
        {"{\"metadata\":[", "{},", MOST_COLUMNS + 1, "more than 10,000 columns"},
        {"{" METADATA ",\"x\":\"", "12345678", LONGEST_ROW / 7, "limit of 4 MiB"},
        {"SIMPLE  = T", "        ", LONGEST_HEADER / 7, "limit of 16 MiB"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct text text = {0};
        text_append(&text, cases[i].start);
        append_repeated(&text, cases[i].repeated, cases[i].times);
        assert_refused(read_built(&text, SIZE_MAX), cases[i].words);
    }
}

static void pad_block(struct text *text)
{
    append_repeated(text, " ", (int)((2880 - text->length % 2880) % 2880));
}

/* `cards` are parted by ";". */
static void append_cards(struct text *text, const char *cards)
{
    for (int length; *cards; cards += length + (cards[length] == ';')) {
        length = (int)strcspn(cards, ";");
        text_printf(text, "%-80.*s", length, cards);
    }
}

/* A binary table of eight byte columns, whose one row is 1 to 8. */
static struct reading read_fits(const char *row_count, const char *more_cards)
{
    struct text text = {0};
    append_cards(&text, "SIMPLE  = T;BITPIX  = 8;NAXIS   = 0;END");
    pad_block(&text);
    append_cards(&text, "XTENSION= 'BINTABLE';BITPIX  = 8;NAXIS   = 2;NAXIS1  = 8");
    text_printf(&text, "NAXIS2  = %-70s", row_count);
    append_cards(&text, "PCOUNT  = 0;GCOUNT  = 1;TFIELDS = 8");
    const char *name = NAMES;
    for (int number = 1, length; number <= 8; number++, name += length + 1) {
        length = (int)strcspn(name, ",");
        text_printf(&text, "TTYPE%d  = '%.*s%-*s", number, length, name, 69 - length, "'");
        text_printf(&text, "TFORM%d  = %-70s", number, "'B'");
    }
    append_cards(&text, more_cards);
    append_cards(&text, "END");
    pad_block(&text);
    text_append(&text, "\1\2\3\4\5\6\7\10");
    memset(text_extend(&text, 2872), 0, 2872);
    return read_built(&text, 100);
}

TEST(fits_scales_nulls_and_units_apply)
{
    struct reading reading =
        read_fits("1", "TSCAL1  = 0.5;TZERO1  = 10;TZERO2  = -128;TUNIT3  = 'arcsec';TNULL5  = 5");
    const double expected[] = {10.5, -126, 3000};
    assert_memory_equal(reading.sources[0].value, expected, sizeof expected);
    assert_true(isnan(reading.sources[0].value[INPUT_PMRA]));
}

TEST(viziers_fits_names_its_release)
{
    assert_int_equal(read_fits("1", "EXTNAME = 'I_345_GAIA2'").sources[0].release, RELEASE_DR2);
}

TEST(damaged_fits_is_refused)
{
    assert_read(read_fits("1", "DATASUM = '101190156'"), 1, ""); /* 01020304 + 05060708, in hex */
    assert_refused(read_fits("1", "DATASUM = '101190157'"), "checksum");
    assert_refused(read_fits("361", ""), "row 361 of 361: the file is truncated");
    assert_refused(read_fits("1", "ZTABLE  = T"), "funpack");
    /* With these, CFITSIO would allocate for a column count that it never read. */
    assert_refused(read_fits("x", ""), "corrupt (at NAXIS2)");
    assert_refused(read_fits("\x1d", ""), "corrupt");
    /* With this, it would overrun the buffer of its own message. */
    assert_refused(read_fits("1", "TNULL2  = xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"),
                   "corrupt (at TNULL2)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_table_of_sources_is_read),
        cmocka_unit_test(what_a_server_says_of_its_table_is_heeded),
        cmocka_unit_test(tabledata_has_nulls_and_bad_rows),
        cmocka_unit_test(binary2_follows_its_null_flags),
        cmocka_unit_test(damaged_binary_data_are_refused),
        cmocka_unit_test(xml_never_reaches_outside_itself),
        cmocka_unit_test(xml_may_declare_any_encoding),
        cmocka_unit_test(xml_that_is_no_result_is_refused),
        cmocka_unit_test(json_rows_survive_odd_values),
        cmocka_unit_test(json_that_is_no_result_is_refused),
        cmocka_unit_test(input_beyond_the_limits_is_refused),
        cmocka_unit_test(fits_scales_nulls_and_units_apply),
        cmocka_unit_test(viziers_fits_names_its_release),
        cmocka_unit_test(damaged_fits_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
