/* Delimited text and ECSV, and the bytes beneath them. All stars are made up. */
#include "reading.h"
#include "table/read/read_limits.h"

#include <unistd.h>
#include <zlib.h>

#define HEADER "source_id," NAMES "\n"
#define ROW(id) #id "," VALUES "\n"

TEST(bad_rows_are_counted_by_reason_with_their_lines)
{
    struct reading reading = read_text(HEADER ROW(1) "2,1,2\n"
                                                     "3," VALUES ",9\n"
                                                     "\n"
                                                     "4,x,1,1,1,1,1,1,1\n"
                                                     "5,1e999,1,1,1,1,1,1,1\n"
                                                     "the end\n" ROW(6));
    assert_read(reading, 2,
                "  1 with fewer fields than the header (line 3)\n"
                "  1 with more fields than the header (line 4)\n"
                "  2 where ra is not a number (lines 6, 7)\n"
                "  1 with text and no numbers (line 8)\n");
    assert_int_equal(reading.places[1], 9);
    assert_usual_values(&reading.sources[1]);
    assert_refused(read_text(HEADER "1,2\n"), "no row could be read:\n  1 with fewer fields");
    assert_read(read_text(HEADER), 0, "");
}

TEST(quotes_hold_delimiters_and_lines)
{
    struct reading reading = read_text("name," NAMES "\r\n"
                                       "\"a,\"\"b\"\"\r\nc\"," VALUES "\r\n"
                                       " \"d\" ," VALUES "\r"
                                       "5\" wide," VALUES "\n");
    assert_string_equal(reading.extras, "a,\"b\"\r\nc|\nd|\n5\" wide|\n");
    assert_int_equal(reading.places[2], 5);
}

TEST(a_stray_quote_swallows_no_rows)
{
    struct reading reading =
        read_text("name," NAMES "\n\"a," VALUES "\nb," VALUES "\n\"c\"," VALUES "\n");
    assert_read(reading, 2, "1 with a misplaced quote (line 2)");
    assert_refused(read_text(HEADER ROW(1) "\"2," VALUES "\n" ROW(3)), "line 3: a quote opens");
}

TEST(the_window_may_end_at_any_byte)
{
    for (size_t step = 1; step < 70; step += 17) {
        struct text text = {0};
        text_append(&text, "name," NAMES "\r\n");
        append_repeated(&text, "\"a\"\"\r\n\"," VALUES "\r\n# remark\r\n\r\n", 400);
        text_append(&text, "short,1\r\n");
        assert_read(read_built(&text, step), 400,
                    "1 with fewer fields than the header (line 1602)");
    }
}

TEST(damage_refuses_the_whole_file)
{
    static const char with_nul[] = HEADER ROW(1) "2\0" ROW(2);
    assert_refused(read_text(HEADER ROW(1) "2,10.5,-20"), "stars: line 3: the file is truncated");
    assert_refused(read_text(HEADER ROW(1) "Gaia DR"), "truncated");
    assert_read(read_text(HEADER "1," VALUES), 1, "assumed that the last line is whole");
    assert_refused(read_in_steps(with_nul, sizeof with_nul - 1, 9, OPTIONS(0)), "NUL");
    struct text text = {0};
    text_append(&text, HEADER);
    append_repeated(&text, ROW(1), 200);
    text_append_bytes(&text, with_nul + strlen(HEADER), sizeof with_nul - 1 - strlen(HEADER));
    assert_refused(read_built(&text, 999), "line 203: there is a NUL byte");
}

TEST(other_files_are_named_for_what_they_are)
{
    assert_refused(read_text(""), "the file is empty");
    assert_refused(read_text("PK\3\4...."), "zip archive or a spreadsheet");
    assert_refused(read_text(ROW(1) ROW(2)), "there is no header");
    assert_refused(read_text("title\nx,y,z\n1,2,3\n"), "The file has x, y, z.");
    const struct read_options *by_number =
        OPTIONS(LIST("ra=@1", "dec=@1", "parallax=@1", "parallax_error=@1", "pmra=@1",
                     "pmra_error=@1", "pmdec=@1", "pmdec_error=@1"),
                .column_count = 8);
    assert_refused(read_with("x,y\n1,2\n", by_number), "there is no header");
}

