#include "base/embedded.h"
#include "base/output_file.h"
#include "ui/lessons/commands.h"
#include "ui/session/script.h"

extern const struct embedded_file lessons[];

static int64_t lesson_count(void)
{
    int64_t count = 0;
    while (lessons[count].name)
        count++;
    return count;
}

/* A lesson's first line is a comment with its title. */
static void list_lessons(struct result *result)
{
    grid_columns(&result->data, "lesson,<title");
    for (int64_t i = 0; i < lesson_count(); i++) {
        const char *title = lessons[i].text + strlen("# ");
        grid_integer(&result->data, i + 1);
        grid_printf(&result->data, "%.*s", (int)strcspn(title, "\n"), title);
    }
    text_append(&result->notes, "To start one, type its number, as in: lesson 1\n");
}

static void note_end(int64_t number, struct text *notes)
{
    text_printf(notes, "End of lesson %lld", (long long)number);
    if (number < lesson_count())
        text_printf(notes, ". For the next one, type: lesson %lld\n", (long long)number + 1);
    else
        text_append(notes, ", which is the last.\n");
}

/* In a session of its own, so that it starts from the defaults and leaves the user's settings. */
static bool give_lesson(struct call *call, const struct embedded_file *lesson, struct error *error)
{
    struct session own = {
        .frontend = call->session->frontend,
        .workspace = session_workspace(call->session, error),
        .script_depth = call->session->script_depth,
        .is_lesson = true,
    };
    if (!own.workspace ||
        !session_set(&own, SETTING_PAGER, call->settings.text[SETTING_PAGER], error))
        return false;
    FILE *file = fmemopen((void *)lesson->text, strlen(lesson->text), "r");
    bool ok = file ? script_run(&own, file, lesson->name, true, error) : memory_failure(error);
    if (file)
        fclose(file);
    if (ok && !own.quitting)
        note_end(lesson - lessons + 1, &call->result.notes);
    own.workspace = NULL;
    session_free(&own);
    return ok;
}

static bool run_lesson(struct call *call, struct error *error)
{
    const char *path = call_option(call, "output");
    if (!call->argument_count && !path) {
        list_lessons(&call->result);
        return true;
    }
    int64_t number;
    if (!call->argument_count)
        return usage_failure(error, "say which lesson to copy, as in: lesson 1 -o mine.txt");
    if (!parse_whole_number(call->arguments[0], 1, lesson_count(), &number, error))
        return false;
    const struct embedded_file *lesson = &lessons[number - 1];
    if (!path)
        return give_lesson(call, lesson, error);
    if (strcmp(path, "-") == 0) {
        text_append(&call->result.display, lesson->text);
        return true;
    }
    if (!output_file_save(path, lesson->text, strlen(lesson->text), error))
        return false;
    text_printf(&call->result.notes, "Wrote %s. To run it, use source with --echo.\n", path);
    return true;
}

static const struct option options[] = {
    {"output", "FILE", "Saves the lesson's script, which you can edit and run with source --echo",
     VALUE_FILE, NULL},
    {0},
};

const struct command lesson_command = {
    .name = "lesson",
    .arguments = "[NUMBER]",
    .most = 1,
    .summary = "Take a short guided lesson on error propagation",
    .details = "Without a number, it lists the lessons. Each is a plain script that runs real "
               "commands, pauses after every screen, and ends with a question. It does not change "
               "your settings, and stores no runs.",
    .examples = "lesson\nlesson 1\nlesson 2 -o mine.txt\n",
    .options = options,
    .run = run_lesson,
};
