#include "study/star/subject.h"

#include "base/number.h"
#include "study/star/advice.h"

#include <stdlib.h>
#include <string.h>

struct wanted {
    const char *text;
    bool has_id;
    int64_t id;
    enum release release; /* RELEASE_UNKNOWN unless a designation names one */
    bool is_ambiguous;    /* two sources of one sample have this name */
};

static bool release_fits(enum release wanted, enum release found)
{
    return wanted == RELEASE_UNKNOWN || wanted == found ||
           (wanted == RELEASE_DR3 && found == RELEASE_UNKNOWN);
}

/* As snprintf(), which is too slow to call for each star of a sample. */
static void copy_text(char *to, size_t size, const char *from)
{
    size_t length = strnlen(from, size - 1);
    memcpy(to, from, length);
    to[length] = 0;
}

void subject_from_row(const struct study *study, const struct dataset *sample,
                      const struct source_row *row, struct subject *subject)
{
    subject->source = row->source;
    copy_text(subject->name, sizeof subject->name, row->name ? row->name : "");
    copy_text(subject->sample, sizeof subject->sample, sample->name);
    subject->is_stray = false;
    subject->defect = study_prepare(study, &subject->source, &subject->star);

    /* No fraction can make a negative parallax usable, so it is reported with its real error. */
    double sigma = row->source.error[INPUT_PARALLAX];
    if (subject->defect == DEFECT_PARALLAX_NOT_POSITIVE && study->has_what_if &&
        !isnan(study->what_if.fraction) && sigma >= 0) {
        subject->source.error[INPUT_PARALLAX] = sigma;
        (void)star_prepare(&subject->source, study->corrections, &subject->star);
    }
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
        subject_from_row(study, sample, &row, subject);
    subject->is_stray = status == READ_ROW && !wanted->release && sample->id != study->sample.id;
    cursor_close(cursor);
    return status;
}

static enum read_status look_up_name(const struct study *study, const struct dataset *sample,
                                     struct wanted *wanted, struct subject *subject,
                                     struct error *error)
{
    struct source_row row;
    struct cursor *cursor = cursor_open_named(study->workspace, sample, wanted->text, error);
    enum read_status status = cursor ? cursor_next(cursor, &row, error) : READ_FAILED;
    if (status == READ_ROW) {
        subject_from_row(study, sample, &row, subject);
        enum read_status second = cursor_next(cursor, &row, error);
        wanted->is_ambiguous = second == READ_ROW;
        if (wanted->is_ambiguous)
            error_set(error, ERROR_FAILED,
                      "'%s' names both %lld and %lld in the sample '%s'; give the source_id",
                      wanted->text, (long long)subject->source.id, (long long)row.source.id,
                      sample->name);
        status = second == READ_END ? READ_ROW : second == READ_ROW ? READ_END : READ_FAILED;
    }
    cursor_close(cursor);
    return status;
}

/* Moves the study's own sample to the front, and leaves out the catalogs. */
static size_t order_samples(const struct study *study, struct dataset *all, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        struct dataset sample = all[i];
        if (sample.is_catalog)
            continue;
        size_t place = sample.id == study->sample.id ? 0 : kept;
        memmove(all + place + 1, all + place, (kept++ - place) * sizeof *all);
        all[place] = sample;
    }
    return kept;
}

/* Appends a name that begins as `text` does, or as its first word does. */
static void suggest_name(const struct study *study, const struct dataset *samples, size_t count,
                         const char *text, struct text *name)
{
    struct error ignored;
    struct text start = {0};
    text_append(&start, text);
    for (int round = 0; round < 2 && start.length >= 3; round++) {
        for (size_t i = 0; i < count && !name->length; i++)
            (void)sample_suggest_ids(study->workspace, &samples[i], start.bytes, 1, name, &ignored);
        text_truncate(&start, strcspn(text, " "));
    }
    text_truncate(name, strcspn(text_string(name), "\n"));
    text_free(&start);
}