TEST(a_second_header_must_be_the_same)
{
    assert_read(read_text(HEADER ROW(1) "\uFEFF" HEADER ROW(2)), 2, "");
    assert_refused(read_text(HEADER ROW(1) NAMES ",source_id\n" VALUES ",2\n"),
                   "line 3: a second table");
    assert_refused(read_text("#" HEADER ROW(1) "#" NAMES ",source_id\n" VALUES ",2\n"),
                   "line 3: a second table");
    /* The first file has no last line end. */
    assert_read(read_text(HEADER "1," VALUES HEADER ROW(2)), 1, "1 with more fields");
    assert_refused(read_text(HEADER "1," VALUES NAMES ",source_id\n" VALUES ",2\n"),
                   "line 2: a second table");
    assert_read(read_text(HEADER "#" ROW(1) ROW(2) "#" ROW(3)), 1, "skipped as comments: 2");
}

TEST(a_second_row_of_units_must_be_the_same)
{
#define UNITS(parallax) ",deg,deg," parallax ",mas,,,,\n"
    assert_read(read_text(HEADER UNITS("mas") ROW(1) HEADER UNITS("mas") ROW(2)), 2, "");
    assert_refused(read_text(HEADER UNITS("mas") ROW(1) HEADER UNITS("arcsec") ROW(2)),
                   "line 5: a second table");
    assert_refused(read_text(HEADER ROW(1) HEADER "#" UNITS("arcsec") ROW(2)),
                   "line 4: a second table");
    assert_read(read_text(HEADER ROW(1) "wait,a,second\n"), 1, "text and no numbers");
}

TEST(units_that_a_joined_file_lacks_are_not_assumed_in_silence)
{
    const char *note = "assumed that the first units also hold";
    assert_read(read_text(HEADER UNITS("arcsec") ROW(1) HEADER ROW(2)), 2, note);
    assert_read(read_text("#" HEADER "#" UNITS("arcsec") ROW(1) "#" HEADER ROW(2)), 2, note);
    assert_null(strstr(read_text(HEADER ROW(1) HEADER ROW(2)).said, note));
    assert_null(
        strstr(read_text(HEADER UNITS("mas") ROW(1) HEADER UNITS("mas") ROW(2)).said, note));
    assert_null(
        strstr(read_text(HEADER UNITS("mas") ROW(1) HEADER "#" UNITS("mas") ROW(2)).said, note));
}

TEST(a_blank_cell_in_aligned_text_shifts_no_value)
{
    const char *flush_right =
        "   name    ra    dec parallax parallax_error pmra pmra_error pmdec pmdec_error    RV\n"
        "HD 1234  10.5  20.25      4.5          0.125  3.5       0.25   7.5       0.375      \n"
        "  α 123  10.5  20.25      4.5          0.125            0.25   7.5       0.375    12\n"
        "      b  10.5 -20.25      4.5          0.125  3.5       0.25  -7.5       0.375    12\n";
    struct reading reading = read_text(flush_right);
    assert_read(reading, 1, "2 with a blank cell that shifts the others");
    assert_near(reading.sources[0].value[INPUT_RA], 10.5, 0);
    assert_read(reading, 1, "write - in it, and quote texts with spaces (lines 2, 3)");
    reading = read_text("name ra dec parallax parallax_error pmra pmra_error pmdec pmdec_error RV\n"
                        "\"HD 1234\" 10.5 -20.25 4.5 0.125 3.5 0.25 -7.5 0.375 -\n");
    assert_read(reading, 1, "");
    assert_usual_values(&reading.sources[0]);
    assert_read(
        read_text(
            "name    ra    dec    parallax parallax_error pmra pmra_error pmdec pmdec_error RV\n"
            "HD 12   10.5  20.25  4.5      0.125          3.5  0.25       7.5   0.375\n"
            "b       10.5  20.25  4.5      0.125          3.5  0.25       7.5   0.375       1\n"),
        1, "1 with a blank cell that shifts the others");
}

TEST(padding_that_ignores_the_names_is_no_blank_cell)
{
    const double values[] = {10.5, -20.25, 4.5, 0.125, 3.5, 0.25, -7.5, 0.375};
    for (int width = -24; width <= 24; width++) {
        struct text text = {0};
        text_append(&text, "# ra dec parallax parallax_error pmra pmra_error pmdec pmdec_error\n");
        for (size_t i = 0; i < sizeof values / sizeof *values; i++)
            text_printf(&text, "%*g ", width, values[i]);
        text_append(&text, "\n");
        struct reading reading = read_built(&text, 64);
        assert_read(reading, 1, "");
        assert_usual_values(&reading.sources[0]);
    }
}

