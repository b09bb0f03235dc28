#include "archive/download.h"

#include "archive/slices.h"
#include "astro/corrections.h"
#include "base/array.h"
#include "base/number.h"
#include "table/read/source_reader.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    /* Widths in random_index. 500,000 holds about 9,000 DR3 stars with a radial velocity. */
    LEAST_FIRST_WIDTH = 10000,
    MOST_FIRST_WIDTH = 500000,
    FIRST_WIDTH_PER_STAR = 500, /* for each star that is wanted per bin */
    MOST_WIDTH = 64 * MOST_FIRST_WIDTH,
    MOST_BARREN_SLICES = 20,
    IDS_PER_QUERY = 1000,
    CONE_STRIPS = 1 << 16,   /* the narrowest slices of declination */
    SMALL_CONE_ROWS = 10000, /* up to which a cone is tried synchronously */
    LEAST_ROW_LIMIT = 10,    /* a shorter result is not explained by a limit on rows */
    MISSING_IDS_SHOWN = 10,
    UNKNOWN_COUNT = -1,
};

#define UNKNOWN_END (INT64_MAX / 2)

/* The columns that are read beside a source; only --per-bin has the second. */
enum { KEPT_DESIGNATION, KEPT_RANDOM_INDEX };
static const char *const kept_columns[] = {"designation", "random_index"};

struct download {
    struct tap *tap;
    const struct download_request *request;
    const struct progress *progress;
    struct slices slices; /* of random_index, of the list of ids, or of the cone's strips */
    struct quota quota;
    bool *found;        /* for each id */
    struct text *table; /* CSV */
    int64_t stars;
    int barren_slices; /* consecutive slices that added no star and did not widen */
    bool asked_for_end;
    int64_t row_limit;  /* a result with this many rows may have been cut without a marker */
    int64_t most_rows;  /* in any slice so far */
    int64_t cone_rows;  /* as counted by the archive, or UNKNOWN_COUNT */
    bool is_small;      /* so the slices are tried synchronously */
    int64_t last_index; /* the random_index of the previous row */
    bool is_unchecked;  /* the archive could not count some rows in time */
    const char *fault;  /* what is wrong with the rows of the current slice, or NULL */
};

static struct slices first_slices(const struct download_request *request)
{
    if (request->kind == DOWNLOAD_IDS)
        return (struct slices){
            .end = (int64_t)request->id_count, .width = IDS_PER_QUERY, .most_width = IDS_PER_QUERY};
    if (request->kind == DOWNLOAD_CONE)
        return (struct slices){.end = CONE_STRIPS, .width = CONE_STRIPS, .most_width = CONE_STRIPS};
    if (request->kind == DOWNLOAD_ADQL)
        return (struct slices){0};
    double width = FIRST_WIDTH_PER_STAR * (double)request->quota.per_bin;
    return (struct slices){.end = UNKNOWN_END,
                           .width = (int64_t)fmin(fmax(width, LEAST_FIRST_WIDTH), MOST_FIRST_WIDTH),
                           .most_width = MOST_WIDTH};
}

static struct download download_start(const struct download_request *request)
{
    return (struct download){
        .request = request,
        .slices = first_slices(request),
        .quota = request->quota,
        .row_limit = JOB_MOST_ROWS,
        .cone_rows = UNKNOWN_COUNT,
        .is_small = request->kind == DOWNLOAD_IDS,
    };
}

/* The outer edges are open, so that rounding loses no star. */
static double strip_edge_deg(const struct cone *cone, int64_t strip)
{
    if (strip == 0 || strip == CONE_STRIPS)
        return strip ? INFINITY : -INFINITY;
    double low = fmax(cone->dec_deg - cone->radius_deg, -90);
    double high = fmin(cone->dec_deg + cone->radius_deg, 90);
    return low + (high - low) * (double)strip / CONE_STRIPS;
}