static void describe_miss(const struct study *study, const struct dataset *samples, size_t count,
                          const struct wanted *wanted, struct error *error)
{
    struct text places = {0}, similar = {0};
    for (size_t i = 0; i < count; i++)
        text_append_item(&places, ", ", samples[i].name);
    if (!wanted->has_id)
        suggest_name(study, samples, count, wanted->text, &similar);

    if (wanted->has_id)
        error_set(error, ERROR_FAILED,
                  "there is no source %s in the samples %s; load a file that has it, or fetch it "
                  "from the archive with: download %lld",
                  wanted->text, text_string(&places), (long long)wanted->id);
    else if (similar.length)
        error_set(error, ERROR_FAILED, "no source is named '%s'; did you mean '%s'?", wanted->text,
                  similar.bytes);
    else
        error_set(error, ERROR_FAILED,
                  "no source is named '%s' in the samples %s; give a source_id, or a name from a "
                  "file's name column",
                  wanted->text, text_string(&places));
    text_free(&places);
    text_free(&similar);
}

static enum read_status find_stored(const struct study *study, struct wanted *wanted,
                                    struct subject *subject, struct error *error)
{
    const char *text = wanted->text;
    wanted->release = release_from_designation(text, &wanted->id);
    wanted->has_id = wanted->release || number_parse_integer(text, strlen(text), &wanted->id);

    struct dataset *samples;
    size_t count;
    if (!datasets_list(study->workspace, &samples, &count, error))
        return READ_FAILED;
    count = order_samples(study, samples, count);
    enum read_status status = READ_END;
    for (size_t i = 0; status == READ_END && !wanted->is_ambiguous && i < count; i++)
        status = wanted->has_id ? look_up_id(study, &samples[i], wanted, subject, error)
                                : look_up_name(study, &samples[i], wanted, subject, error);
    if (status == READ_END && !wanted->is_ambiguous)
        describe_miss(study, samples, count, wanted, error);
    free(samples);
    return status;
}

bool study_types_a_star(const struct study *study)
{
    const struct source *typed = &study->what_if.values;
    return study->has_what_if && !isnan(typed->value[INPUT_PARALLAX]) &&
           !(isnan(typed->error[INPUT_PARALLAX]) && isnan(study->what_if.fraction));
}

static bool start_typed(const struct study *study, struct subject *subject, struct error *error)
{
    const struct source *typed = &study->what_if.values;
    if (!study_types_a_star(study))
        return usage_failure(error, "give a source_id or a name, or describe a star with at least "
                                    "--with parallax=1,parallax_error=0.1");
    subject->source = source_blank();
    subject->source.value[INPUT_RA] = subject->source.value[INPUT_DEC] = 0;
    if (isnan(typed->value[INPUT_RA]) || isnan(typed->value[INPUT_DEC]))
        text_append(study->notes, prior_is_set(&study->prior)
                                      ? "An ra or dec that was not typed is taken as 0. The priors "
                                        "galaxy and table depend on the direction.\n"
                                      : "An ra or dec that was not typed is taken as 0.\n");
    subject->defect = study_prepare(study, &subject->source, &subject->star);
    return true;
}

enum read_status subject_look_up(const struct study *study, const char *text,
                                 struct subject *subject, struct error *error)
{
    *subject = (struct subject){0};
    if (text)
        return find_stored(study, &(struct wanted){.text = text}, subject, error);
    return start_typed(study, subject, error) ? READ_ROW : READ_FAILED;
}

static bool is_number(const char *word)
{
    return !word[strspn(word, "0123456789")];
}

