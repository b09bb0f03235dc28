#include "ui/help/complete.h"

#include "axes/axes.h"
#include "base/array.h"
#include "base/list.h"
#include "ui/session/command.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_STARS = 200 };

struct completing {
    struct session *session;
    const char *prefix; /* of the value, without quotes */
    struct completions found;
};

static void append_escaped(struct text *out, const char *text, const char *special)
{
    for (; *text; text++)
        text_printf(out, "%s%c", strchr(special, *text) ? "\\" : "", *text);
}

static void add(struct completing *completing, const char *item)
{
    struct completions *found = &completing->found;
    struct text printable = {0}, escaped = {0};
    text_append_printable(&printable, item, false);
    bool safe = strcmp(text_string(&printable), item) == 0; /* to put on a terminal */
    append_escaped(&escaped, item, " '\"\\#");
    char **items = array_reserve(found->items, &found->capacity, found->count + 1, sizeof *items);
    if (items)
        found->items = items;
    if (items && safe && escaped.bytes)
        items[found->count++] = escaped.bytes;
    else
        text_free(&escaped);
    text_free(&printable);
}

static void offer(struct completing *completing, const char *item)
{
    if (strncasecmp(item, completing->prefix, strlen(completing->prefix)) == 0)
        add(completing, item);
}

static void offer_option(struct completing *completing, const char *dashes,
                         const struct option *option)
{
    char word[64];
    snprintf(word, sizeof word, "%s%s", dashes, option->name);
    offer(completing, word);
}

static void offer_settings(struct completing *completing, const char *dashes)
{
    for (int i = 0; i < SETTING_COUNT; i++)
        offer_option(completing, dashes, &setting_rows[i].option);
}

static void offer_commands(struct completing *completing)
{
    for (const struct command *const *command = session_commands(completing->session); *command;
         command++)
        offer(completing, (*command)->name);
}

static void offer_files(struct completing *completing)
{
    struct text pattern = {0};
    append_escaped(&pattern, completing->prefix, "*?[\\");
    text_append(&pattern, "*");
    glob_t files = {0};
    if (glob(text_string(&pattern), GLOB_MARK | GLOB_TILDE, NULL, &files) == 0)
        for (size_t i = 0; i < files.gl_pathc; i++)
            add(completing, files.gl_pathv[i]);
    globfree(&files);
    text_free(&pattern);
}

static void offer_methods(struct completing *completing)
{
    for (size_t i = 0; i < analytic_method_count; i++)
        offer(completing, analytic_methods[i].name);
    for (char name[] = "mc2"; name[2] <= '9'; name[2]++)
        offer(completing, name);
}

static void offer_axes(struct completing *completing)
{
    for (const struct axis *axis = axis_table; axis < axis_table + axis_count; axis++) {
        offer(completing, axis->name);
        if (axis->group)
            offer(completing, axis->group);
    }
}

/* The samples' names, or the ids and names of their stars. */
static void offer_stored(struct completing *completing, enum value_kind kind)
{
    struct error ignored;
    struct workspace *workspace = session_workspace(completing->session, &ignored);
    struct dataset *datasets;
    size_t count;
    if (!workspace || !datasets_list(workspace, &datasets, &count, &ignored))
        return;
    struct text stars = {0};
    for (size_t i = 0; i < count; i++) {
        if (kind == VALUE_SAMPLE)
            offer(completing, datasets[i].name);
        else if (!datasets[i].is_catalog && (i == 0 || *completing->prefix))
            sample_suggest_ids(workspace, &datasets[i], completing->prefix, MOST_STARS, &stars,
                               &ignored);
    }
    size_t before = completing->found.count;
    const char *rest = stars.bytes;
    for (char star[LIST_ITEM_SIZE]; list_next(&rest, '\n', star);)
        add(completing, star);
    /* A list that was cut short must not pass its own common start for that of all. */
    if (completing->found.count - before >= MOST_STARS)
        add(completing, completing->prefix);
    text_free(&stars);
    free(datasets);
}

static void offer_values(struct completing *completing, enum value_kind kind,
                         const char *const *words)
{
    for (; words && *words; words++)
        offer(completing, *words);
    for (size_t i = 0; kind == VALUE_COLUMN && i < FIELD_COUNT; i++)
        offer(completing, source_fields[i].name);
    for (size_t i = 0; kind == VALUE_KERNEL && i < kernel_count; i++)
        if (kernels[i].runs_here())
            offer(completing, kernels[i].name);
    if (kind == VALUE_KERNEL)
        offer(completing, "auto");
    if (kind == VALUE_FILE)
        offer_files(completing);
    if (kind == VALUE_AXIS)
        offer_axes(completing);
    if (kind == VALUE_COLUMN)
        offer(completing, "parallax_fraction");
    if (kind == VALUE_METHOD)
        offer_methods(completing);
    if (kind == VALUE_SAMPLE || kind == VALUE_STAR)
        offer_stored(completing, kind);
    if (kind == VALUE_TOPIC)
        offer_commands(completing);
    if (kind == VALUE_SETTING)
        offer_settings(completing, "");
}

