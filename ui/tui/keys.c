#include "ui/tui/keys.h"

#include "ui/tui/saving.h"
#include "ui/tui/services/services.h"
#include "ui/tui/services/setting_strip.h"
#include "ui/tui/views/views.h"

enum { WHEEL_ROWS = 3 };

static void steer(struct tui *tui, int motion)
{
    if (tui->menu.accept)
        scroll_move(&tui->menu.scroll, motion);
    else
        tui->view->move(tui, motion);
}

static void roll(struct tui *tui, int motion)
{
    for (int i = 0; i < WHEEL_ROWS; i++)
        steer(tui, motion);
}

static void open_tab(struct tui *tui, int tab)
{
    tui_open(tui, tui->views[tab]);
    tui_close(tui, &help_view);
}

static void step_tab(struct tui *tui, int step)
{
    int tab = TAB_COUNT - 1;
    while (tab >= 0 && tui->views[tab] != tui->view)
        tab--;
    open_tab(tui, tab < 0 ? 0 : (tab + step + TAB_COUNT) % TAB_COUNT);
}

static void go_back(struct tui *tui, int unused)
{
    (void)unused;
    tui_back(tui);
}

static void describe_keys(struct text *help, const char *title, const struct binding *binding)
{
    if (binding && title)
        text_printf(help, "\n %s\n", title);
    for (; binding && binding->act; binding++)
        if (binding->label)
            text_printf(help, "   %-12s %s\n", binding->label, binding->help);
}

/* The keys of the current view come first. */
static void toggle_help(struct tui *tui, int unused)
{
    (void)unused;
    if (tui->view == &help_view) {
        tui_back(tui);
        return;
    }
    struct text help = {0};
    text_append(&help, " Keys. The status line shows the command that does the same as a view.\n");
    describe_keys(&help, tui->view->name, tui->view->bindings);
    for (int i = 0; i < GROUP_COUNT; i++)
        describe_keys(&help, binding_groups[i].title, binding_groups[i].bindings);
    for (int i = 0; i < TAB_COUNT; i++)
        if (tui->views[i] != tui->view)
            describe_keys(&help, tui->views[i]->name, tui->views[i]->bindings);
    help_open(tui, text_string(&help));
    text_free(&help);
}

/* Over a page of text, q closes just that, as it would a pager. */
static void quit(struct tui *tui, int unused)
{
    (void)unused;
    if (!tui_is_tab(tui, tui->view))
        tui_back(tui);
    else
        tui->leaving = true;
}

static void ask_command(struct tui *tui, int unused)
{
    (void)unused;
    prompt_for_command(tui, "", NULL);
}

static void find_star(struct tui *tui, const char *text, int unused)
{
    (void)unused;
    if (*text && !sources_find(tui, text))
        star_open(tui, text, &(struct axis_list){0});
}

static void ask_star(struct tui *tui, int unused)
{
    (void)unused;
    prompt_open(&tui->prompt, (struct question){"id or name: ", NULL, "show ", find_star, 0, false},
                "");
}

static void stop(struct tui *tui, int unused)
{
    (void)unused;
    if (!pool_stop_all(tui->pool))
        tui_say(tui, INK_PLAIN, "Nothing is running.");
}

static void run_again(struct tui *tui, int unused)
{
    (void)unused;
    tui_forget(tui, false);
    tui_queue(tui, ""); /* no command, but it shows what other programs did to the samples */
}

static void repaint(struct tui *tui, int unused)
{
    (void)tui, (void)unused;
    clearok(curscr, true);
}

#define FN(name) FUNCTION_KEY(KEY_##name)

static const struct binding moving[] = {
    {{FN(UP), 'k'}, "Arrows hjkl", NULL, "Move; the mouse clicks and scrolls too", steer, MOVE_UP},
    {{FN(DOWN), 'j'}, .act = steer, .argument = MOVE_DOWN},
    {{FN(LEFT), 'h'}, .act = steer, .argument = MOVE_LEFT},
    {{FN(RIGHT), 'l'}, .act = steer, .argument = MOVE_RIGHT},
    {{WHEEL_UP}, .act = roll, .argument = MOVE_UP},
    {{WHEEL_DOWN}, .act = roll, .argument = MOVE_DOWN},
    {{FN(PPAGE), CONTROL('b')},
     "PgUp PgDn",
     NULL,
     "Move by a page; so do Ctrl-B and Space",
     steer,
     MOVE_PAGE_UP},
    {{FN(NPAGE), ' '}, .act = steer, .argument = MOVE_PAGE_DOWN},
    {{FN(HOME), '<'},
     "Home End",
     NULL,
     "Go to the first or the last; so do < and >",
     steer,
     MOVE_FIRST},
    {{FN(END), '>'}, .act = steer, .argument = MOVE_LAST},
    {.act = NULL},
};