TEST(rows_sorted_above_the_header_are_counted)
{
    assert_read(read_text(ROW(1) ROW(2) HEADER ROW(3)), 1, "rows above the header, skipped: 2");
    assert_null(strstr(read_text("Cone 132.85, 11.81, 0.5\n" HEADER ROW(3)).said, "above"));
}

TEST(a_delimiter_may_end_the_rows_or_the_header)
{
    assert_read(read_text(HEADER "1," VALUES ",\n2," VALUES ",\n"), 2, "");
    assert_read(read_text("source_id," NAMES ",\n" ROW(1)), 1, "");
    assert_read(read_text(HEADER "1," VALUES ",\n" ROW(2) ROW(3)), 2, "more fields");
}

TEST(a_header_that_lacks_the_index_shifts_no_column)
{
    struct reading reading =
        read_text(NAMES ",RV\n0," VALUES ",\n1," VALUES ",\n2," VALUES ",33\n");
    assert_read(reading, 3, "the first value of each row is a row name");
    assert_usual_values(&reading.sources[0]);
    assert_near(reading.sources[2].value[INPUT_RV], 33, 0);
    assert_refused(read_text(NAMES ",RV\n7," VALUES ",\n7," VALUES ",\n7," VALUES ",33\n"),
                   "line 4: a value lies beyond the header's last name");
    assert_read(read_text(NAMES ",RV\n0," VALUES ",\n"), 1,
                "assumed that a delimiter ends each row");
}

TEST(a_mark_that_may_group_thousands_is_not_guessed)
{
    struct reading reading =
        read_text("ra;dec;parallax;parallax_error;pmra;pmra_error;pmdec;pmdec_error\n"
                  "10,5;-20,25;4,5;0.125;3,500;0,25;-7.5;0,375\n"
                  "10,5;-20,25;4,5;0,125;3.500;0,25;-7,5;0,375\n");
    assert_read(reading, 1, "1 where pmra may have a decimal mark or a thousands mark (line 3)");
    assert_usual_values(&reading.sources[0]);
    assert_read(read_text(HEADER ROW(1) "2,1.5,1.5,1.5,1.5,\"10,362\",1.5,1.5,1.5\n"), 1,
                "pmra may have");
}

TEST(legacy_text_becomes_utf8)
{
    struct reading reading =
        read_text("name," NAMES "\n\xc9toile \x80 é," VALUES "\nµ Cas," VALUES "\n");
    assert_read(reading, 2, "assumed Windows-1252");
    assert_string_equal(reading.extras, "Étoile € é|\nµ Cas|\n");
    assert_refused(read_in_steps("\xff\xfer\0a", 5, 1, OPTIONS(0)), "UTF-16LE text is truncated");
}

TEST(input_beyond_the_limits_is_refused)
{
    struct text text = {0};
    append_repeated(&text, "a,", MOST_COLUMNS);
    assert_refused(read_built(&text, SIZE_MAX), "more than 10,000 columns");
    append_repeated(&text, "long", LONGEST_ROW / 4 + 1);
    assert_refused(read_built(&text, SIZE_MAX),
                   "line 1: the line is longer than the limit of 4 MiB");
    text_append(&text, HEADER);
    append_repeated(&text, ROW(1), 20);
    append_repeated(&text, "long", LONGEST_ROW / 4 + 1);
    assert_refused(read_built(&text, 4096), "line 22: the line is longer");
    append_repeated(&text, "#                              \n", LONGEST_HEADER / 32 + 1);
    assert_refused(read_built(&text, SIZE_MAX), "limit of 16 MiB");
    text_append(&text, "# %ECSV 1.0\n# meta: ");
    append_repeated(&text, "[", 100000);
    text_append(&text, "\n" HEADER);
    assert_refused(read_built(&text, SIZE_MAX), "nesting is deeper than the limit of 64");
}

#define ECSV(unit) "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: parallax, unit: " unit "}\n" HEADER

TEST(ecsv_units_are_never_ignored)
{
    struct reading reading = read_text("a title\n" ECSV("arcsec") ROW(1));
    assert_near(reading.sources[0].value[INPUT_PARALLAX], 4500, 0);
    assert_int_equal(reading.places[0], 7);
    assert_refused(read_text(ECSV("[mas]") ROW(1)), "column parallax has the unit");
    assert_refused(read_text(ECSV("mas") ROW(1) ECSV("arcsec") ROW(2)), "line 10: a second table");
    assert_refused(read_text(ECSV("'mas") ROW(1)), "the ECSV header is truncated or corrupt");
    assert_refused(read_text("# %ECSV 1.0\n# ---\n# datat"), "truncated");
}

