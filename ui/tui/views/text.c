/* The two views that are only text: a command's output, and the help. */
#include "ui/output/prose.h"
#include "ui/tui/services/services.h"
#include "ui/tui/terminal/pager.h"
#include "ui/tui/views/views.h"

struct text_page {
    struct text command, text;
    struct pager pager;
};

static void free_page(void *state)
{
    struct text_page *page = state;
    text_free(&page->command);
    text_free(&page->text);
    *page = (struct text_page){0};
}

static struct text_page *open_blank(struct tui *tui, const struct view *view)
{
    struct text_page *page = tui_state(tui, view);
    free_page(page);
    tui_open(tui, view);
    return page;
}

void output_open(struct tui *tui, const char *command, const char *text, const char *notes)
{
    struct text_page *page = open_blank(tui, &output_view);
    text_append(&page->command, command);
    text_printf(&page->text, "%s%s", text, *text && *notes ? "\n" : "");
    prose_wrap(&page->text, notes, COLS < PAGE_WIDTH ? COLS : PAGE_WIDTH);
}

void help_open(struct tui *tui, const char *text)
{
    text_append(&open_blank(tui, &help_view)->text, text);
}

static void steer(struct tui *tui, enum motion motion)
{
    struct text_page *page = tui_state(tui, tui->view);
    pager_move(&page->pager, motion);
}

static void draw(struct tui *tui, struct box box)
{
    struct text_page *page = tui_state(tui, tui->view);
    struct box title = box_cut_top(&box, page->command.length > 0);
    put(&title, ink(INK_TITLE), ":%s", text_string(&page->command));
    pager_draw(&page->pager, box, text_string(&page->text));
}

const struct view output_view = {
    .name = "Output",
    .state_size = sizeof(struct text_page),
    .free_state = free_page,
    .move = steer,
    .draw = draw,
};

const struct view help_view = {
    .name = "Help",
    .state_size = sizeof(struct text_page),
    .free_state = free_page,
    .move = steer,
    .draw = draw,
};