static void append_query(const struct download *download, enum adql_output output, struct text *out)
{
    const struct download_request *request = download->request;
    int64_t from = download->slices.from, to = slices_to(&download->slices);
    struct bin_filter filter;
    switch (request->kind) {
    case DOWNLOAD_PER_BIN:
        filter = quota_filter(&download->quota, from, to - 1);
        adql_bins(out, &request->table, &filter);
        break;
    case DOWNLOAD_IDS:
        adql_ids(out, output, &request->table, request->ids + from, (size_t)(to - from));
        break;
    case DOWNLOAD_CONE:
        adql_cone(out, output, &request->table, &request->cone,
                  strip_edge_deg(&request->cone, from), strip_edge_deg(&request->cone, to));
        break;
    case DOWNLOAD_ADQL:
        text_append(out, request->adql);
        break;
    }
}

void download_first_query(const struct download_request *request, struct text *out)
{
    struct download download = download_start(request);
    append_query(&download, ADQL_SOURCES, out);
}

static double share_done(const struct download *download)
{
    if (download->request->kind == DOWNLOAD_PER_BIN)
        return quota_share(&download->quota);
    return download->slices.end ? (double)download->slices.from / (double)download->slices.end : 0;
}

/* Combines the current query's activity with the progress of the whole download. */
static bool report(void *context, const char *activity, double done, double total)
{
    (void)done, (void)total;
    const struct download *download = context;
    struct error ignored;
    char task[120];
    snprintf(task, sizeof task, "downloading (%s)", activity);
    return progress_report(download->progress, task, share_done(download), 1, &ignored);
}

/* Frees `adql`. */
static enum tap_outcome send_query(struct download *download, struct text *adql, bool is_small,
                                   struct tap_result *result, struct error *error)
{
    const struct progress progress = {report, download};
    const struct tap_query query = {
        .adql = adql->bytes,
        .most_rows = download->request->kind == DOWNLOAD_ADQL ? DOWNLOAD_MOST_STARS : JOB_MOST_ROWS,
        .is_small = is_small,
    };
    enum tap_outcome outcome = TAP_FAILED;
    if (adql->failed)
        (void)memory_failure(error);
    else
        outcome = tap_run(download->tap, &query, result, &progress, error);
    text_free(adql);
    return outcome;
}

static struct source_reader *open_result(const struct download *download,
                                         const struct tap_result *result,
                                         const struct read_options *options, struct error *error)
{
    return source_reader_open_memory(tap_name(download->tap), result->votable->bytes,
                                     result->votable->length, options, error);
}

/* Passes each of the result's rows to `visit`, and counts them. */
static bool read_result(struct download *download, const struct tap_result *result,
                        void (*visit)(struct download *, const struct source_row *), int64_t *rows,
                        struct error *error)
{
    const struct read_options options = {
        .keep = kept_columns,
        .keep_count = download->request->kind == DOWNLOAD_PER_BIN ? 2 : 1,
        .progress = download->progress,
    };
    struct source_reader *reader = open_result(download, result, &options, error);
    if (!reader)
        return false;
    struct source_row row;
    enum read_status status;
    while ((status = source_reader_next(reader, &row, error)) == READ_ROW)
        visit(download, &row);
    const struct read_report *read = source_reader_report(reader);
    *rows = read->rows;
    bool ok = status == READ_END &&
              (!read->rejected.count ||
               failure(error, "%s sent a row %s; %s", tap_name(download->tap),
                       read->rejected.entries[0].reason, tap_remedy(download->tap)));
    source_reader_close(reader);
    return ok;
}

