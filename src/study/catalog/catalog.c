/* The three steps that pipeline.c shares among threads: read sources, make rows, write them. */
#include "study/catalog/catalog.h"

#include "study/catalog/file_notes.h"
#include "study/catalog/pipeline.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_PIECE_SOURCES = 256,
    MOST_PIECE_ROWS = 8192, /* those left out while reading included */
    PIECE_DRAWS = 1 << 19,  /* a few milliseconds */
    ANALYTIC_DRAWS = 600,   /* take as long as a row without any */
};

struct piece {
    const struct catalog_output *output;
    struct catalog_account account;
    struct encoded_rows rows;
    size_t count;
    struct source sources[];
};

/* One input file, or the sample. */
struct feed {
    struct open_feed {
        struct study study; /* with the feed's own notes and progress */
        struct stream_input input;
        struct source_stream *stream;
        struct source source;
        enum read_status status; /* of `source`, which is always one ahead */
    } * open;
    struct catalog_output *output;
    struct text notes;
    bool has_bad_rows;
};

struct building {
    const struct catalog_layout *layout;
    const struct stream_input *input;
    struct shard shard;
    struct catalog_output *output; /* or else: */
    const struct catalog_parts *parts;
    size_t piece_sources;
    struct feed *feeds;

    /* These run on from file to file, so only the foremost feed may use them. */
    bool reads_in_turn;
    int64_t rows_dealt, numbers_used;

    pthread_mutex_t lock;
    struct catalog_account *account;
};

static bool open_feed(struct building *building, size_t index, const struct progress *progress,
                      struct error *error)
{
    struct feed *feed = &building->feeds[index];
    struct open_feed *open = feed->open = malloc(sizeof *open);
    if (!open)
        return memory_failure(error);
    *open = (struct open_feed){.study = *building->layout->study, .input = *building->input};
    open->study.notes = &feed->notes;
    open->study.progress = progress;
    if (open->input.path_count) {
        open->input.paths += index;
        open->input.path_count = 1;
        open->input.options.skips_without_rv = !building->layout->recipe.cut.keep_incomplete;
    }
    const struct catalog_parts *parts = building->parts;
    if (!(open->stream = source_stream_open(&open->study, &open->input, error)) ||
        (parts && !(feed->output = parts->open(parts->context, index, error))))
        return false;
    open->status = source_stream_next(open->stream, &open->source, error);
    return open->status != READ_FAILED;
}

static void close_feed(struct feed *feed)
{
    if (feed->open)
        source_stream_close(feed->open->stream);
    free(feed->open);
    feed->open = NULL;
}

static void take_source(struct building *building, const struct source *source, int64_t id_offset,
                        struct piece *piece)
{
    if (building->shard.count > 1 && !shard_has(building->shard, building->rows_dealt++)) {
        piece->account.rows[FATE_OTHER_SHARD]++;
    } else if (!building->layout->recipe.cut.keep_incomplete && isnan(source->value[INPUT_RV])) {
        piece->account.rows[FATE_NO_RADIAL_VELOCITY]++;
    } else {
        piece->sources[piece->count] = *source;
        piece->sources[piece->count++].id += id_offset;
    }
}

static enum piece_status read_piece(void *context, struct reading *reading, void *contents,
                                    const struct progress *progress, struct error *error)
{
    struct building *building = context;
    struct feed *feed = &building->feeds[reading->input];
    if (building->reads_in_turn && !reading->is_foremost)
        return PIECE_DEFERRED;
    if (!feed->open && !open_feed(building, reading->input, progress, error))
        return PIECE_FAILED;
    struct open_feed *open = feed->open;
    bool numbers_run_on = !building->parts && source_stream_numbers_used(open->stream) > 0;
    if (numbers_run_on && !reading->is_foremost)
        return PIECE_DEFERRED;

    struct piece *piece = contents;
    piece->output = building->parts ? feed->output : building->output;
    piece->account = (struct catalog_account){0};
    piece->count = 0;
    for (int rows = 0; open->status == READ_ROW && piece->count < building->piece_sources &&
                       rows < MOST_PIECE_ROWS;
         rows++, reading->rows++) {
        take_source(building, &open->source, numbers_run_on ? building->numbers_used : 0, piece);
        open->status = source_stream_next(open->stream, &open->source, error);
    }
    reading->share = source_stream_share(open->stream);
    if (open->status != READ_END)
        return open->status == READ_ROW ? PIECE_READ : PIECE_FAILED;

    if (numbers_run_on)
        building->numbers_used += source_stream_numbers_used(open->stream);
    piece->account.rows[FATE_UNREADABLE] = source_stream_rejected(open->stream);
    feed->has_bad_rows = piece->account.rows[FATE_UNREADABLE] > 0;
    close_feed(feed);
    return PIECE_IS_LAST;
}

