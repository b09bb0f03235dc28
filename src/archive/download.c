#include "archive/download.h"

#include "archive/slices.h"
#include "astro/corrections.h"
#include "base/array.h"
#include "base/clock.h"
#include "base/number.h"
#include "table/read/source_reader.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    FIRST_DRAW_WIDTH = 500000, /* of random_index: about 9,000 DR3 stars with a radial velocity */
    MOST_DRAW_WIDTH = 64 * FIRST_DRAW_WIDTH,
    MOST_BARREN_SLICES = 20,
    IDS_A_JOB = 1000,
    CONE_STRIPS = 1 << 16, /* the narrowest slices of declination */
    MISSING_IDS_SHOWN = 10,
};

#define UNKNOWN_END (INT64_MAX / 2)

/* The columns that are read beside a source; only a draw has the second. */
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
    int barren_slices; /* in a row, that added no star */
    bool asked_for_end;
};

static struct download download_start(const struct download_request *request)
{
    struct download download = {.request = request, .quota = request->quota};
    if (request->kind == DOWNLOAD_PER_BIN)
        download.slices = (struct slices){
            .end = UNKNOWN_END, .width = FIRST_DRAW_WIDTH, .most_width = MOST_DRAW_WIDTH};
    else if (request->kind == DOWNLOAD_IDS)
        download.slices = (struct slices){
            .end = (int64_t)request->id_count, .width = IDS_A_JOB, .most_width = IDS_A_JOB};
    else if (request->kind == DOWNLOAD_CONE)
        download.slices =
            (struct slices){.end = CONE_STRIPS, .width = CONE_STRIPS, .most_width = CONE_STRIPS};
    return download;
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

static void append_query(const struct download *download, struct text *out)
{
    const struct download_request *request = download->request;
    int64_t from = download->slices.from, to = slices_to(&download->slices);
    struct draw draw;
    switch (request->kind) {
    case DOWNLOAD_PER_BIN:
        draw = quota_draw(&download->quota, from, to - 1);
        adql_draw(out, &request->table, &draw);
        break;
    case DOWNLOAD_IDS:
        adql_ids(out, &request->table, request->ids + from, (size_t)(to - from));
        break;
    case DOWNLOAD_CONE:
        adql_cone(out, &request->table, &request->cone, strip_edge_deg(&request->cone, from),
                  strip_edge_deg(&request->cone, to));
        break;
    case DOWNLOAD_ADQL:
        text_append(out, request->adql);
        break;
    }
}

void download_first_query(const struct download_request *request, struct text *out)
{
    struct download download = download_start(request);
    append_query(&download, out);
}

static double share_done(const struct download *download)
{
    if (download->request->kind == DOWNLOAD_PER_BIN)
        return quota_share(&download->quota);
    return download->slices.end ? (double)download->slices.from / (double)download->slices.end : 0;
}

/* Adds how far the whole download is to what its job is doing. */
static bool report(void *context, const char *activity, double done, double total)
{
    (void)done, (void)total;
    const struct download *download = context;
    struct error ignored;
    char task[120];
    snprintf(task, sizeof task, "downloading (%s)", activity);
    return progress_report(download->progress, task, share_done(download), 1, &ignored);
}

/* Frees `query`. */
static enum tap_outcome send_query(struct download *download, struct text *query, int64_t most_rows,
                                   const struct text **result, struct error *error)
{
    const struct progress progress = {report, download};
    enum tap_outcome outcome = TAP_FAILED;
    if (query->failed)
        (void)memory_failure(error);
    else
        outcome = tap_query(download->tap, query->bytes, most_rows, result, &progress, error);
    text_free(query);
    return outcome;
}

/* Shows each of the result's rows to `visit`, which may be NULL, and counts them. */
static bool read_result(struct download *download, const struct text *result,
                        void (*visit)(struct download *, const struct source_row *), int64_t *rows,
                        struct error *error)
{
    const struct read_options options = {
        .keep = kept_columns,
        .keep_count = download->request->kind == DOWNLOAD_PER_BIN ? 2 : 1,
        .progress = download->progress,
    };
    struct source_reader *reader = source_reader_open_memory(tap_name(download->tap), result->bytes,
                                                             result->length, &options, error);
    if (!reader)
        return false;
    struct source_row row;
    enum read_status status;
    while ((status = source_reader_next(reader, &row, error)) == READ_ROW)
        if (visit)
            visit(download, &row);
    const struct read_report *read = source_reader_report(reader);
    *rows = read->rows;
    bool ok = status == READ_END &&
              (!read->rejected.count ||
               failure(error, "%s sent a row %s; try later, or a mirror with --archive",
                       tap_name(download->tap), read->rejected.entries[0].reason));
    source_reader_close(reader);
    return ok;
}

static void start_table(struct text *table)
{
    text_append(table, "source_id,designation");
    for (size_t i = 0; i < FIELD_COUNT; i++)
        text_append_item(table, ",", source_fields[i].name);
    text_append(table, "\n");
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

/* Asked only after an empty slice, as the usual bins fill long before the table ends. The draw can
 * do without the answer. */
static bool find_end(struct download *download, struct error *error)
{
    struct text query = {0};
    const struct text *result;
    int64_t rows;
    download->asked_for_end = true;
    adql_last_star(&query, &download->request->table);
    enum tap_outcome outcome = send_query(download, &query, JOB_MOST_ROWS, &result, error);
    return outcome == TAP_DONE ? read_result(download, result, take_end, &rows, error)
                               : error->kind != ERROR_INTERRUPTED;
}

static bool take_slice(struct download *download, const struct text *result, double seconds,
                       struct error *error)
{
    int64_t rows, stars_before = download->stars;
    if (!read_result(download, result, take_row, &rows, error))
        return false;
    if (download->table->failed)
        return memory_failure(error);
    if (download->stars > DOWNLOAD_MOST_STARS)
        return failure(
            error, "that is more than %s stars; ask for fewer, or load the archive's bulk files",
            number_grouped(DOWNLOAD_MOST_STARS).text);
    slices_advance(&download->slices, rows, seconds);
    if (download->request->kind != DOWNLOAD_PER_BIN)
        return true;
    download->barren_slices = download->stars > stars_before ? 0 : download->barren_slices + 1;
    return rows > 0 || download->asked_for_end || find_end(download, error);
}

/* Takes the present slice, or narrows it. */
static bool try_slice(struct download *download, struct error *error)
{
    struct text query = {0};
    const struct text *result;
    int64_t rows;
    double start = wall_seconds();
    append_query(download, &query);
    enum tap_outcome outcome = send_query(download, &query, JOB_MOST_ROWS, &result, error);
    if (outcome == TAP_FAILED)
        return false;
    if (outcome == TAP_DONE) {
        if (!read_result(download, result, NULL, &rows, error))
            return false;
        if (rows < JOB_MOST_ROWS) /* a full result may have been cut without a marker */
            return take_slice(download, result, wall_seconds() - start, error);
        error_set(error, ERROR_FAILED, "%s: the query has too many rows", tap_name(download->tap));
    }
    return slices_narrow(&download->slices, outcome == TAP_TOO_SLOW) ||
           failure(error, "%s, even in small slices; try later, or a mirror with --archive",
                   error->message);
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

static void describe_draw(const struct download *download, struct text *notes)
{
    const struct slices *slices = &download->slices;
    text_printf(notes, "Drawn by random_index, and binned with --corrections %s.\n",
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
    start_table(download->table);
    while (download->slices.from < download->slices.end && share_done(download) < 1 &&
           download->barren_slices < MOST_BARREN_SLICES)
        if (!try_slice(download, error))
            return false;
    if (!download->stars)
        return failure(error, "found no star of %s %s", request->table.name,
                       remedies[request->kind]);
    if (request->kind == DOWNLOAD_IDS)
        describe_missing_ids(download, notes);
    if (request->kind == DOWNLOAD_PER_BIN)
        describe_draw(download, notes);
    return true;
}

/* A user's query is sent as it is, so it cannot be sliced. */
static bool gather_whole(struct download *download, struct error *error)
{
    struct text query = {0};
    const struct text *result;
    append_query(download, &query);
    enum tap_outcome outcome = send_query(download, &query, DOWNLOAD_MOST_STARS, &result, error);
    if (outcome == TAP_FAILED)
        return false;
    if (outcome != TAP_DONE)
        return failure(error,
                       "%s; split it with ranges of random_index, and join the parts with --append",
                       error->message);
    text_append_bytes(download->table, result->bytes, result->length);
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
