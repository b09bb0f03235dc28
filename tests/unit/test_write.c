#include "unit.h"

#include "base/array.h"
#include "table/write/table_writer.h"

#include <dirent.h>
#include <fcntl.h>
#include <fitsio.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define BIG_ID INT64_C(6917528443525529729) /* no double holds it */

static const char *const paths[] = {"t.csv", "t.ecsv", "t.fits", "t.vot"};

static const struct column_spec columns[] = {
    {"source_id", "", "Gaia's id", CELL_INTEGER, 0},
    {"vx", "km.s**-1", "", CELL_REAL, 0},
    {"flags", "", "\"a\" <b> & \xcf\x83", CELL_TEXT, 4},
};
static const struct provenance provenance[] = {{"where", "name = 'a\\b'\n"}};
static const struct table_spec spec = {"stars", columns, 3, provenance, 1};

static const struct cell rows[][3] = {
    {{CELL_INTEGER, .integer = BIG_ID}, {CELL_REAL, .real = 0.1}, {CELL_TEXT, .text = "a,bc"}},
    {{.type = CELL_MISSING}, {.type = CELL_MISSING}, {.type = CELL_MISSING}},
    {{CELL_INTEGER, .integer = -1}, {CELL_INTEGER, .integer = 2}, {CELL_TEXT, .text = "z"}},
};

/* Writes `count` rows, going round `rows`, `batch` at a time. */
static bool save(const char *path, const struct table_spec *table, size_t count, size_t batch,
                 struct error *error)
{
    struct table_writer *writer = table_writer_open(path, table, error);
    struct text encoded = {0};
    bool ok = writer;
    for (size_t i = 0; ok && i < count; i++) {
        table_writer_encode(writer, rows[i % COUNT_OF(rows)], &encoded);
        if ((i + 1) % batch == 0 || i + 1 == count) {
            ok = table_writer_write(writer, &encoded, i % batch + 1, error);
            text_truncate(&encoded, 0);
        }
    }
    ok = ok && table_writer_commit(writer, error);
    table_writer_free(writer);
    text_free(&encoded);
    return ok;
}

/* Reads the file and removes it. */
static struct text take(const char *path)
{
    struct text contents = {0};
    char block[4096];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;)
        text_append_bytes(&contents, block, count);
    fclose(file);
    unlink(path);
    return contents;
}

static void assert_written(const char *path, const struct table_spec *table, const char *expected)
{
    struct error error;
    assert_true(save(path, table, 3, 2, &error));
    struct text contents = take(path);
    assert_string_equal(text_string(&contents), expected);
    text_free(&contents);
}

static void assert_no_files(void)
{
    DIR *folder = opendir(".");
    assert_non_null(folder);
    for (const struct dirent *entry; (entry = readdir(folder));)
        assert_int_equal(entry->d_name[0], '.');
    closedir(folder);
}

#define CSV_LINES "source_id,vx,flags\n6917528443525529729,0.1,\"a,bc\"\n,,\n-1,2,z\n"

TEST(csv_is_names_and_rows_alone)
{
    assert_written("t.CSV", &spec, CSV_LINES);
    struct table_spec one_column = {"ids", columns, 1, NULL, 0};
    assert_written("t.csv", &one_column, "source_id\n6917528443525529729\n\"\"\n-1\n");
}

TEST(ecsv_quotes_its_header)
{
    assert_written("t.ecsv", &spec,
                   "# %ECSV 1.0\n# ---\n# delimiter: ','\n# datatype:\n"
                   "# - {name: \"source_id\", datatype: int64, description: \"Gaia's id\"}\n"
                   "# - {name: \"vx\", unit: km s-1, datatype: float64}\n"
                   "# - {name: \"flags\", datatype: string, "
                   "description: \"\\\"a\\\" <b> & \\u03c3\"}\n"
                   "# meta: !!omap\n# - {\"name\": \"stars\"}\n"
                   "# - {\"where\": \"name = 'a\\\\b'\\u000a\"}\n" CSV_LINES);
}

