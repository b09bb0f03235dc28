#include "study/catalog/source_stream.h"

#include "study/catalog/file_notes.h"
#include "study/samples/ingest.h"

#include <stdlib.h>
#include <string.h>

struct source_stream {
    const struct study *study;
    const struct stream_input *input;
    struct cursor *cursor;
    struct source_reader *reader;
    struct read_options options;
    size_t files_done;
    struct file_notes notes;
    int64_t handed_on, rejected, place;
};

static bool open_next_file(struct source_stream *stream, struct error *error)
{
    stream->reader =
        source_reader_open(stream->input->paths[stream->files_done], &stream->options, error);
    return stream->reader;
}

struct source_stream *source_stream_open(const struct study *study,
                                         const struct stream_input *input, struct error *error)
{
    if (input->path_count && study->where) {
        (void)usage_failure(error, "where selects from a sample, not from files; load them first, "
                                   "or clear it with --where ''");
        return NULL;
    }
    struct source_stream *stream = calloc(1, sizeof *stream);
    if (!stream) {
        (void)memory_failure(error);
        return NULL;
    }
    *stream = (struct source_stream){.study = study, .input = input, .options = input->options};
    stream->notes.shown_anyway = FILES_LISTED_ANYWAY;
    stream->options.progress = study->progress;
    if (input->path_count
            ? open_next_file(stream, error)
            : (stream->cursor = cursor_open_selection(study->workspace, &study->sample,
                                                      study->where, study->corrections, error)) !=
                  NULL)
        return stream;
    free(stream);
    return NULL;
}

static void close_file(struct source_stream *stream)
{
    const struct read_report *report = source_reader_report(stream->reader);
    int64_t rejected = tally_total(&report->rejected);
    struct text description = {0};
    read_report_describe(report, stream->input->paths[stream->files_done], &description);
    file_notes_add(&stream->notes, text_string(&description), rejected > 0, stream->study->notes);
    text_free(&description);
    if (report->numbered_by_row)
        stream->options.numbers_used += report->rows;
    stream->rejected += rejected;
    stream->files_done++;
    source_reader_close(stream->reader);
    stream->reader = NULL;
}

static enum read_status next_from_files(struct source_stream *stream, struct source_row *row,
                                        struct error *error)
{
    while (stream->files_done < stream->input->path_count) {
        if (!stream->reader && !open_next_file(stream, error))
            return READ_FAILED;
        enum read_status status = source_reader_next(stream->reader, row, error);
        if (status != READ_END)
            return status;
        close_file(stream);
    }
    return READ_END;
}

enum read_status source_stream_next(struct source_stream *stream, struct source *source,
                                    struct error *error)
{
    struct source_row row;
    enum read_status status = stream->cursor ? cursor_next(stream->cursor, &row, error)
                                             : next_from_files(stream, &row, error);
    if (status == READ_ROW) {
        *source = row.source;
        stream->place = row.place;
        stream->handed_on++;
    }
    return status;
}

double source_stream_share(const struct source_stream *stream)
{
    if (stream->cursor)
        return (double)stream->place / fmax((double)stream->study->sample.row_count, 1);
    double share = stream->reader ? source_reader_share_read(stream->reader) : 0;
    return ((double)stream->files_done + share) / (double)stream->input->path_count;
}

bool source_stream_report(const struct source_stream *stream, const char *task, struct error *error)
{
    double share = source_stream_share(stream);
    return progress_report(stream->study->progress, task,
                           isnan(share) ? (double)stream->handed_on : share, !isnan(share), error);
}

int64_t source_stream_numbers_used(const struct source_stream *stream)
{
    const struct read_report *report = stream->reader ? source_reader_report(stream->reader) : NULL;
    return stream->options.numbers_used + (report && report->numbered_by_row ? report->rows : 0);
}

int64_t source_stream_rejected(const struct source_stream *stream)
{
    return stream->rejected;
}

void source_stream_close(struct source_stream *stream)
{
    if (!stream)
        return;
    cursor_close(stream->cursor);
    source_reader_close(stream->reader);
    file_notes_finish(&stream->notes, stream->study->notes);
    free(stream);
}
