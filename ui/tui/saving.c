#include "ui/tui/saving.h"

#include "base/output_file.h"
#include "ui/tui/services/services.h"

#include <string.h>
#include <unistd.h>

/* Says so if there is none. */
static bool find_figure(struct tui *tui, struct text *line)
{
    if (tui->view->figure)
        tui->view->figure(tui, line);
    if (!line->length)
        tui_say(tui, INK_ERROR, "there is no figure here; Compare, Star and Timing have one");
    return line->length;
}

void open_figure(struct tui *tui, int unused)
{
    (void)unused;
    struct text line = {0};
    if (find_figure(tui, &line))
        tui_queue_for_window(tui, line.bytes);
    text_free(&line);
}

/* Offers a name that no file has, so that Enter alone loses nothing. */
static void ask_for_path(struct tui *tui, struct question question, const char *stem,
                         const char *extension)
{
    struct text path = {0};
    text_printf(&path, "%s%s", stem, extension);
    for (int copy = 2; access(text_string(&path), F_OK) == 0; copy++) {
        text_truncate(&path, 0);
        text_printf(&path, "%s-%d%s", stem, copy, extension);
    }
    snprintf(question.prefix, sizeof question.prefix, "source "); /* which takes any file */
    prompt_open(&tui->prompt, question, text_string(&path));
    text_free(&path);
}

/* Completion escapes a path's spaces; a user may not. */
static void read_path(const char *typed, struct text *path)
{
    struct words words = {0};
    struct error ignored;
    bool is_word = words_split(typed, &words, &ignored) && words.count == 1;
    text_append(path, is_word ? words.items[0].text : typed);
    words_free(&words);
}

static void save_figure(struct tui *tui, const char *typed, int unused)
{
    (void)unused;
    struct text line = {0}, path = {0};
    read_path(typed, &path);
    if (path.length && find_figure(tui, &line)) {
        text_append(&line, " -o ");
        word_quote(&line, path.bytes);
        tui_queue(tui, line.bytes);
    }
    text_free(&line);
    text_free(&path);
}

void ask_to_save_figure(struct tui *tui, int unused)
{
    (void)unused;
    struct text line = {0};
    char kind[32];
    struct question question = {.label = "Save the figure as: ",
                                .hint = "End it in .png, .pdf, .svg, or .gp for a gnuplot script",
                                .accept = save_figure};
    if (find_figure(tui, &line) && sscanf(line.bytes, "plot %31s", kind) == 1)
        ask_for_path(tui, question, kind, ".png");
    text_free(&line);
}

static void save_script(struct tui *tui, const char *typed, int unused)
{
    (void)unused;
    const struct text *script = &tui->journal.script;
    struct text path = {0}, quoted = {0};
    struct error error;
    read_path(typed, &path);
    word_quote(&quoted, text_string(&path));
    bool ok = (!script->failed || memory_failure(&error)) &&
              ((path.length && strcmp(path.bytes, "-") != 0) ||
               failure(&error, "the script needs the name of a file")) &&
              output_file_save(path.bytes, script->bytes, script->length, &error);
    if (ok)
        tui_say(tui, INK_PLAIN, "Wrote the script. To run it: gaiaprop source %s",
                text_string(&quoted));
    else
        tui_say(tui, INK_ERROR, "%s", error.message);
    text_free(&path);
    text_free(&quoted);
}

void ask_to_save_script(struct tui *tui, int unused)
{
    (void)unused;
    struct question question = {.label = "Save the script as: ", .accept = save_script};
    ask_for_path(tui, question, "gaiaprop-script", ".txt");
}
