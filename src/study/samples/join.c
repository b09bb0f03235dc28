#include "study/samples/join.h"

#include "base/array.h"
#include "store/cursor.h"

#include <stdlib.h>

enum { ROWS_PER_PROGRESS_REPORT = 4096 };

/* Only matches are held, so memory follows the sample and not the survey. */
struct matches {
    struct match {
        int64_t id, place;
        struct velocity in_file;
        double sample_kms, sample_sigma_kms;
    } * items;
    size_t count, capacity;
};

/* One number means different stars in different releases. */
static bool check_release(const struct source *in_file, const struct source *in_sample,
                          struct error *error)
{
    enum release ours = in_sample->release == RELEASE_UNKNOWN ? RELEASE_DR3 : in_sample->release;
    if (in_file->release == RELEASE_UNKNOWN || in_file->release == ours)
        return true;
    return failure(error,
                   "the file's ids are from %s and the sample's from %s, and one number can mean "
                   "different stars in the two. Choose other ids with --column source_id=NAME, or "
                   "state their release with --release",
                   release_name(in_file->release), release_name(in_sample->release));
}

static bool take_row(const struct source_row *row, bool is_numbered, struct cursor *cursor,
                     struct matches *matches, struct join_outcome *outcome, struct error *error)
{
    const struct source *source = &row->source;
    struct source_row found;
    if (is_numbered)
        return failure(error, "the file has no Gaia ids; name them with --column source_id=NAME");
    enum read_status status = cursor_seek(cursor, source->id, &found, error);
    outcome->missed += status == READ_END;
    if (status != READ_ROW)
        return status == READ_END;
    if (!check_release(source, &found.source, error))
        return false;
    if (isnan(source->value[INPUT_RV]) || isnan(source->error[INPUT_RV])) {
        outcome->without_velocity++;
        return true;
    }
    struct match *items =
        array_reserve(matches->items, &matches->capacity, matches->count + 1, sizeof *items);
    if (!items)
        return memory_failure(error);
    matches->items = items;
    items[matches->count++] = (struct match){
        .id = source->id,
        .place = row->place,
        .in_file = {.kms = source->value[INPUT_RV],
                    .sigma_kms = source->error[INPUT_RV],
                    .is_external = source->rv_is_external > 0,
                    .is_corrected = source->rv_is_corrected > 0,
                    .error_is_assumed = source->error_is_assumed > 0},
        .sample_kms = found.source.value[INPUT_RV],
        .sample_sigma_kms = found.source.error[INPUT_RV],
    };
    return true;
}

static bool find_matches(struct workspace *workspace, const struct join_request *request,
                         struct matches *matches, struct join_outcome *outcome, struct error *error)
{
    struct cursor *cursor = cursor_open_by_id(workspace, request->sample, error);
    struct source_row row;
    enum read_status status = cursor ? READ_ROW : READ_FAILED;
    for (int64_t met = 1; status == READ_ROW; met++)
        if ((status = source_reader_next(request->reader, &row, error)) == READ_ROW &&
            (!take_row(&row, source_reader_report(request->reader)->numbered_by_row, cursor,
                       matches, outcome, error) ||
             (met % ROWS_PER_PROGRESS_REPORT == 0 &&
              !source_reader_report_progress(request->reader, request->progress, "joining",
                                             error))))
            status = READ_FAILED;
    cursor_close(cursor);
    if (status == READ_FAILED || matches->count)
        return status == READ_END;
    if (outcome->without_velocity)
        return failure(error,
                       "the file has stars of '%s', but none with a radial velocity and its error",
                       request->sample->name);
    return failure(error,
                   "none of the file's ids is in '%s'. If that is the wrong sample, give --sample "
                   "NAME; if they are the wrong ids, give --column source_id=NAME",
                   request->sample->name);
}

/* By id, and for one id the smallest error first. */
static int compare_matches(const void *first, const void *second)
{
    const struct match *one = first, *other = second;
    if (one->id != other->id)
        return one->id < other->id ? -1 : 1;
    if (one->in_file.sigma_kms != other->in_file.sigma_kms)
        return one->in_file.sigma_kms < other->in_file.sigma_kms ? -1 : 1;
    return (one->place > other->place) - (one->place < other->place);
}

static void count_disagreement(const struct match *match, struct join_outcome *outcome)
{
    double sigmas = fabs(match->in_file.kms - match->sample_kms) /
                    hypot(match->in_file.sigma_kms, match->sample_sigma_kms);
    if (!(sigmas > DISAGREEMENT_SIGMAS))
        return;
    outcome->disagreeing++;
    struct disagreement moving = {match->id, match->sample_kms, match->in_file.kms, sigmas};
    for (int i = 0; i < DISAGREEMENTS_LISTED; i++)
        if (moving.sigmas > outcome->worst[i].sigmas) {
            struct disagreement displaced = outcome->worst[i];
            outcome->worst[i] = moving;
            moving = displaced;
        }
}

/* Counts the match, and returns whether the file's velocity wins. */
static bool file_wins(const struct match *match, enum preference preference,
                      struct join_outcome *outcome)
{
    outcome->matched++;
    if (isnan(match->sample_kms) || isnan(match->sample_sigma_kms)) {
        outcome->added++;
        return true;
    }
    count_disagreement(match, outcome);
    bool wins = preference == PREFER_SMALLER_ERROR
                    ? match->in_file.sigma_kms < match->sample_sigma_kms
                    : preference == PREFER_FILE;
    ++*(wins ? &outcome->replaced : &outcome->kept);
    return wins;
}

static bool store(struct workspace *workspace, const struct join_request *request,
                  const struct matches *matches, struct join_outcome *outcome, struct error *error)
{
    struct sample_writer *writer = sample_writer_open(workspace, request->result, error);
    struct sample_outcome copied;
    bool ok = writer && sample_writer_copy(writer, request->sample, error) &&
              sample_writer_finish(writer, &copied, error);
    for (size_t i = 0; ok && i < matches->count; i++) {
        const struct match *match = &matches->items[i];
        if (i > 0 && match[-1].id == match->id)
            outcome->repeated++;
        else if (file_wins(match, request->preference, outcome))
            ok = sample_writer_set_velocity(writer, match->id, &match->in_file, error);
    }
    ok = ok && sample_writer_commit(writer, error);
    sample_writer_free(writer);
    return ok;
}

bool join_velocities(struct workspace *workspace, const struct join_request *request,
                     struct join_outcome *outcome, struct error *error)
{
    *outcome = (struct join_outcome){0};
    struct matches matches = {0};
    bool ok = find_matches(workspace, request, &matches, outcome, error);
    if (ok && matches.count)
        qsort(matches.items, matches.count, sizeof *matches.items, compare_matches);
    ok = ok && store(workspace, request, &matches, outcome, error);
    free(matches.items);
    return ok;
}
