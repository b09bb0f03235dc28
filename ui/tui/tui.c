#include "ui/tui/tui.h"

#include "ui/repl/history.h"
#include "ui/tui/chrome.h"
#include "ui/tui/keys.h"
#include "ui/tui/outcomes.h"
#include "ui/tui/services/services.h"
#include "ui/tui/views/views.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { KEYS_BETWEEN_DRAWINGS = 64 };

static const struct view *const views[VIEW_COUNT] = {&compare_view, &sources_view, &star_view,
                                                     &timing_view,  &samples_view, &output_view,
                                                     &help_view};

/* Takes in what has arrived, asks for what the view now needs, and draws it. */
static void update(struct tui *tui)
{
    outcomes_collect(tui);
    prompt_update(tui);
    if (tui->view->ask)
        tui->view->ask(tui);
    struct text line = {0};
    if (tui->view->command && tui->view->command(tui, &line))
        journal_add_look(&tui->journal, tui->view, text_string(&line));
    text_free(&line);
    chrome_draw(tui);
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
        pool_unlock(tui->pool);
        curs_set(tui->prompt.question.accept != NULL);
        refresh();
        ending = screen_wait();
        pool_lock(tui->pool);
    }
    return ending;
}

static void drop_tasks(struct tui *tui)
{
    prompt_close(tui);
    tui_forget(tui, false);
    while (tui->command_count)
        pool_drop(tui->pool, &tui->commands[--tui->command_count]);
}

static void tui_free(struct tui *tui)
{
    snapshot_free(&tui->snapshot);
    text_free(&tui->journal.script);
    text_free(&tui->message);
    for (int i = 0; i < VIEW_COUNT; i++) {
        if (tui->states[i] && views[i]->free_state)
            views[i]->free_state(tui->states[i]);
        free(tui->states[i]);
    }
    free(tui);
}

static bool run_on_screen(struct tui *tui, struct session *session, struct error *error)
{
    if (strcmp(workspace_path(session->workspace), ":memory:") == 0)
        return failure(error, "tui works on several threads, which cannot share a workspace in "
                              "memory; name a file with --db");
    if (!screen_open(error))
        return false;
    if (!(tui->pool = pool_start(session, screen_wake, error))) {
        screen_close();
        return false;
    }
    int ending = loop(tui);
    drop_tasks(tui);
    screen_close(); /* first, so that work which is slow to stop cannot hold the terminal */
    pool_free(tui->pool);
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
    bool ok = true;
    for (int i = 0; ok && i < VIEW_COUNT; i++) {
        tui->views[i] = views[i];
        ok = (tui->states[i] = calloc(1, views[i]->state_size)) || memory_failure(error);
    }
    tui->view = views[0];
    history_open();
    tui->journal.commands = session_commands(session);
    ok = ok && snapshot_take(session, &tui->snapshot, error);
    if (ok)
        journal_start(&tui->journal, &tui->snapshot);
    ok = ok && run_on_screen(tui, session, error);
    tui_free(tui);
    return ok;
}