/* Asks how many rows the current slice has. Gives UNKNOWN_COUNT if counting takes too long. */
static bool count_slice(struct download *download, int64_t *count, struct error *error)
{
    struct text query = {0};
    struct tap_result result;
    *count = UNKNOWN_COUNT;
    append_query(download, ADQL_COUNT, &query);
    enum tap_outcome outcome = send_query(download, &query, true, &result, error);
    if (outcome != TAP_DONE) {
        download->is_unchecked = true;
        return outcome != TAP_FAILED;
    }

    /* The reader gives only sources, so the count is read as the name of one. */
    const struct read_options options = {
        .columns = (const char *const[]){"name=" ADQL_COUNT_COLUMN},
        .column_count = 1,
        .number_rows = true,
        .purpose = READ_IDS,
    };
    struct source_reader *reader = open_result(download, &result, &options, error);
    struct source_row row;
    bool ok = reader && source_reader_next(reader, &row, error) == READ_ROW && row.name &&
              number_parse_integer(row.name, strlen(row.name), count) && *count >= 0;
    source_reader_close(reader);
    return ok || failure(error, "%s did not answer a COUNT query with a number; %s",
                         tap_name(download->tap), tap_remedy(download->tap));
}

static bool too_many_failure(struct error *error)
{
    return failure(error,
                   "that is more than %s stars; ask for fewer, or load the archive's bulk files",
                   number_grouped(DOWNLOAD_MOST_STARS).text);
}

static bool count_failure(const struct download *download, int64_t counted, int64_t sent,
                          struct error *error)
{
    return failure(error, "%s counts %s for this query, but sent %s; %s", tap_name(download->tap),
                   number_counted(counted, "row").text, number_grouped(sent).text,
                   tap_remedy(download->tap));
}

static void start_table(struct text *table)
{
    text_append(table, "source_id,designation");
    for (size_t i = 0; i < FIELD_COUNT; i++)
        text_append_item(table, ",", source_fields[i].name);
    text_append(table, "\n");
}

static bool slice_has_id(const struct download *download, int64_t id)
{
    for (int64_t i = download->slices.from; i < slices_to(&download->slices); i++)
        if (download->request->ids[i] == id)
            return true;
    return false;
}

/* Sets `fault` if the row cannot be part of a correct answer. */
static void check_row(struct download *download, const struct source_row *row)
{
    if (download->request->kind == DOWNLOAD_IDS && !slice_has_id(download, row->source.id))
        download->fault = "a source that was not asked for";
    if (download->request->kind != DOWNLOAD_PER_BIN)
        return;
    double index = cell_number(&row->kept[KEPT_RANDOM_INDEX]);
    if (!(index >= (double)download->slices.from && index < (double)slices_to(&download->slices)))
        download->fault = "a row outside the requested range of random_index";
    else if (index <= (double)download->last_index)
        download->fault =
            "rows that are not in the order of random_index, which would bias the sample";
    else
        download->last_index = (int64_t)index;
}

static void take_row(struct download *download, const struct source_row *row)
{
    const struct download_request *request = download->request;
    if (request->kind == DOWNLOAD_PER_BIN && !quota_take(&download->quota, &row->source))
        return;
    int64_t to = slices_to(&download->slices);
    for (int64_t i = download->slices.from; request->kind == DOWNLOAD_IDS && i < to; i++)
        download->found[i] |= request->ids[i] == row->source.id;

    struct cell cells[2 + FIELD_COUNT] = {cell_integer(row->source.id),
                                          row->kept[KEPT_DESIGNATION]};
    for (size_t i = 0; i < FIELD_COUNT; i++)
        cells[2 + i] = cell_real(source_get(&row->source, &source_fields[i]));
    cells_append_csv(download->table, cells, COUNT_OF(cells));
    download->stars++;
}

static void take_end(struct download *download, const struct source_row *row)
{
    const struct cell *index = &row->kept[KEPT_RANDOM_INDEX];
    if (index->type == CELL_INTEGER && index->integer < UNKNOWN_END)
        download->slices.end = index->integer + 1;
}

/* Finds the highest random_index. This is asked only after an empty slice, because the usual bins
 * fill long before the table ends. The download can continue without the answer. */