/* An abbreviation in capitals, then a number too short for a Gaia source_id. */
static bool is_catalogue_entry(const char *first, const char *second)
{
    enum { LETTERS_MOST = 4, DIGITS_MOST = 9 };
    size_t capitals = strspn(first, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    return !first[capitals] && capitals <= LETTERS_MOST && is_number(second) &&
           strlen(second) <= DIGITS_MOST;
}

/* Looks up `count` words as one text. `is_taken` says whether they belong together. */
static enum read_status look_up_words(const struct study *study, const char *const *words,
                                      size_t count, bool *is_taken, struct subject *subject,
                                      struct error *error)
{
    struct text joined = {0};
    for (size_t i = 0; i < count; i++)
        text_append_item(&joined, " ", words[i]);
    struct wanted wanted = {.text = text_string(&joined)};
    enum read_status status = find_stored(study, &wanted, subject, error);
    *is_taken = status != READ_END || wanted.has_id || wanted.is_ambiguous;
    text_free(&joined);
    return status;
}

enum read_status subject_next(const struct study *study, const char *const *words, size_t count,
                              size_t *at, struct subject *subject, struct error *error)
{
    enum { NAME_WORDS_MOST = 8 };
    const char *const *next = words + *at;
    size_t most = count - *at < NAME_WORDS_MOST ? count - *at : NAME_WORDS_MOST;
    /* A name may begin with one number, as 61 Cyg A does, but not with two. */
    if (most > 1 && is_number(next[0]) && is_number(next[1]))
        most = 1;

    bool is_taken;
    for (size_t used = most; used > 0; used--) {
        enum read_status status = look_up_words(study, next, used, &is_taken, subject, error);
        if (is_taken) {
            *at += used;
            return status;
        }
    }
    /* An unknown name. Taken alone, the number in HD 7977 could give a wrong star. */
    size_t used = 1;
    if (most > 1 && is_catalogue_entry(next[0], next[1]))
        (void)look_up_words(study, next, ++used, &is_taken, subject, error);
    *at += used;
    return READ_END;
}

bool subject_refuse(const struct subject *subject, struct error *error)
{
    struct text words = {0};
    subject_title(subject, &words);
    if (subject->defect == DEFECT_PARALLAX_NOT_POSITIVE &&
        subject->star.error[INPUT_PARALLAX] > 0) {
        text_append(&words, " has no distance without a prior. ");
        advise_on_poor_parallax(&subject->star, &words);
        text_append(&words, " For a distance, add --prior galaxy");
    } else {
        text_printf(&words,
                    " cannot be propagated: it has %s. Try other values with --with NAME=VALUE",
                    defect_names[subject->defect]);
    }
    error_set(error, ERROR_FAILED, "%s", text_string(&words));
    text_free(&words);
    return false;
}

void note_kept_errors(const struct study *study, const struct subject *subject)
{
    const struct source *typed = &study->what_if.values;
    for (int i = INPUT_PARALLAX; study->has_what_if && i < INPUT_COUNT; i++) {
        if (isnan(typed->value[i]) || !isnan(typed->error[i]) ||
            (i == INPUT_PARALLAX && !isnan(study->what_if.fraction)))
            continue;
        const char *name = input_names[i];
        if (!subject)
            text_printf(study->notes, "--with changes %s, but each star keeps its own error", name);
        else if (isnan(subject->source.error[i]))
            text_printf(study->notes, "The %s from --with has no error, so it is not used", name);
        else
            text_printf(study->notes, "--with changes %s, but keeps the catalogue's error, %.3g %s",
                        name, subject->source.error[i], input_error_units[i]);
        text_printf(study->notes, ". Set that with %s_error=VALUE.\n", name);
    }
}

bool subject_find(const struct study *study, const char *text, struct subject *subject,
                  struct error *error)
{
    if (subject_look_up(study, text, subject, error) != READ_ROW)
        return false;
    note_kept_errors(study, subject);
    return subject->defect == DEFECT_NONE || subject_refuse(subject, error);
}

void strays_add(struct strays *strays, const struct subject *subject)
{
    if (subject->is_stray && !strays->count++)
        strays->first = *subject;
}

void strays_note(const struct strays *strays, const struct study *study)
{
    if (!strays->count)
        return;
    const struct subject *first = &strays->first;
    if (strays->count > 1)
        text_printf(study->notes, "%s are not in the sample '%s'. The first, %lld, is",
                    number_counted(strays->count, "star").text, study->sample.name,
                    (long long)first->source.id);
    else
        text_printf(study->notes, "%lld is not in the sample '%s', and is",
                    (long long)first->source.id, study->sample.name);
    text_printf(study->notes, " taken from '%s' (%s).\n", first->sample,
                release_name(first->source.release));
}

void subject_count(const struct subject *subject, struct census *census)
{
    census_add_source(census, &subject->source, subject->defect);
    if (!subject->defect)
        applied_add(&census->applied, &subject->star);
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
