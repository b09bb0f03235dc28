#include "study/star/walk.h"

#include "base/number.h"

bool walk_is_of_sample(const struct study *study, const struct walk *walk)
{
    return !walk->word_count && !study_types_a_star(study);
}

static struct cursor *open_selection(const struct study *study, struct error *error)
{
    return cursor_open_selection(study->workspace, &study->sample, study->where, study->corrections,
                                 error);
}

bool walk_count(const struct study *study, const struct walk *walk, int64_t *count,
                struct error *error)
{
    if (!walk_is_of_sample(study, walk)) {
        *count = walk->word_count ? (int64_t)walk->word_count : 1;
        return true;
    }
    *count = study->where ? 0 : study->sample.row_count;
    if (!study->where)
        return true;
    struct source_row row;
    struct cursor *cursor = open_selection(study, error);
    enum read_status status = cursor ? READ_ROW : READ_FAILED;
    while (status == READ_ROW && (status = cursor_next(cursor, &row, error)) == READ_ROW)
        ++*count;
    cursor_close(cursor);
    return status == READ_END;
}

static bool hand_over(struct walk *walk, const struct subject *subject, struct error *error)
{
    subject_count(subject, &walk->census);
    return (subject->defect && !walk->wants_unusable) || walk->visit(walk->context, subject, error);
}

static bool walk_sample(const struct study *study, struct walk *walk, struct error *error)
{
    struct source_row row;
    struct subject subject;
    struct cursor *cursor = open_selection(study, error);
    enum read_status status = cursor ? READ_ROW : READ_FAILED;
    note_kept_errors(study, NULL);
    while (status == READ_ROW && (status = cursor_next(cursor, &row, error)) == READ_ROW) {
        subject_from_row(study, &study->sample, &row, &subject);
        if (!hand_over(walk, &subject, error))
            status = READ_FAILED;
    }
    cursor_close(cursor);
    return status == READ_END;
}

/* A single failure becomes the command's own message; several each get a note. */
static void record_failure(const struct study *study, struct walk *walk, const struct error *error)
{
    if (++walk->failures == 1) {
        walk->first_failure = *error;
        return;
    }
    if (walk->failures == 2)
        text_printf(study->notes, "Skipped: %s\n", walk->first_failure.message);
    text_printf(study->notes, "Skipped: %s\n", error->message);
}

static bool walk_named(const struct study *study, struct walk *walk, struct error *error)
{
    size_t at = 0, found = 0;
    struct subject subject, first;
    struct strays strays = {0};
    do {
        enum read_status status =
            walk->word_count
                ? subject_next(study, walk->words, walk->word_count, &at, &subject, error)
                : subject_look_up(study, NULL, &subject, error);
        if (status == READ_FAILED)
            return false;
        if (status == READ_END ||
            (subject.defect && !walk->wants_unusable && !subject_refuse(&subject, error))) {
            record_failure(study, walk, error);
            continue;
        }
        if (!found++)
            first = subject;
        strays_add(&strays, &subject);
        if (!hand_over(walk, &subject, error))
            return false;
    } while (at < walk->word_count);
    strays_note(&strays, study);
    if (found)
        note_kept_errors(study, found == 1 ? &first : NULL);
    return true;
}

bool walk_stars(const struct study *study, struct walk *walk, struct error *error)
{
    return (walk_is_of_sample(study, walk) ? walk_sample : walk_named)(study, walk, error);
}

bool walk_check(const struct walk *walk, struct error *error)
{
    if (walk->failures == 1)
        *error = walk->first_failure;
    else if (walk->failures)
        error_set(error, ERROR_FAILED, "%s were skipped, for the reasons above",
                  number_counted(walk->failures, "star").text);
    return !walk->failures;
}