/* The stream is what Python's struct and base64 make of the three rows. */
TEST(votable_is_binary2)
{
    assert_written("t.xml", &spec,
                   "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                   "<VOTABLE version=\"1.4\" xmlns=\"http://www.ivoa.net/xml/VOTable/v1.3\">\n"
                   "<RESOURCE type=\"results\">\n<TABLE name=\"stars\">\n"
                   "<INFO name=\"where\" value=\"name = 'a\\b'&#10;\"/>\n"
                   "<FIELD name=\"source_id\" datatype=\"long\">"
                   "<DESCRIPTION>Gaia's id</DESCRIPTION></FIELD>\n"
                   "<FIELD name=\"vx\" datatype=\"double\" unit=\"km.s**-1\"/>\n"
                   "<FIELD name=\"flags\" datatype=\"char\" arraysize=\"*\">"
                   "<DESCRIPTION>&#34;a&#34; &#60;b&#62; &#38; &#963;</DESCRIPTION></FIELD>\n"
                   "<DATA><BINARY2><STREAM encoding=\"base64\">\n"
                   "AF///3gAAACBP7mZmZmZmZoAAAAEYSxiY+CAAAAAAAAAAH/4AAAAAAAAAAAAAAD//////////0AA\n"
                   "AAAAAAAAAAAAAXo=\n"
                   "</STREAM></BINARY2></DATA>\n</TABLE>\n</RESOURCE>\n</VOTABLE>\n");
}

static fitsfile *save_and_open_fits(const struct table_spec *table, size_t count)
{
    struct error error;
    struct stat file;
    fitsfile *fits;
    int status = 0;
    assert_true(save("t.fits", table, count, 2, &error));
    assert_int_equal(stat("t.fits", &file), 0);
    assert_int_equal(file.st_size % 2880, 0);
    assert_int_equal(fits_open_table(&fits, "t.fits", READONLY, &status), 0);
    unlink("t.fits");
    long found;
    fits_get_num_rows(fits, &found, &status);
    assert_int_equal(found, count);
    return fits;
}

static void assert_keyword(fitsfile *fits, const char *keyword, const char *expected)
{
    char *value;
    int status = 0;
    assert_int_equal(fits_read_key_longstr(fits, keyword, &value, NULL, &status), 0);
    assert_string_equal(value, expected);
    fits_free_memory(value, &status);
}

TEST(cfitsio_reads_the_fits_table)
{
    fitsfile *fits = save_and_open_fits(&spec, 3);
    assert_keyword(fits, "EXTNAME", "stars");
    assert_keyword(fits, "TUNIT2", "km s-1");
    assert_keyword(fits, "TCOMM3", "\"a\" <b> & \\xcf\\x83");
    assert_keyword(fits, "WHERE", "name = 'a\\b'\\x0a");

    LONGLONG ids[3];
    double speeds[3];
    char flags[5];
    char nulls[3];
    int any_null;
    int status = 0;
    fits_read_colnull(fits, TLONGLONG, 1, 1, 1, 3, ids, nulls, &any_null, &status);
    assert_true(ids[0] == BIG_ID && ids[2] == -1);
    assert_memory_equal(nulls, "\0\1\0", 3);
    fits_read_colnull(fits, TDOUBLE, 2, 1, 1, 3, speeds, nulls, &any_null, &status);
    assert_true(speeds[0] == 0.1 && speeds[2] == 2);
    assert_memory_equal(nulls, "\0\1\0", 3);
    fits_read_col(fits, TSTRING, 3, 1, 1, 1, NULL, (char *[]){flags}, &any_null, &status);
    assert_string_equal(flags, "a,bc");
    assert_int_equal(fits_close_file(fits, &status), 0);
}

TEST(fits_keeps_long_values_wherever_a_quote_falls)
{
    for (int length = 60; length < 140; length++) {
        char value[200];
        int status = 0;
        snprintf(value, sizeof value, "%0*d'x' &'", length, 0);
        struct table_spec table = {"stars", columns, 3, &(struct provenance){"long", value}, 1};
        fitsfile *fits = save_and_open_fits(&table, 0);
        assert_keyword(fits, "LONG", value);
        fits_close_file(fits, &status);
    }
}

