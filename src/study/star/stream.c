#include "study/star/stream.h"

#include <stdlib.h>

enum { WAITING_MOST = 256 };

/* An unusable source waits here until the batch has finished the stars before it. */
struct waiting {
    struct subject subject;
    int64_t stars_before;
};

struct stream {
    struct walk *walk;
    const struct batch_plan *plan;
    unusable_taker *take_unusable;
    struct batch *batch;
    int64_t added, taken; /* usable stars */
    size_t first_waiting, waiting_end;
    struct waiting waiting[WAITING_MOST];
};

static bool release_waiting(struct stream *stream, struct error *error)
{
    for (; stream->first_waiting < stream->waiting_end; stream->first_waiting++) {
        const struct waiting *next = &stream->waiting[stream->first_waiting];
        if (next->stars_before > stream->taken)
            return true;
        if (!stream->take_unusable(stream->plan->context, &next->subject, error))
            return false;
    }
    stream->first_waiting = stream->waiting_end = 0;
    return true;
}

static bool take_star(void *context, const struct star_results *results, struct error *error)
{
    struct stream *stream = context;
    unsigned flags = 0;
    for (size_t m = 0; m < stream->plan->methods.count; m++)
        flags |= results->estimates[m].flags;
    census_add_flags(&stream->walk->census, flags);
    stream->taken++;
    return stream->plan->take(stream->plan->context, results, error) &&
           release_waiting(stream, error);
}

static bool add_star(void *context, const struct subject *subject, struct error *error)
{
    struct stream *stream = context;
    if (!subject->defect) {
        stream->added++;
        return batch_add(stream->batch, &subject->star, *subject->name ? subject->name : NULL,
                         error);
    }
    stream->waiting[stream->waiting_end++] = (struct waiting){*subject, stream->added};
    return release_waiting(stream, error) &&
           (stream->waiting_end < WAITING_MOST || batch_flush(stream->batch, error));
}

bool stream_estimates(struct study *study, struct walk *walk, const struct batch_plan *plan,
                      unusable_taker *take_unusable, struct error *error)
{
    struct stream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return memory_failure(error);
    stream->walk = walk;
    stream->plan = plan;
    stream->take_unusable = take_unusable;
    walk->visit = add_star;
    walk->wants_unusable = take_unusable != NULL;
    struct batch_plan inner = *plan;
    inner.take = take_star;
    inner.context = walk->context = stream;

    bool ok = walk_count(study, walk, &inner.star_count, error) &&
              (stream->batch = batch_open(study, &inner, error)) &&
              walk_stars(study, walk, error) && batch_flush(stream->batch, error);
    batch_free(stream->batch);
    free(stream);
    walk->context = NULL;
    return ok;
}