static void gzip_in_place(struct text *text)
{
    struct text packed = {0};
    z_stream zlib = {.next_in = (Bytef *)text->bytes, .avail_in = (uInt)text->length};
    deflateInit2(&zlib, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    zlib.avail_out = (uInt)deflateBound(&zlib, text->length);
    zlib.next_out = (Bytef *)text_extend(&packed, zlib.avail_out);
    assert_int_equal(deflate(&zlib, Z_FINISH), Z_STREAM_END);
    text_truncate(&packed, zlib.total_out);
    deflateEnd(&zlib);
    text_free(text);
    *text = packed;
}

static struct text gzipped_table(int layers)
{
    struct text text = {0};
    text_append(&text, HEADER ROW(1));
    for (int i = 0; i < layers; i++)
        gzip_in_place(&text);
    return text;
}

TEST(gzip_is_checked_to_its_last_byte)
{
    struct text text = gzipped_table(2);
    assert_read(read_built(&text, 1), 1, "");
    text = gzipped_table(MOST_GZIP_LAYERS + 1);
    assert_refused(read_built(&text, 1), "gzipped more than 4 times");
    text = gzipped_table(1);
    text.bytes[text.length - 6] ^= 1;
    assert_refused(read_built(&text, 1), "the gzip data are corrupt");
    text = gzipped_table(1);
    for (size_t size = 2; size < text.length; size++)
        assert_refused(read_in_steps(text.bytes, size, 7, OPTIONS(0)), "gzip data are truncated");
    text_free(&text);
}

static bool cancel(void *context, const char *task, double done, double total)
{
    (void)context, (void)task, (void)done, (void)total;
    return false;
}

TEST(a_stalled_pipe_can_be_cancelled)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    struct error error = {0};
    assert_null(
        source_reader_open(path, OPTIONS(.progress = &(struct progress){cancel, NULL}), &error));
    assert_int_equal(error.kind, ERROR_INTERRUPTED);
    close(ends[0]);
    close(ends[1]);
}

TEST(the_share_read_grows_to_one)
{
    static const char text[] = HEADER ROW(1) ROW(2);
    struct error error = {0};
    const struct read_options options = {0};
    struct source_reader *reader =
        source_reader_open_memory("stars", text, strlen(text), &options, &error);
    struct source_row row;
    assert_int_equal(source_reader_next(reader, &row, &error), READ_ROW);
    assert_near(source_reader_share_read(reader), (double)strlen(HEADER ROW(1)) / strlen(text), 0);
    assert_int_equal(source_reader_next(reader, &row, &error), READ_ROW);
    assert_near(source_reader_share_read(reader), 1, 0);
    source_reader_close(reader);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_rows_are_counted_by_reason_with_their_lines),
        cmocka_unit_test(quotes_hold_delimiters_and_lines),
        cmocka_unit_test(a_stray_quote_swallows_no_rows),
        cmocka_unit_test(the_window_may_end_at_any_byte),
        cmocka_unit_test(damage_refuses_the_whole_file),
        cmocka_unit_test(other_files_are_named_for_what_they_are),
        cmocka_unit_test(a_second_header_must_be_the_same),
        cmocka_unit_test(a_second_row_of_units_must_be_the_same),
        cmocka_unit_test(units_that_a_joined_file_lacks_are_not_assumed_in_silence),
        cmocka_unit_test(a_blank_cell_in_aligned_text_shifts_no_value),
        cmocka_unit_test(padding_that_ignores_the_names_is_no_blank_cell),
        cmocka_unit_test(rows_sorted_above_the_header_are_counted),
        cmocka_unit_test(a_delimiter_may_end_the_rows_or_the_header),
        cmocka_unit_test(a_header_that_lacks_the_index_shifts_no_column),
        cmocka_unit_test(a_mark_that_may_group_thousands_is_not_guessed),
        cmocka_unit_test(legacy_text_becomes_utf8),
        cmocka_unit_test(input_beyond_the_limits_is_refused),
        cmocka_unit_test(ecsv_units_are_never_ignored),
        cmocka_unit_test(gzip_is_checked_to_its_last_byte),
        cmocka_unit_test(a_stalled_pipe_can_be_cancelled),
        cmocka_unit_test(the_share_read_grows_to_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