TEST(fits_leaves_no_doubt_where_a_value_ends)
{
    struct error error;
    struct table_spec table = {"stars", columns, 3, &(struct provenance){"where", "'a' or ''/&"},
                               1};
    assert_true(save("t.fits", &table, 0, 1, &error));
    struct text contents = take("t.fits");
    assert_non_null(strstr(contents.bytes, "WHERE   = '''a''&' "));
    assert_non_null(strstr(contents.bytes, "CONTINUE  ' or \\x27\\x27/\\x26' "));
    text_free(&contents);
}

TEST(bytes_do_not_depend_on_batches)
{
    struct error error;
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_true(save(paths[i], &spec, 100, 100, &error));
        struct text whole = take(paths[i]);
        for (size_t batch = 1; batch < 9; batch += 3) {
            assert_true(save(paths[i], &spec, 100, batch, &error));
            struct text batched = take(paths[i]);
            assert_int_equal(batched.length, whole.length);
            assert_memory_equal(batched.bytes, whole.bytes, whole.length);
            text_free(&batched);
        }
        text_free(&whole);
    }
}

TEST(a_value_is_never_cut_to_fit)
{
    const struct {
        const char *path;
        size_t column;
        struct cell cell;
    } cases[] = {
        {"t.fits", 2, cell_text("abcde")},      {"t.fits", 2, cell_text("\xcf\x83")},
        {"t.fits", 0, cell_integer(INT64_MIN)}, {"t.vot", 2, cell_text("\xcf\x83")},
        {"t.vot", 0, cell_real(1.5)},           {"t.ecsv", 1, cell_text("fast")},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct error error;
        struct text encoded = {0};
        struct cell row[3] = {0};
        row[cases[i].column] = cases[i].cell;
        struct table_writer *writer = table_writer_open(cases[i].path, &spec, &error);
        table_writer_encode(writer, row, &encoded);
        assert_false(table_writer_write(writer, &encoded, 1, &error));
        assert_non_null(strstr(error.message, columns[cases[i].column].name));
        assert_false(table_writer_commit(writer, &error));
        table_writer_free(writer);
        assert_no_files();
    }
}

TEST(a_full_disk_is_an_error_and_leaves_nothing)
{
    struct rlimit old;
    getrlimit(RLIMIT_FSIZE, &old);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        struct error error;
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){10000, old.rlim_max});
        bool saved = save(paths[i], &spec, 3000, 100, &error);
        setrlimit(RLIMIT_FSIZE, &old);
        assert_false(saved);
        assert_non_null(strstr(error.message, "free some space"));
        assert_no_files();
    }
}

TEST(fits_refuses_a_pipe_at_once)
{
    struct error error;
    assert_int_equal(mkfifo("pipe.fits", 0600), 0);
    int reader = open("pipe.fits", O_RDONLY | O_NONBLOCK);
    assert_null(table_writer_open("pipe.fits", &spec, &error));
    assert_non_null(strstr(error.message, "cannot go to a pipe"));
    close(reader);
    unlink("pipe.fits");
}

TEST(the_extension_picks_the_format)
{
    struct error error;
    const char *good[] = {"-", "a.b.fit", "x.VOTable"};
    const char *bad[] = {"", "stars", "stars.csv.gz", "a.csv/stars"};
    for (size_t i = 0; i < COUNT_OF(good); i++)
        assert_true(table_writer_check_path(good[i], &error));
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(table_writer_check_path(bad[i], &error));
        assert_non_null(strstr(error.message, ".csv, .ecsv, .fits, .fit, .vot, .votable, .xml"));
    }
}

int main(void)
{
    char folder[] = "/tmp/gaiaprop-test-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return 1;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(csv_is_names_and_rows_alone),
        cmocka_unit_test(ecsv_quotes_its_header),
        cmocka_unit_test(votable_is_binary2),
        cmocka_unit_test(cfitsio_reads_the_fits_table),
        cmocka_unit_test(fits_keeps_long_values_wherever_a_quote_falls),
        cmocka_unit_test(fits_leaves_no_doubt_where_a_value_ends),
        cmocka_unit_test(bytes_do_not_depend_on_batches),
        cmocka_unit_test(a_value_is_never_cut_to_fit),
        cmocka_unit_test(a_full_disk_is_an_error_and_leaves_nothing),
        cmocka_unit_test(fits_refuses_a_pipe_at_once),
        cmocka_unit_test(the_extension_picks_the_format),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    rmdir(folder);
    return failed;
}
