#include "study/samples/ingest.h"

#include "base/number.h"

#include <stdlib.h>

struct ingest {
    struct sample_writer *writer;
    const struct progress *progress;
    const char *origin;
    struct text *notes;
    struct census census;
    struct tally unusable; /* of the present table */
};

struct ingest *ingest_open(struct workspace *workspace, const struct sample_request *request,
                           const struct progress *progress, struct text *notes, struct error *error)
{
    struct ingest *ingest = calloc(1, sizeof *ingest);
    if (!ingest) {
        (void)memory_failure(error);
        return NULL;
    }
    ingest->progress = progress;
    ingest->notes = notes;
    ingest->origin = request->origin;
    if ((ingest->writer = sample_writer_open(workspace, request, error)))
        return ingest;
    free(ingest);
    return NULL;
}

int64_t ingest_numbers_used(const struct ingest *ingest)
{
    return sample_writer_numbers_used(ingest->writer);
}

void read_report_describe(const struct read_report *report, const char *label, struct text *notes)
{
    if (label) {
        text_printf(notes, "%s: %s, %s\n", label, report->format,
                    number_counted(report->rows, "row").text);
        text_append(notes, text_string(&report->notes));
    }
    if (tally_total(&report->rejected)) {
        text_printf(notes, "%s could not be read:\n",
                    number_counted(tally_total(&report->rejected), "row").text);
        tally_describe(&report->rejected, report->place_word, notes);
    }
}

static bool take_row(struct ingest *ingest, const struct source_row *row, struct error *error)
{
    struct star star;
    enum defect defect = star_prepare(&row->source, 0, &star);
    census_add_source(&ingest->census, &row->source, defect);
    if (defect)
        tally_add(&ingest->unusable, defect_names[defect], row->place);
    else
        census_add_flags(&ingest->census, star.flags);
    return sample_writer_add(ingest->writer, &row->source, row->name, row->kept, error);
}

bool ingest_table(struct ingest *ingest, struct source_reader *reader, const char *label,
                  struct error *error)
{
    struct source_row row;
    enum read_status status;
    ingest->unusable.count = 0;
    for (int64_t met = 1; (status = source_reader_next(reader, &row, error)) == READ_ROW; met++) {
        row.place = label ? row.place : 0;
        if (!take_row(ingest, &row, error))
            return false;
        if (met % 4096)
            continue;
        double share = source_reader_share_read(reader);
        if (!progress_report(ingest->progress, "loading", isnan(share) ? (double)met : share,
                             isnan(share) ? 0 : 1, error))
            return false;
    }
    if (status == READ_FAILED)
        return false;

    const struct read_report *report = source_reader_report(reader);
    read_report_describe(report, label, ingest->notes);
    if (tally_total(&ingest->unusable)) {
        text_printf(ingest->notes, "%s stored, but left out of calculations:\n",
                    number_counted(tally_total(&ingest->unusable), "row").text);
        tally_describe(&ingest->unusable, report->place_word, ingest->notes);
    }
    return true;
}

bool ingest_commit(struct ingest *ingest, struct sample_outcome *outcome, struct error *error)
{
    if (!census_total(&ingest->census))
        return failure(error, "%s has no row that can be read, so nothing was stored",
                       ingest->origin);
    if (!sample_writer_commit(ingest->writer, outcome, error))
        return false;
    census_describe_flags(&ingest->census, FLAGS_TO_NOTE & ~FLAG_LARGE_FRACTION, ingest->notes);
    census_describe_releases(&ingest->census, ingest->notes);
    if (outcome->repeated)
        text_printf(ingest->notes, "%s repeated a source_id: the first of each is stored.\n",
                    number_counted(outcome->repeated, "row").text);
    return true;
}

void ingest_free(struct ingest *ingest)
{
    if (ingest)
        sample_writer_free(ingest->writer);
    free(ingest);
}
