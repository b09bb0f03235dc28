#include "ui/tui/services/prompt.h"

#include "ui/help/complete.h"
#include "ui/output/prose.h"
#include "ui/repl/history.h"
#include "ui/tui/services/services.h"

#include <limits.h>
#include <string.h>
#include <wchar.h>

enum { MOST_CHOICE_ROWS = 6 };

static bool complete(struct task *task, struct session *session, struct error *error)
{
    (void)error;
    *(struct completions *)task->data = complete_line(session, text_string(&task->line));
    return true;
}

static void free_completions(void *data)
{
    completions_free(data);
}

static const struct task_kind completion_kind = {WORKER_QUICK, sizeof(struct completions),
                                                 free_completions, .run = complete};

static void replace_line(struct prompt *prompt, const char *text)
{
    text_truncate(&prompt->before, 0);
    text_truncate(&prompt->after, 0);
    text_append(&prompt->before, text);
}

void prompt_open(struct prompt *prompt, struct question question, const char *text)
{
    prompt->question = question;
    replace_line(prompt, text);
}

static void run_typed(struct tui *tui, const char *line, int unused)
{
    (void)unused;
    if (*line)
        tui_queue(tui, line);
}

void prompt_for_command(struct tui *tui, const char *start, const char *hint)
{
    prompt_open(&tui->prompt, (struct question){":", hint, "", run_typed, 0, true}, start);
}

void prompt_for_axes(struct tui *tui, const struct axis_list *axes, const char *hint,
                     void (*accept)(struct tui *tui, const char *text, int unused))
{
    struct text names = {0};
    axis_list_spell(axes, &names);
    prompt_open(&tui->prompt,
                (struct question){"axes: ", hint, "compare --axes ", accept, 0, false},
                text_string(&names));
    text_free(&names);
}

bool prompt_parse_axes(struct tui *tui, const char *text, struct axis_list *axes)
{
    struct error error;
    axes->count = 0;
    if (!*text || axis_list_parse(text, axes, &error))
        return true;
    tui_say(tui, INK_ERROR, "%s", error.message);
    return false;
}

void prompt_close(struct tui *tui)
{
    struct prompt *prompt = &tui->prompt;
    pool_drop(tui->pool, &prompt->completing);
    text_free(&prompt->before);
    text_free(&prompt->after);
    text_free(&prompt->draft);
    text_free(&prompt->choices);
    *prompt = (struct prompt){0};
}

static size_t last_character(const struct text *text)
{
    size_t at = text->length;
    while (at && utf8_is_continuation(text->bytes[--at]))
        continue;
    return at;
}

static size_t last_word(const struct text *text)
{
    size_t at = text->length;
    while (at && text->bytes[at - 1] == ' ')
        at--;
    while (at && text->bytes[at - 1] != ' ')
        at--;
    return at;
}

/* Puts the cursor at a byte of the line, and deletes so many bytes there. */
static void seek(struct prompt *prompt, size_t at, size_t deleted)
{
    struct text whole = {0};
    text_printf(&whole, "%s%s", text_string(&prompt->before), text_string(&prompt->after));
    if (!whole.failed && at + deleted <= whole.length) {
        replace_line(prompt, "");
        text_append_bytes(&prompt->before, text_string(&whole), at);
        text_append(&prompt->after, text_string(&whole) + at + deleted);
    }
    text_free(&whole);
}

static void recall(struct prompt *prompt, int step)
{
    int wanted = prompt->recalled + step;
    if (!prompt->question.has_history || wanted < 0 || (wanted && !history_line(wanted)))
        return;
    if (!prompt->recalled) {
        text_truncate(&prompt->draft, 0);
        text_printf(&prompt->draft, "%s%s", text_string(&prompt->before),
                    text_string(&prompt->after));
    }
    prompt->recalled = wanted;
    replace_line(prompt, wanted ? history_line(wanted) : text_string(&prompt->draft));
}

static void start_completion(struct tui *tui)
{
    struct prompt *prompt = &tui->prompt;
    struct text line = {0};
    text_printf(&line, "%s%s", prompt->question.prefix, text_string(&prompt->before));
    prompt->completing =
        pool_add(tui->pool, &completion_kind, text_string(&line), tui->snapshot.texts);
    text_free(&line);
}

static void apply_completions(struct prompt *prompt, const struct completions *found)
{
    const char *first = found->items[0], *last = found->items[found->count - 1];
    size_t shared = 0, start = found->start - strlen(prompt->question.prefix);
    while (first[shared] && first[shared] == last[shared])
        shared++;
    while (shared && utf8_is_continuation(first[shared]))
        shared--;
    if (start + shared >= prompt->before.length) {
        text_truncate(&prompt->before, start);
        text_append_bytes(&prompt->before, first, shared);
    }
    if (found->count == 1 && shared && first[shared - 1] != '/')
        text_append(&prompt->before, " ");
    for (size_t i = 0; found->count > 1 && i < found->count; i++)
        text_append_item(&prompt->choices, "  ", found->items[i]);
}