static bool find_end(struct download *download, struct error *error)
{
    struct text query = {0};
    struct tap_result result;
    int64_t rows;
    download->asked_for_end = true;
    adql_last_star(&query, &download->request->table);
    enum tap_outcome outcome = send_query(download, &query, false, &result, error);
    return outcome == TAP_DONE ? read_result(download, &result, take_end, &rows, error)
                               : error->kind != ERROR_INTERRUPTED;
}

static bool take_slice(struct download *download, const struct tap_result *result,
                       struct error *error)
{
    int64_t rows, stars_before = download->stars, width_before = download->slices.width;
    if (!read_result(download, result, take_row, &rows, error))
        return false;
    if (download->table->failed)
        return memory_failure(error);
    if (download->stars > DOWNLOAD_MOST_STARS)
        return too_many_failure(error);
    download->most_rows = rows > download->most_rows ? rows : download->most_rows;

    /* An id may be reported as unknown only if the result was not cut. */
    int64_t counted = UNKNOWN_COUNT;
    if (download->request->kind == DOWNLOAD_IDS && rows > 0 &&
        rows < slices_to(&download->slices) - download->slices.from &&
        !count_slice(download, &counted, error))
        return false;
    if (counted != UNKNOWN_COUNT && counted != rows)
        return count_failure(download, counted, rows, error);

    slices_advance(&download->slices, rows, result->seconds);
    if (download->request->kind != DOWNLOAD_PER_BIN)
        return true;
    if (download->stars > stars_before)
        download->barren_slices = 0;
    else if (download->slices.width == width_before)
        download->barren_slices++;
    return rows > 0 || download->asked_for_end || find_end(download, error);
}

/* Takes the current slice, or narrows it. */
static bool try_slice(struct download *download, struct error *error)
{
    struct text query = {0};
    struct tap_result result;
    int64_t rows;
    append_query(download, ADQL_SOURCES, &query);
    enum tap_outcome outcome = send_query(download, &query, download->is_small, &result, error);
    if (outcome == TAP_FAILED)
        return false;
    if (outcome == TAP_DONE) {
        download->last_index = -1;
        if (!read_result(download, &result, check_row, &rows, error))
            return false;
        if (download->fault)
            return failure(error, "%s sent %s; %s", tap_name(download->tap), download->fault,
                           tap_remedy(download->tap));
        if (rows < download->row_limit)
            return take_slice(download, &result, error);
        error_set(error, ERROR_FAILED, "%s: the query has too many rows", tap_name(download->tap));
    }
    return slices_narrow(&download->slices, outcome == TAP_TOO_SLOW) ||
           failure(error, "%s, even in small slices; %s", error->message,
                   tap_remedy(download->tap));
}

static bool take_all_slices(struct download *download, struct error *error)
{
    download->stars = 0;
    text_truncate(download->table, 0);
    start_table(download->table);
    while (download->slices.from < download->slices.end && share_done(download) < 1 &&
           download->barren_slices < MOST_BARREN_SLICES)
        if (!try_slice(download, error))
            return false;
    return true;
}

/* Starts at the first strip, with slices that should hold half of the row limit on average. */
static void plan_cone(struct download *download)
{
    download->slices = first_slices(download->request);
    if (download->cone_rows >= download->row_limit)
        download->slices.width = 1 + CONE_STRIPS * download->row_limit / (2 * download->cone_rows);
}

/* A service may cut a result without a marker, so the rows are checked against its own count. */
static bool take_cone(struct download *download, struct error *error)
{
    if (!count_slice(download, &download->cone_rows, error))
        return false;
    int64_t counted = download->cone_rows;
    if (counted > DOWNLOAD_MOST_STARS)
        return too_many_failure(error);
    download->is_small = counted != UNKNOWN_COUNT && counted <= SMALL_CONE_ROWS;
    plan_cone(download);
    if (!take_all_slices(download, error))
        return false;
    if (counted == UNKNOWN_COUNT)
        return true;
    if (download->stars < counted && download->most_rows >= LEAST_ROW_LIMIT) {
        download->row_limit = download->most_rows; /* evidently the service's real limit */
        plan_cone(download);
        if (!take_all_slices(download, error))
            return false;
    }
    return download->stars == counted || count_failure(download, counted, download->stars, error);
}

