#include "study/star/subject.h"

#include "base/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct wanted {
    const char *text;
    bool has_id;
    int64_t id;
    enum release release; /* RELEASE_UNKNOWN unless a designation names one */
};

static bool release_fits(enum release wanted, enum release found)
{
    return wanted == RELEASE_UNKNOWN || wanted == found ||
           (wanted == RELEASE_DR3 && found == RELEASE_UNKNOWN);
}

static void take_row(const struct source_row *row, const struct dataset *sample,
                     struct subject *subject)
{
    subject->source = row->source;
    snprintf(subject->name, sizeof subject->name, "%s", row->name ? row->name : "");
    snprintf(subject->sample, sizeof subject->sample, "%s", sample->name);
}

static enum read_status look_up_id(const struct study *study, const struct dataset *sample,
                                   const struct wanted *wanted, struct subject *subject,
                                   struct error *error)
{
    struct source_row row;
    struct cursor *cursor = cursor_open_by_id(study->workspace, sample, error);
    enum read_status status = cursor ? cursor_seek(cursor, wanted->id, &row, error) : READ_FAILED;
    /* One number can mean different stars in different releases. */
    if (status == READ_ROW && !release_fits(wanted->release, row.source.release))
        status = READ_END;
    if (status == READ_ROW)
        take_row(&row, sample, subject);
    cursor_close(cursor);
    return status;
}

static enum read_status look_up_name(const struct study *study, const struct dataset *sample,
                                     const char *name, struct subject *subject, struct error *error)
{
    struct source_row row;
    struct cursor *cursor = cursor_open_named(study->workspace, sample, name, error);
    enum read_status status = cursor ? cursor_next(cursor, &row, error) : READ_FAILED;
    if (status == READ_ROW) {
        take_row(&row, sample, subject);
        enum read_status second = cursor_next(cursor, &row, error);
        if (second == READ_ROW)
            error_set(error, ERROR_FAILED,
                      "'%s' names both %lld and %lld in the sample '%s'; give the source_id", name,
                      (long long)subject->source.id, (long long)row.source.id, sample->name);
        status = second == READ_END ? READ_ROW : READ_FAILED;
    }
    cursor_close(cursor);
    return status;
}

static enum read_status look_in(const struct study *study, const struct dataset *sample,
                                const struct wanted *wanted, struct subject *subject,
                                struct text *places, struct error *error)
{
    text_append_item(places, ", ", sample->name);
    return wanted->has_id ? look_up_id(study, sample, wanted, subject, error)
                          : look_up_name(study, sample, wanted->text, subject, error);
}

static bool find_stored(const struct study *study, const char *text, struct subject *subject,
                        struct error *error)
{
    struct wanted wanted = {.text = text};
    wanted.release = release_from_designation(text, &wanted.id);
    wanted.has_id = wanted.release || number_parse_integer(text, strlen(text), &wanted.id);

    struct dataset *others;
    size_t count;
    if (!datasets_list(study->workspace, &others, &count, error))
        return false;
    struct text places = {0};
    enum read_status status = look_in(study, &study->sample, &wanted, subject, &places, error);
    for (size_t i = 0; status == READ_END && i < count; i++)
        if (!others[i].is_catalog && others[i].id != study->sample.id)
            status = look_in(study, &others[i], &wanted, subject, &places, error);

    if (status == READ_END && wanted.has_id)
        error_set(error, ERROR_FAILED,
                  "there is no source %s in the samples %s; load a file that has it, or fetch it "
                  "from the archive with: download %lld",
                  text, text_string(&places), (long long)wanted.id);
    else if (status == READ_END)
        error_set(error, ERROR_FAILED,
                  "no source is named '%s' in the samples %s; give a source_id, or a name from a "
                  "file's name column",
                  text, text_string(&places));
    text_free(&places);
    free(others);
    return status == READ_ROW;
}

static bool start_typed(const struct study *study, struct subject *subject, struct error *error)
{
    const struct source *typed = &study->what_if.values;
    if (!study->has_what_if || isnan(typed->value[INPUT_PARALLAX]) ||
        (isnan(typed->error[INPUT_PARALLAX]) && isnan(study->what_if.fraction)))
        return usage_failure(error, "give a source_id or a name, or describe a star with at least "
                                    "--with parallax=1,parallax_error=0.1");
    subject->source = source_blank();
    subject->source.value[INPUT_RA] = subject->source.value[INPUT_DEC] = 0;
    if (isnan(typed->value[INPUT_RA]) || isnan(typed->value[INPUT_DEC]))
        text_append(study->notes, "An ra or dec that was not typed is taken as 0.\n");
    return true;
}

static bool explain_defect(const struct subject *subject, enum defect defect, struct error *error)
{
    struct text title = {0};
    subject_title(subject, &title);
    if (defect == DEFECT_PARALLAX_NOT_POSITIVE)
        error_set(error, ERROR_FAILED,
                  "%s has a parallax of %.4g +- %.3g mas%s, so it has no Cartesian position. Noise "
                  "can scatter a distant star's small parallax below zero; 1/parallax would then "
                  "mirror the star through the Sun. Its distance needs a prior, as in Bailer-Jones "
                  "et al. (2021), which error propagation does not have",
                  text_string(&title), subject->star.value[INPUT_PARALLAX],
                  subject->source.error[INPUT_PARALLAX],
                  subject->star.value[INPUT_PARALLAX] == subject->source.value[INPUT_PARALLAX]
                      ? ""
                      : " once corrected");
    else
        error_set(
            error, ERROR_FAILED,
            "%s cannot be propagated: it has %s. --with NAME=VALUE tries it with other values",
            text_string(&title), defect_names[defect]);
    text_free(&title);
    return false;
}

bool subject_find(const struct study *study, const char *text, struct subject *subject,
                  struct error *error)
{
    *subject = (struct subject){0};
    if (!(text ? find_stored(study, text, subject, error) : start_typed(study, subject, error)))
        return false;
    enum defect defect = study_prepare(study, &subject->source, &subject->star);
    return defect == DEFECT_NONE || explain_defect(subject, defect, error);
}

void subject_title(const struct subject *subject, struct text *out)
{
    enum release release = subject->source.release;
    long long id = subject->source.id;
    if (!*subject->sample)
        text_append(out, "A star typed by hand");
    else if (release == RELEASE_SIMULATED)
        text_printf(out, "Simulated star %lld", id);
    else if (release == RELEASE_UNKNOWN || release == RELEASE_OTHER)
        text_printf(out, "Source %lld", id);
    else
        text_printf(out, "Gaia %s %lld", release_name(release), id);
    if (*subject->name)
        text_printf(out, " (%s)", subject->name);
}