void prompt_update(struct tui *tui)
{
    struct prompt *prompt = &tui->prompt;
    if (!task_is_done(prompt->completing))
        return;
    const struct completions *found = prompt->completing->data;
    if (found->count && found->start >= strlen(prompt->question.prefix))
        apply_completions(prompt, found);
    pool_drop(tui->pool, &prompt->completing);
}

static void accept(struct tui *tui)
{
    struct prompt *prompt = &tui->prompt;
    struct question question = prompt->question;
    struct text line = {0};
    text_printf(&line, "%s%s", text_string(&prompt->before), text_string(&prompt->after));
    prompt_close(tui);
    while (line.length && line.bytes[line.length - 1] == ' ')
        text_truncate(&line, line.length - 1);
    if (question.has_history)
        history_remember(text_string(&line));
    question.accept(tui, text_string(&line) + strspn(text_string(&line), " "), question.argument);
    text_free(&line);
}

static void insert(struct prompt *prompt, int key)
{
    char bytes[MB_LEN_MAX];
    size_t length = key >= ' ' ? wcrtomb(bytes, key, &(mbstate_t){0}) : 0;
    if (length <= sizeof bytes)
        text_append_bytes(&prompt->before, bytes, length);
}

static void edit(struct prompt *prompt, int key)
{
    unsigned code;
    size_t at = prompt->before.length, back = last_character(&prompt->before);
    size_t ahead = prompt->after.length ? utf8_decode(prompt->after.bytes, &code) : 0;
    if (key == FUNCTION_KEY(KEY_LEFT) || key == CONTROL('b'))
        seek(prompt, back, 0);
    else if (key == FUNCTION_KEY(KEY_RIGHT) || key == CONTROL('f'))
        seek(prompt, at + ahead, 0);
    else if (key == FUNCTION_KEY(KEY_HOME) || key == CONTROL('a'))
        seek(prompt, 0, 0);
    else if (key == FUNCTION_KEY(KEY_END) || key == CONTROL('e'))
        seek(prompt, at + prompt->after.length, 0);
    else if (key == FUNCTION_KEY(KEY_DC) || key == CONTROL('d'))
        seek(prompt, at, ahead);
    else if (key == BACKSPACE)
        text_truncate(&prompt->before, back);
    else if (key == CONTROL('w'))
        text_truncate(&prompt->before, last_word(&prompt->before));
    else if (key == CONTROL('u'))
        text_truncate(&prompt->before, 0);
    else if (key == CONTROL('k'))
        text_truncate(&prompt->after, 0);
    else
        insert(prompt, key);
}

void prompt_key(struct tui *tui, int key)
{
    struct prompt *prompt = &tui->prompt;
    pool_drop(tui->pool, &prompt->completing);
    text_truncate(&prompt->choices, 0);
    if (key == ENTER)
        accept(tui);
    else if (key == ESCAPE)
        prompt_close(tui);
    else if (key == '\t')
        start_completion(tui);
    else if (key == FUNCTION_KEY(KEY_UP) || key == CONTROL('p'))
        recall(prompt, 1);
    else if (key == FUNCTION_KEY(KEY_DOWN) || key == CONTROL('n'))
        recall(prompt, -1);
    else
        edit(prompt, key);
}

void prompt_draw(const struct prompt *prompt, struct box line, struct box above)
{
    const char *hint = prompt->choices.length ? prompt->choices.bytes : prompt->question.hint;
    if (hint) {
        int rows = clamp(wrapped_rows(hint, above.width), 1, MOST_CHOICE_ROWS);
        struct box box = tui_overlay(&above, rows);
        put_wrapped(&box, ink(prompt->choices.length ? INK_PLAIN : INK_FAINT), hint);
    }
    put(&line, ink(INK_KEY), "%s", prompt->question.label);
    const char *shown = text_string(&prompt->before);
    if (prose_width(shown) >= line.width)
        put(&line, ink(INK_FAINT), "%s", glyph("…", "<"));
    while (*shown && (prose_width(shown) >= line.width || utf8_is_continuation(*shown)))
        shown++;
    put(&line, ink(INK_PLAIN), "%s", shown);
    int cursor = line.left;
    put(&line, ink(INK_PLAIN), "%s", text_string(&prompt->after));
    move(line.top, cursor);
}