static void describe_missing_ids(const struct download *download, struct text *notes)
{
    const struct download_request *request = download->request;
    struct text list = {0};
    int64_t missing = 0;
    for (size_t i = 0; i < request->id_count; i++)
        if (!download->found[i] && missing++ < MISSING_IDS_SHOWN)
            text_printf(&list, "%s%" PRId64, list.length ? ", " : "", request->ids[i]);
    if (missing)
        text_printf(notes, "%s lacks %s of the ids: %s%s\n", request->table.name,
                    number_grouped(missing).text, text_string(&list),
                    missing > MISSING_IDS_SHOWN ? ", ..." : "");
    text_free(&list);
}

static void describe_bins(const struct download *download, struct text *notes)
{
    const struct slices *slices = &download->slices;
    text_printf(notes, "Chosen by random_index, and binned with --corrections %s.\n",
                corrections_spell(download->quota.corrections));
    if (quota_share(&download->quota) == 1)
        return;
    if (slices->from >= slices->end)
        text_printf(notes, "%s has too few such stars:\n", download->request->table.name);
    else
        text_printf(notes, "Gave up at random_index %s, after %d slices without a new star:\n",
                    number_grouped(slices->from).text, MOST_BARREN_SLICES);
    quota_describe_shortfall(&download->quota, notes);
}

static bool gather_slices(struct download *download, struct text *notes, struct error *error)
{
    static const char *const remedies[] = {
        [DOWNLOAD_PER_BIN] = "with a radial velocity in these bins; choose others with --bins",
        [DOWNLOAD_IDS] = "with such an id; ids differ between releases, so check --table",
        [DOWNLOAD_CONE] = "in this cone; RA, DEC and RADIUS are all in degrees",
    };
    const struct download_request *request = download->request;
    if (!(request->kind == DOWNLOAD_CONE ? take_cone(download, error)
                                         : take_all_slices(download, error)))
        return false;
    if (!download->stars)
        return failure(error, "found no star in %s %s", request->table.name,
                       remedies[request->kind]);
    if (download->is_unchecked)
        text_append(notes, "The archive could not count the sources in time, so the number "
                           "received was not checked.\n");
    if (request->kind == DOWNLOAD_IDS)
        describe_missing_ids(download, notes);
    if (request->kind == DOWNLOAD_PER_BIN)
        describe_bins(download, notes);
    return true;
}

/* A user's query is sent as it is, so it cannot be sliced. */
static bool gather_whole(struct download *download, struct error *error)
{
    struct text query = {0};
    struct tap_result result;
    append_query(download, ADQL_SOURCES, &query);
    enum tap_outcome outcome = send_query(download, &query, false, &result, error);
    if (outcome == TAP_FAILED)
        return false;
    if (outcome != TAP_DONE)
        return failure(error,
                       "%s; split it with ranges of random_index, and join the parts with --append",
                       error->message);
    text_append_bytes(download->table, result.votable->bytes, result.votable->length);
    return !download->table->failed || memory_failure(error);
}

bool download_run(struct tap *tap, const struct download_request *request, struct text *table,
                  struct text *notes, const struct progress *progress, struct error *error)
{
    struct download download = download_start(request);
    download.tap = tap;
    download.table = table;
    download.progress = progress;
    if (request->kind == DOWNLOAD_ADQL)
        return gather_whole(&download, error);
    download.found = calloc(request->id_count + 1, sizeof *download.found);
    bool ok = download.found ? gather_slices(&download, notes, error) : memory_failure(error);
    free(download.found);
    return ok;
}
