#include "archive/id_list.h"

#include "archive/download.h"
#include "base/array.h"
#include "base/number.h"
#include "table/read/bytes/gzip.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_LINE = 4096 }; /* of a bare list */
#define LEAST_ID_WITH_17_DIGITS INT64_C(10000000000000000)

static bool append_id(struct id_list *list, int64_t id, struct error *error)
{
    if (list->count == DOWNLOAD_MOST_STARS)
        return failure(error, "there are more than %s ids; split the list, and use --append",
                       number_grouped(DOWNLOAD_MOST_STARS).text);
    int64_t *ids = array_reserve(list->ids, &list->capacity, list->count + 1, sizeof *ids);
    if (!ids)
        return memory_failure(error);
    list->ids = ids;
    ids[list->count++] = id;
    return true;
}

bool id_list_add(struct id_list *list, const char *string, const struct archive_table *table,
                 struct error *error)
{
    int64_t id;
    return source_id_parse(string, table, &id, error) && append_id(list, id, error);
}

/* Copies the line that starts `*offset` bytes into the stream's window, without its comment and the
 * blanks around it, and moves `*offset` to the next line. */
static bool peek_line(struct stream *stream, size_t *offset, char line[LONGEST_LINE],
                      struct error *error)
{
    if (!stream_fill(stream, *offset + LONGEST_LINE, error))
        return false;
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    if (!*offset && stream_starts_with(stream, byte_order_mark, strlen(byte_order_mark)))
        *offset = strlen(byte_order_mark);
    size_t length = 0;
    for (char byte = 0;
         *offset < stream_available(stream) && length < LONGEST_LINE - 1 && byte != '\n';) {
        byte = stream->at[(*offset)++];
        if (length || !isblank((unsigned char)byte))
            line[length++] = byte ? byte : '?';
    }
    line[length] = '\0';
    length = strcspn(line, "#");
    while (length && isspace((unsigned char)line[length - 1]))
        length--;
    line[length] = '\0';
    return true;
}

static bool is_heading(const char *line)
{
    return strcasecmp(line, "source_id") == 0 || strcasecmp(line, "designation") == 0;
}

/* A file is a bare list, and not a table, if its first line after any comments is an id or the
 * heading of one column of ids. */
static bool detect_bare_list(struct stream *stream, bool *is_bare, struct error *error)
{
    char line[LONGEST_LINE];
    size_t offset = 0;
    do {
        if (!peek_line(stream, &offset, line, error))
            return false;
    } while (!*line && offset < stream_available(stream) && offset < LONGEST_LINE);
    int64_t id;
    *is_bare = is_heading(line) || number_parse_integer(line, strlen(line), &id) ||
               (release_from_designation(line, &id) != RELEASE_UNKNOWN && !strpbrk(line, ",;"));
    return true;
}

static bool read_bare_list(struct id_list *list, struct stream *stream,
                           const struct archive_table *table, struct error *error)
{
    for (long long number = 1; stream_available(stream) || !stream->finished; number++) {
        char line[LONGEST_LINE];
        size_t length = 0;
        if (!peek_line(stream, &length, line, error))
            return false;
        stream->at += length;
        if (*line && !is_heading(line) && !id_list_add(list, line, table, error)) {
            error->kind = ERROR_FAILED;
            error_locate(error, "line %lld", number);
            return false;
        }
    }
    return true;
}

static bool add_row(struct id_list *list, const struct source_reader *reader,
                    const struct source *source, const struct archive_table *table,
                    struct error *error)
{
    if (source_reader_report(reader)->numbered_by_row)
        return failure(error,
                       "no column of Gaia ids was found; name it with --column source_id=NAME");
    if (source->release == RELEASE_SIMULATED)
        return failure(error, "these stars are simulated, so they are not in the archive");
    /* RELEASE_OTHER describes a file's astrometry; its Gaia ids may be from any release. */
    if (source->release != RELEASE_UNKNOWN && source->release != RELEASE_OTHER &&
        table->release != RELEASE_UNKNOWN && source->release != table->release)
        return failure(error,
                       "these ids are from %s, and in %s the same id may be another star; choose "
                       "the matching table with --table",
                       release_name(source->release), table->name);
    return append_id(list, source->id, error);
}

/* Closes `reader`, which may be NULL after a call that set `error`. */
static bool read_table(struct id_list *list, const char *label, struct source_reader *reader,
                       const struct archive_table *table, struct text *notes, struct error *error)
{
    if (!reader)
        return false;
    struct source_row row;
    enum read_status status;
    while ((status = source_reader_next(reader, &row, error)) == READ_ROW) {
        if (!add_row(list, reader, &row.source, table, error)) {
            error_locate(error, "%s", label);
            break;
        }
    }
    const struct read_report *report = source_reader_report(reader);
    if (status == READ_END && (report->notes.length || report->rejected.count)) {
        text_printf(notes, "%s:\n%s", label, text_string(&report->notes));
        if (report->rejected.count)
            text_printf(notes, "Skipped %s:\n",
                        number_counted(tally_total(&report->rejected), "row").text);
        tally_describe(&report->rejected, report->place_word, notes);
    }
    source_reader_close(reader);
    return status == READ_END;
}

/* Whether every id is as round as a double or a spreadsheet would leave it, and exact ids would
 * rarely be. The last seven bits of an exact id are usually zero. */
static bool were_rounded(const struct id_list *list)
{
    const double id_step = 128, chance_of_two_zeros = 1.0 / 25, rarely = 1e-3;
    double binary_chance = 1, decimal_chance = 1;
    for (size_t i = 0; i < list->count; i++) {
        int64_t id = list->ids[i];
        double step = fmax(nextafter((double)id, INFINITY) - (double)id, 1);
        binary_chance = id % (int64_t)step ? NAN : binary_chance * fmin(id_step / step, 1);
        if (id >= LEAST_ID_WITH_17_DIGITS)
            decimal_chance = id % 100 ? NAN : decimal_chance * chance_of_two_zeros;
    }
    return binary_chance < rarely || decimal_chance < rarely;
}

bool id_list_read(struct id_list *list, const char *path, struct read_options options,
                  const struct archive_table *table, struct text *notes, struct error *error)
{
    const char *label = strcmp(path, "-") == 0 ? "standard input" : path;
    struct stream *stream = stream_open_file(path, options.progress, error);
    bool is_bare = false;
    bool ok = stream && gzip_unwrap(&stream, error) && detect_bare_list(stream, &is_bare, error);
    if (ok && !is_bare) {
        options.purpose = READ_IDS;
        struct source_reader *reader = source_reader_open_stream(label, stream, &options, error);
        ok = read_table(list, label, reader, table, notes, error);
    } else {
        ok = ok && read_bare_list(list, stream, table, error);
        stream_close(stream);
        if (!ok)
            error_locate(error, "%s", label);
    }
    id_list_make_unique(list);
    if (ok && were_rounded(list))
        return failure(error,
                       "%s: the ids were rounded by a floating-point number or a spreadsheet, so "
                       "they may belong to other stars; export them again as text",
                       label);
    return ok && (list->count > 0 || failure(error, "%s has no ids", label));
}

static int compare_ids(const void *first, const void *second)
{
    int64_t a = *(const int64_t *)first, b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

void id_list_make_unique(struct id_list *list)
{
    if (!list->count)
        return;
    qsort(list->ids, list->count, sizeof *list->ids, compare_ids);
    size_t kept = 1;
    for (size_t i = 1; i < list->count; i++)
        if (list->ids[i] != list->ids[kept - 1])
            list->ids[kept++] = list->ids[i];
    list->count = kept;
}