static const struct binding settings[] = {
    {{'m'}, "m", NULL, "Tick the methods on and off", setting_edit, SETTING_METHODS},
    {{'r'}, "r", NULL, "Choose the reference", setting_edit, SETTING_REFERENCE},
    {{'b'}, "b", NULL, "Edit the bins of parallax_error/parallax", setting_edit, SETTING_BINS},
    {{'p'}, "p", NULL, "Edit the number of stars per bin", setting_edit, SETTING_PER_BIN},
    {{'f'}, "f", NULL, "Choose the frame", setting_edit, SETTING_FRAME},
    {{'c'}, "c", NULL, "Tick the bias corrections", setting_edit, SETTING_CORRECTIONS},
    {{'w'}, "w", NULL, "Edit the filter, such as ruwe < 1.4", setting_edit, SETTING_WHERE},
    {{'P'}, "P", NULL, "Choose the distance prior", setting_edit, SETTING_PRIOR},
    {.act = NULL},
};

static const struct binding figures[] = {
    {{'g'}, "g", "gnuplot", "Open the view's figure in a gnuplot window", open_figure, 0},
    {{'s'}, "s", "save", "Save it as .png, .pdf, .svg or .gp", ask_to_save_figure, 0},
    {.act = NULL},
};

static const struct binding general[] = {
    {{'1'}, "1-5 Tab", NULL, "Switch between the views", open_tab, 0},
    {{'2'}, .act = open_tab, .argument = 1},
    {{'3'}, .act = open_tab, .argument = 2},
    {{'4'}, .act = open_tab, .argument = 3},
    {{'5'}, .act = open_tab, .argument = 4},
    {{'\t'}, .act = step_tab, .argument = 1},
    {{FN(BTAB)}, .act = step_tab, .argument = -1},
    {{ESCAPE, BACKSPACE}, "Esc", "back", "Go back", go_back, 0},
    {{'/'}, "/", "find", "Find a star by its id or name", ask_star, 0},

    {{'S'}, "S", "script", "Save the commands so far as a script", ask_to_save_script, 0},
    {{'z'}, "z", NULL, "Stop the work that is running", stop, 0},
    {{'R', FN(F(5))}, "R", NULL, "Run it again, or continue after a stop", run_again, 0},
    {{CONTROL('l')}, "Ctrl-L", NULL, "Repaint the screen", repaint, 0},
    {.act = NULL},
};

static const struct binding last[] = {
    {{':'}, ":", "command", "Run any command; Tab completes and Up recalls", ask_command, 0},
    {{'?', FN(F(1))}, "?", "help", "Show these keys", toggle_help, 0},
    {{'q'}, "q", "quit", "Leave the full screen", quit, 0},
    {.act = NULL},
};

const struct binding_group binding_groups[GROUP_COUNT] = {
    [GROUP_MOVING] = {"Moving", moving},
    [GROUP_SETTINGS] = {"Settings, which the REPL shares", settings},
    [GROUP_FIGURES] = {"Figures", figures},
    [GROUP_GENERAL] = {"Everywhere", general},
    [GROUP_LAST] = {NULL, last},
};

static bool try_bindings(struct tui *tui, const struct binding *binding, int key)
{
    for (; binding && binding->act; binding++) {
        if (binding->keys[0] == key || binding->keys[1] == key) {
            binding->act(tui, binding->argument);
            return true;
        }
    }
    return false;
}

void keys_press(struct tui *tui, int key)
{
    if (tui->prompt.question.accept) {
        prompt_key(tui, key);
    } else if (tui->menu.accept) {
        if (!menu_key(tui, key))
            try_bindings(tui, moving, key);
    } else {
        bool taken = try_bindings(tui, tui->view->bindings, key);
        for (int i = 0; !taken && i < GROUP_COUNT; i++)
            taken = try_bindings(tui, binding_groups[i].bindings, key);
    }
}

/* What was drawn last lies on top. */
static void click(struct tui *tui, int row, int column)
{
    for (int i = tui->target_count - 1; i >= 0; i--) {
        const struct click_target *target = &tui->targets[i];
        const struct box *box = &target->box;
        if (row >= box->top && row < box->top + box->height && column >= box->left &&
            column < box->left + box->width) {
            target->act(tui, target->argument);
            return;
        }
    }
}

void keys_handle(struct tui *tui, struct keystroke stroke)
{
    if (stroke.key == UNKNOWN_KEY)
        return;
    text_truncate(&tui->message, 0);
    if (stroke.key == CLICK)
        click(tui, stroke.row, stroke.column);
    else
        keys_press(tui, stroke.key);
}
