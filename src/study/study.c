#include "study/study.h"

#include "store/cache.h"

enum defect study_prepare(const struct study *study, struct source *source, struct star *star)
{
    if (study->has_what_if)
        what_if_apply(&study->what_if, study->corrections, source);
    return star_prepare_under(source, study->corrections, &study->prior, star);
}

bool study_scan(const struct study *study, source_visitor *visit, void *context,
                struct census *census, struct error *error)
{
    struct cursor *cursor = cursor_open_selection(study->workspace, &study->sample, study->where,
                                                  study->corrections, error);
    enum read_status status = cursor ? READ_ROW : READ_FAILED;
    struct source_row row;
    for (int64_t met = 1;
         status == READ_ROW && (status = cursor_next(cursor, &row, error)) == READ_ROW; met++) {
        struct star star;
        enum defect defect = study_prepare(study, &row.source, &star);
        census_add_source(census, &row.source, defect);
        if (!defect)
            applied_add(&census->applied, &star);
        if (!visit(context, &row, defect ? NULL : &star, error) ||
            (met % 8192 == 0 &&
             !progress_report(study->progress, "reading the sample", (double)row.place,
                              (double)study->sample.row_count, error)))
            status = READ_FAILED;
    }
    cursor_close(cursor);
    return status == READ_END;
}

bool study_fetch(const struct study *study, struct cursor *by_id, int64_t id,
                 struct source_row *row, struct error *error)
{
    enum read_status status = cursor_seek(by_id, id, row, error);
    if (status == READ_END)
        return failure(error, "source %lld is not in the sample '%s'", (long long)id,
                       study->sample.name);
    return status == READ_ROW;
}

bool study_run(struct study *study, struct job *jobs, size_t count, const struct progress *progress,
               struct error *error)
{
    bool cached = study->workspace && !study->has_what_if;
    if (cached && !cache_fetch(study->workspace, jobs, count, error))
        return false;
    bool finished = jobs_run(jobs, count, study->workers.threads, progress, error);

    struct error cache_error;
    if (cached && !study->cannot_cache &&
        !cache_store(study->workspace, jobs, count, &cache_error)) {
        study->cannot_cache = true;
        text_printf(study->notes, "Results were not cached: %s\n", cache_error.message);
    }
    return finished;
}
