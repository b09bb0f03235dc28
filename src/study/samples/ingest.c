#include "study/samples/ingest.h"

#include "store/cursor.h"

#include <stdlib.h>

enum { ROWS_PER_PROGRESS_REPORT = 4096 };

struct ingest {
    struct workspace *workspace;
    struct sample_writer *writer;
    const struct progress *progress;
    const char *origin;
    struct text *notes;
    struct load_report report;
};

struct ingest *ingest_open(struct workspace *workspace, const struct sample_request *request,
                           unsigned corrections, const struct progress *progress,
                           struct text *notes, struct error *error)
{
    struct ingest *ingest = calloc(1, sizeof *ingest);
    if (!ingest) {
        (void)memory_failure(error);
        return NULL;
    }
    ingest->workspace = workspace;
    ingest->progress = progress;
    ingest->notes = notes;
    ingest->origin = request->origin;
    ingest->report.stars.corrections = corrections;
    if ((ingest->writer = sample_writer_open(workspace, request, error)))
        return ingest;
    free(ingest);
    return NULL;
}

int64_t ingest_numbers_used(const struct ingest *ingest)
{
    return sample_writer_numbers_used(ingest->writer);
}

bool ingest_table(struct ingest *ingest, struct source_reader *reader, const char *label,
                  struct error *error)
{
    size_t kept_count;
    const char *const *kept_names = source_reader_kept_names(reader, &kept_count);
    if (!sample_writer_set_columns(ingest->writer, kept_names, kept_count, error))
        return false;
    struct source_row row;
    enum read_status status;
    for (int64_t met = 1; (status = source_reader_next(reader, &row, error)) == READ_ROW; met++) {
        enum defect defect = load_census_add(&ingest->report.stars, &row.source);
        if (defect)
            tally_add(&ingest->report.unusable, defect_names[defect], label ? row.place : 0);
        if (!sample_writer_add(ingest->writer, &row.source, row.name, row.kept, error) ||
            (met % ROWS_PER_PROGRESS_REPORT == 0 &&
             !source_reader_report_progress(reader, ingest->progress, "loading", error)))
            return false;
    }
    if (status == READ_FAILED)
        return false;
    load_report_add_table(&ingest->report, source_reader_report(reader), label);
    return true;
}

/* Rows with a repeated id were counted, but are not stored. */
static bool count_again(struct ingest *ingest, const struct sample_outcome *outcome,
                        struct error *error)
{
    struct load_census *stars = &ingest->report.stars;
    *stars = (struct load_census){.corrections = stars->corrections};
    struct cursor *cursor =
        cursor_open_after(ingest->workspace, &(struct dataset){.id = outcome->dataset},
                          outcome->last_old_place, error);
    struct source_row row;
    enum read_status status = cursor ? READ_ROW : READ_FAILED;
    while (status == READ_ROW && (status = cursor_next(cursor, &row, error)) == READ_ROW)
        load_census_add(stars, &row.source);
    cursor_close(cursor);
    return status == READ_END;
}

bool ingest_commit(struct ingest *ingest, struct sample_outcome *outcome, struct error *error)
{
    if (!census_total(&ingest->report.stars.census))
        return failure(error, "%s has no row that can be read, so nothing was stored",
                       ingest->origin);
    if (!sample_writer_finish(ingest->writer, outcome, error) ||
        (outcome->repeated && !count_again(ingest, outcome, error)) ||
        !sample_writer_commit(ingest->writer, error))
        return false;
    ingest->report.repeated = outcome->repeated;
    load_report_describe(&ingest->report, ingest->notes);
    return true;
}

void ingest_free(struct ingest *ingest)
{
    if (!ingest)
        return;
    sample_writer_free(ingest->writer);
    load_report_free(&ingest->report);
    free(ingest);
}
