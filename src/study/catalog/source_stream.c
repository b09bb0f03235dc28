#include "study/catalog/source_stream.h"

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
    struct text last_notes; /* on how the last file was read */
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
    stream->options.progress = study->progress;
    if (input->path_count ? open_next_file(stream, error)
                          : (stream->cursor = cursor_open_selection(study->workspace, &study->sample, study->where, study->corrections, error)) != NULL)
        return stream;
    free(stream);
    return NULL;
}

static void close_file(struct source_stream *stream)
{
    const struct read_report *report = source_reader_report(stream->reader);
    int64_t rejected = tally_total(&report->rejected);
    /* Thousands of like files need not each say how they were read. */
    bool is_alike = strcmp(text_string(&report->notes), text_string(&stream->last_notes)) == 0;
    if (stream->files_done < 3 || rejected || !is_alike)
        read_report_describe(report, stream->input->paths[stream->files_done],
                             stream->study->notes);
    text_truncate(&stream->last_notes, 0);
    text_append(&stream->last_notes, text_string(&report->notes));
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

bool source_stream_report(const struct source_stream *stream, const char *task, struct error *error)
{
    const struct study *study = stream->study;
    if (stream->cursor)
        return progress_report(study->progress, task, (double)stream->place,
                               (double)study->sample.row_count, error);
    double share = stream->reader ? source_reader_share_read(stream->reader) : 0;
    if (isnan(share))
        return progress_report(study->progress, task, (double)stream->handed_on, 0, error);
    return progress_report(study->progress, task, (double)stream->files_done + share,
                           (double)stream->input->path_count, error);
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
    text_free(&stream->last_notes);
    free(stream);
}
