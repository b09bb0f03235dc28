/* Sources one at a time, from the study's sample or straight from files. */
#pragma once

#include "study/study.h"

struct stream_input {
    const char *const *paths; /* none for the sample */
    size_t path_count;
    struct read_options options;
};

struct source_stream;

/* `input` must outlive the stream. How each file was read goes into the study's notes. */
struct source_stream *source_stream_open(const struct study *study,
                                         const struct stream_input *input, struct error *error);

enum read_status source_stream_next(struct source_stream *stream, struct source *source,
                                    struct error *error);

/* From 0 to 1, or NaN where the input's size is unknown. */
double source_stream_share(const struct source_stream *stream);

/* Reports how far it is. */
bool source_stream_report(const struct source_stream *stream, const char *task,
                          struct error *error);

/* Rows of finished files that could not be read, and so were not handed on. */
int64_t source_stream_rejected(const struct source_stream *stream);

/* The highest id given so far to a source that is numbered by its row, or 0. */
int64_t source_stream_numbers_used(const struct source_stream *stream);

/* Accepts NULL. */
void source_stream_close(struct source_stream *stream);
