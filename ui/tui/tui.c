#include "ui/tui/tui.h"

#include "ui/repl/history.h"
#include "ui/tui/keys.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { KEYS_BETWEEN_DRAWINGS = 64 };

void tui_open(struct tui *tui, const struct view *view)
{
    int place = 0;
    while (place < tui->trail_length && tui->trail[place] != view)
        place++;
    /* A view is on the trail once at most, so going back always ends. */
    if (place < tui->trail_length)
        tui->trail_length = place;
    else if (view != tui->view && tui->view != &help_view && place < MOST_TRAIL)
        tui->trail[tui->trail_length++] = tui->view;
    tui->view = view;
}

void tui_back(struct tui *tui)
{
    if (tui->trail_length)
        tui->view = tui->trail[--tui->trail_length];
}

void tui_close(struct tui *tui, const struct view *view)
{
    int kept = 0;
    for (int i = 0; i < tui->trail_length; i++)
        if (tui->trail[i] != view)
            tui->trail[kept++] = tui->trail[i];
    tui->trail_length = kept;
    if (tui->view == view)
        tui_back(tui);
}

void tui_say(struct tui *tui, enum ink ink, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_truncate(&tui->message, 0);
    text_vprintf(&tui->message, format, arguments);
    va_end(arguments);
    tui->message_ink = ink;
}

/* Takes in what has arrived, asks for what the view now needs, and draws it. */
static void update(struct tui *tui)
{
    tui_collect(tui);
    prompt_update(tui);
    if (tui->view->ask)
        tui->view->ask(tui);
    struct text line = {0};
    if (tui->view->command && tui->view->command(tui, &line))
        journal_add_look(&tui->journal, tui->view, text_string(&line));
    text_free(&line);
    tui_draw(tui);
}

/* Returns the signal that ended it, or 0. */
static int loop(struct tui *tui)
{
    int ending = 0;
    while (!ending && !tui->leaving) {
        update(tui);
        /* Keys that were typed ahead each meet the state that the one before left. */
        struct keystroke stroke;
        int taken = 0;
        while (!tui->leaving && taken < KEYS_BETWEEN_DRAWINGS && (stroke = screen_read()).key) {
            keys_handle(tui, stroke);
            update(tui);
            taken++;
        }
        if (taken == KEYS_BETWEEN_DRAWINGS || tui->leaving)
            screen_wake();
        crew_unlock(tui->crew);
        curs_set(tui->prompt.question.accept != NULL);
        refresh();
        ending = screen_wait();
        crew_lock(tui->crew);
    }
    return ending;
}

static void drop_tasks(struct tui *tui)
{
    prompt_close(tui);
    tui_forget(tui);
    while (tui->command_count)
        crew_drop(tui->crew, &tui->commands[--tui->command_count]);
}

static void tui_free(struct tui *tui)
{
    standing_free(&tui->standing);
    text_free(&tui->journal.script);
    text_free(&tui->message);
    text_free(&tui->star.wanted);
    text_free(&tui->output.title);
    text_free(&tui->output.text);
    free(tui);
}

static bool run_on_screen(struct tui *tui, struct session *session, struct error *error)
{
    if (strcmp(workspace_path(session->workspace), ":memory:") == 0)
        return failure(error, "tui works on several threads, which cannot share a workspace in "
                              "memory; name a file with --db");
    if (!screen_open(error))
        return false;
    if (!(tui->crew = crew_start(session, screen_wake, error))) {
        screen_close();
        return false;
    }
    int ending = loop(tui);
    drop_tasks(tui);
    screen_close(); /* first, so that work which is slow to stop cannot hold the terminal */
    crew_free(tui->crew);
    if (ending && ending != SIGINT)
        raise(ending);
    if (ending)
        error_set(error, ERROR_INTERRUPTED, "interrupted");
    return !ending;
}

bool tui_run(struct session *session, struct error *error)
{
    struct tui *tui = calloc(1, sizeof *tui);
    if (!tui)
        return memory_failure(error);
    tui->view = &compare_view;
    tui->sources.bin = BIN_NONE;
    star_choose(tui, "");
    history_open();
    tui->journal.commands = session_commands(session);
    bool ok = standing_take(session, &tui->standing, error);
    if (ok)
        journal_start(&tui->journal, &tui->standing);
    ok = ok && run_on_screen(tui, session, error);
    tui_free(tui);
    return ok;
}
