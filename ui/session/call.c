/* What a command asks of its call. */
#include "ui/session/command.h"

#include "base/array.h"
#include "base/number.h"
#include "store/dataset.h"
#include "study/star/subject.h"
#include "ui/session/table_file.h"

#include <string.h>

static const struct given_option *find_given(const struct call *call, const char *name)
{
    for (size_t i = call->option_count; i-- > 0;)
        if (strcmp(call->options[i].option->name, name) == 0)
            return &call->options[i];
    return NULL;
}

const char *call_option(const struct call *call, const char *name)
{
    const struct given_option *given = find_given(call, name);
    return given ? given->value : NULL;
}

static bool blame(const char *name, struct error *error)
{
    error_locate(error, "--%s", name);
    return false;
}

bool call_whole_number(const struct call *call, const char *name, int64_t least, int64_t most,
                       int64_t *value, struct error *error)
{
    const char *text = call_option(call, name);
    return !text || parse_whole_number(text, least, most, value, error) || blame(name, error);
}

bool call_choice(const struct call *call, const char *name, int *value, struct error *error)
{
    const struct given_option *given = find_given(call, name);
    return !given || parse_choice(given->value, given->option->words, value, error) ||
           blame(name, error);
}

bool call_method(const struct call *call, const char *name, struct method *value,
                 struct error *error)
{
    const char *text = call_option(call, name);
    return !text || method_parse(text, value, error) || blame(name, error);
}

bool call_fraction(const struct call *call, const char *name, double *value, struct error *error)
{
    const char *text = call_option(call, name);
    if (!text)
        return true;
    size_t length = strlen(text);
    bool percent = length && text[length - 1] == '%';
    if (!number_parse(text, length - percent, value) || *value <= 0)
        return usage_failure(error, "--%s: '%s' is not above 0; write 0.5%% or 0.005, for example",
                             name, text);
    *value /= percent ? 100 : 1;
    return true;
}

const char *call_joined(struct call *call, size_t first, bool as_sql)
{
    if (first >= call->argument_count)
        return NULL;
    bool as_typed = as_sql && call->argument_count > first + 1;
    text_truncate(&call->joined, 0);
    for (size_t i = first; i < call->argument_count; i++)
        text_append_item(&call->joined, " ", as_typed ? call->typed[i] : call->arguments[i]);
    return text_string(&call->joined);
}

bool call_flush(struct call *call, bool now, struct error *error)
{
    const struct frontend *frontend = call->session->frontend;
    bool enough = call->result.data.cell_count > 32768 || call->result.display.length > 32768;
    if (!now && !enough)
        return true;
    if (call->table_file) { /* the notes wait, since they go into the file too */
        text_truncate(&call->result.display, 0);
        return table_file_take(call->table_file, &call->result, error);
    }
    return frontend->present(frontend->context, &call->result, false, error);
}

void call_record(struct call *call, const char *key, const char *format, ...)
{
    struct table_about *about = &call->result.about;
    size_t place = 0;
    while (place < about->fact_count && strcmp(about->keys[place], key) != 0)
        place++;
    if (place == TABLE_MOST_FACTS) {
        call->result.data.failed = true;
        return;
    }
    about->fact_count += place == about->fact_count;
    about->keys[place] = key;
    text_truncate(&about->values[place], 0);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&about->values[place], format, arguments);
    va_end(arguments);
}

static void append_what_ifs(const struct call *call, struct text *all)
{
    for (size_t i = 0; i < call->option_count; i++)
        if (strcmp(call->options[i].option->name, "with") == 0)
            text_append_item(all, ",", call->options[i].value);
}

void call_record_stars(struct call *call, const struct study *study, const struct census *census)
{
    static const char *const cartesian[] = {"x", "y", "z", "vx", "vy", "vz"};
    struct text releases = {0}, changes = {0};
    releases_spell(census->releases, &releases);
    append_what_ifs(call, &changes);
    if (study->workspace && !call->argument_count && !study_types_a_star(study)) {
        call_record(call, "sample", "%s", study->sample.name);
        if (study->where)
            call_record(call, "where", "%s", study->where);
    }
    if (releases.length)
        call_record(call, "release", "%s", releases.bytes);
    if (changes.length)
        call_record(call, "changes", "%s", changes.bytes);
    if (census->applied.stars)
        call_record(call, "corrections", "%s",
                    applied_describe(&census->applied, study->corrections).text);
    if (prior_is_set(&study->prior))
        call_record(call, "prior", "%s", prior_name(&study->prior));
    if (census->epoch > 0)
        call->result.about.epoch = census->epoch;
    for (size_t i = 0; i < COUNT_OF(cartesian); i++)
        if (grid_find_column(&call->result.data, cartesian[i]) >= 0)
            call->result.about.frame = frame_names[study->frame.kind];
    if (call->result.about.frame && study->frame.kind == FRAME_GALACTOCENTRIC)
        call_record(call, "sun", "%s", call->settings.text[SETTING_SUN]);
    text_free(&releases);
    text_free(&changes);
}

static struct study study_from(const struct session *session, const struct settings *settings,
                               struct text *notes)
{
    return (struct study){
        .where = settings->where,
        .corrections = settings->corrections,
        .prior = settings->prior,
        .frame = frame_make(settings->frame, &settings->galaxy.sun),
        .galaxy = settings->galaxy,
        .workers = {settings->kernel, settings->threads},
        .seed = settings->seed,
        .progress = &session->frontend->progress,
        .notes = notes,
    };
}

bool session_study(struct session *session, const struct settings *settings, struct text *notes,
                   struct study *study, struct error *error)
{
    *study = study_from(session, settings, notes);
    return (study->workspace = session_workspace(session, error)) &&
           sample_find(study->workspace, settings->sample, &study->sample, error);
}

static bool add_what_if(const struct call *call, struct study *study, struct error *error)
{
    struct text all = {0};
    append_what_ifs(call, &all);
    study->has_what_if = call_option(call, "with") != NULL;
    bool ok = !study->has_what_if || what_if_parse(text_string(&all), &study->what_if, error);
    text_free(&all);
    return ok;
}

bool call_study(struct call *call, struct study *study, struct error *error)
{
    return session_study(call->session, &call->settings, &call->result.notes, study, error) &&
           add_what_if(call, study, error);
}

bool call_study_of_files(struct call *call, struct study *study, struct error *error)
{
    *study = study_from(call->session, &call->settings, &call->result.notes);
    return add_what_if(call, study, error);
}