static bool compute_piece(void *context, void *contents, const struct progress *progress,
                          struct error *error)
{
    const struct catalog_layout *layout = ((const struct building *)context)->layout;
    struct piece *piece = contents;
    struct census *census = &piece->account.census;
    encoded_rows_clear(&piece->rows);
    for (struct source *source = piece->sources; source < piece->sources + piece->count; source++) {
        struct star star;
        enum defect defect = study_prepare(layout->study, source, &star);
        enum fate fate = defect ? FATE_UNUSABLE : catalog_cut_judge(&layout->recipe.cut, &star);
        piece->account.rows[fate]++;
        if (defect || fate == FATE_WRITTEN)
            census_add_source(census, source, defect);
        if (fate != FATE_WRITTEN)
            continue;
        struct catalog_row row;
        if (!catalog_row_make(layout, &star, progress, &row, error))
            return false;
        applied_add(&census->applied, &star);
        census_add_flags(census, row.flags);
        catalog_output_encode(piece->output, &row, &piece->rows);
    }
    return true;
}

static bool write_piece(void *context, size_t input, const void *contents, bool is_last,
                        struct error *error)
{
    struct building *building = context;
    const struct catalog_parts *parts = building->parts;
    const struct piece *piece = contents;
    struct feed *feed = &building->feeds[input];
    struct catalog_output *output = parts ? feed->output : building->output;
    if (!catalog_output_write(output, &piece->rows, &piece->account.census, error))
        return false;
    pthread_mutex_lock(&building->lock);
    catalog_account_merge(building->account, &piece->account);
    pthread_mutex_unlock(&building->lock);
    if (!parts || !is_last)
        return true;
    bool ok =
        catalog_output_commit(output, error) && parts->committed(parts->context, input, error);
    catalog_output_free(output);
    feed->output = NULL;
    return ok;
}

static void free_piece(void *piece)
{
    text_free(&((struct piece *)piece)->rows.bytes);
}

static size_t sources_per_piece(const struct catalog_layout *layout)
{
    double draws = (double)(recipe_draws(&layout->of_means) + recipe_draws(&layout->of_errors));
    draws *= layout->study->workers.kernel->lanes ? 1 : PLAIN_SLOWNESS;
    return (size_t)fmin(ceil(PIECE_DRAWS / (ANALYTIC_DRAWS + draws)), MOST_PIECE_SOURCES);
}

static bool build(struct building *building, struct error *error)
{
    const struct study *study = building->layout->study;
    const struct stream_input *input = building->input;
    size_t count = input->path_count ? input->path_count : 1;
    if (!(building->feeds = calloc(count, sizeof *building->feeds)))
        return memory_failure(error);
    building->piece_sources = sources_per_piece(building->layout);
    building->reads_in_turn = building->shard.count > 1;
    for (size_t i = 0; i < input->path_count; i++)
        building->reads_in_turn |= strcmp(input->paths[i], "-") == 0;
    struct pipeline_plan plan = {
        .task = "making the catalog",
        .input_count = count,
        .piece_size = sizeof(struct piece) + building->piece_sources * sizeof(struct source),
        .has_separate_outputs = building->parts,
        .only_caller_reads = !input->path_count, /* the workspace belongs to it */
        .threads = study->workers.threads,
        .read = read_piece,
        .compute = compute_piece,
        .write = write_piece,
        .free_piece = free_piece,
        .context = building,
    };
    pthread_mutex_init(&building->lock, NULL);
    bool ok = pipeline_run(&plan, study->progress, error);
    pthread_mutex_destroy(&building->lock);

    struct file_notes notes = {.shown_anyway = building->parts ? 0 : FILES_LISTED_ANYWAY};
    for (struct feed *feed = building->feeds; feed < building->feeds + count; feed++) {
        close_feed(feed);
        catalog_output_free(feed->output);
        if (ok || building->parts)
            file_notes_add(&notes, text_string(&feed->notes), feed->has_bad_rows, study->notes);
        text_free(&feed->notes);
    }
    file_notes_finish(&notes, study->notes);
    free(building->feeds);
    return ok;
}

bool catalog_build(const struct catalog_layout *layout, const struct stream_input *input,
                   struct shard shard, struct catalog_output *output,
                   struct catalog_account *account, struct error *error)
{
    struct building building = {
        .layout = layout, .input = input, .shard = shard, .output = output, .account = account};
    return build(&building, error) && catalog_output_commit(output, error);
}

bool catalog_build_parts(const struct catalog_layout *layout, const struct stream_input *input,
                         const struct catalog_parts *parts, struct catalog_account *account,
                         struct error *error)
{
    struct building building = {
        .layout = layout, .input = input, .shard = {0, 1}, .parts = parts, .account = account};
    return !input->path_count || build(&building, error);
}