/* Only the last item of a list is completed. */
static void offer_option_values(struct completing *completing, const struct option *option,
                                const char *typed)
{
    const char table[] = "table:";
    if (option == &setting_rows[SETTING_PRIOR].option &&
        strncmp(typed, table, strlen(table)) == 0) {
        completing->prefix += strlen(table);
        completing->found.start += strlen(table);
        offer_files(completing);
        return;
    }
    const char *comma = strrchr(completing->prefix, ',');
    if (comma && option->kind != VALUE_FILE && option->kind != VALUE_SAMPLE) {
        completing->prefix = comma + 1;
        completing->found.start += (size_t)(strrchr(typed, ',') + 1 - typed);
    }
    offer_values(completing, option->kind, option->words);
}

/* What the words before the cursor's have set up. */
struct context {
    const struct command *command;
    const struct option *awaiting; /* its value */
    size_t argument_count;
    const char *first_argument;
};

static bool read_context(const struct session *session, const struct words *words, size_t count,
                         struct context *context)
{
    static const struct option database = {.name = "db", .value = "FILE", .kind = VALUE_FILE};
    struct error ignored;
    for (size_t i = 0; words->items && i < count; i++) {
        const char *word = words->items[i].text;
        const struct option *option =
            strcmp(word, "--db") == 0 ? &database : command_find_option(context->command, word);
        if (context->awaiting)
            context->awaiting = NULL;
        else if (option)
            context->awaiting = option->value && !strchr(word, '=') ? option : NULL;
        else if (!context->command &&
                 !(context->command = session_find_command(session, word, &ignored)))
            return false;
        else if (context->argument_count++ == 1) /* the command's name counts for now */
            context->first_argument = word;
    }
    context->argument_count -= context->command != NULL;
    return true;
}

static void offer_for(struct completing *completing, const struct context *context,
                      const char *typed)
{
    const struct command *command = context->command;
    if (context->awaiting) {
        offer_option_values(completing, context->awaiting, typed);
    } else if (*completing->prefix == '-') {
        for (const struct option *own = command ? command->options : NULL; own && own->name; own++)
            offer_option(completing, "--", own);
        if (command_table_option(command))
            offer_option(completing, "--", command_table_option(command));
        offer_settings(completing, "--");
    } else if (!command) {
        offer_commands(completing);
    } else if (command->argument_kind == VALUE_SETTING && context->first_argument) {
        int setting = setting_find(context->first_argument);
        if (setting >= 0)
            offer_option_values(completing, &setting_rows[setting].option, typed);
    } else if (command->words && !context->first_argument) {
        offer_values(completing, command->most == 1 ? command->argument_kind : VALUE_OTHER,
                     command->words);
    } else if (context->argument_count < command->most) {
        offer_values(completing,
                     command->kind_after ? command->kind_after(context->first_argument)
                                         : command->argument_kind,
                     NULL);
    }
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void sort_without_repeats(struct completions *found)
{
    if (!found->count)
        return;
    qsort(found->items, found->count, sizeof *found->items, by_text);
    size_t kept = 1;
    for (size_t i = 1; i < found->count; i++) {
        if (strcmp(found->items[i], found->items[kept - 1]) != 0)
            found->items[kept++] = found->items[i];
        else
            free(found->items[i]);
    }
    found->count = kept;
}

struct completions complete_line(struct session *session, const char *line)
{
    struct words words = {0};
    struct error ignored;
    words_split(line, &words, &ignored);
    const struct word *last = words.count ? &words.items[words.count - 1] : NULL;
    if (last && last->start + strlen(last->typed) < strlen(line))
        last = NULL; /* the cursor starts a new word */

    struct completing completing = {
        session, last ? last->text : "", {.start = last ? last->start : strlen(line)}};
    struct context context = {0};
    if (read_context(session, &words, words.count - (last != NULL), &context))
        offer_for(&completing, &context, last ? last->typed : "");
    sort_without_repeats(&completing.found);
    words_free(&words);
    return completing.found;
}

void completions_free(struct completions *completions)
{
    for (size_t i = 0; i < completions->count; i++)
        free(completions->items[i]);
    free(completions->items);
    *completions = (struct completions){0};
}
