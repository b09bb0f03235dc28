/* The two views that are only text: a command's output, and the help. */
#include "ui/output/prose.h"
#include "ui/tui/keys.h"
#include "ui/tui/tui.h"

void output_show(struct tui *tui, const char *title, const char *text, const char *notes)
{
    struct text_view *output = &tui->output;
    text_truncate(&output->title, 0);
    text_truncate(&output->text, 0);
    text_append(&output->title, title);
    text_printf(&output->text, "%s%s", text, *text && *notes ? "\n" : "");
    prose_wrap(&output->text, notes, COLS < PAGE_WIDTH ? COLS : PAGE_WIDTH);
    output->pager = (struct pager){0};
    tui_open(tui, &output_view);
}

static void move_in_output(struct tui *tui, enum motion motion)
{
    pager_move(&tui->output.pager, motion);
}

static void draw_output(struct tui *tui, struct box box)
{
    struct box title = box_cut_top(&box, 1);
    put(&title, ink(INK_TITLE), ":%s", text_string(&tui->output.title));
    pager_draw(&tui->output.pager, box, text_string(&tui->output.text));
}

const struct view output_view = {.name = "Output", .move = move_in_output, .draw = draw_output};

static void describe(struct text *help, const char *title, const struct binding *binding)
{
    if (binding && title)
        text_printf(help, "\n %s\n", title);
    for (; binding && binding->act; binding++)
        if (binding->label)
            text_printf(help, "   %-12s %s\n", binding->label, binding->help);
}

static void move_in_help(struct tui *tui, enum motion motion)
{
    pager_move(&tui->help, motion);
}

/* The keys of the view that help was asked from come first. */
static void draw_help(struct tui *tui, struct box box)
{
    const struct view *asker = tui->trail[tui->trail_length - 1];
    struct text help = {0};
    text_append(&help, " Keys. The status line shows the command that does the same as a view.\n");
    describe(&help, asker->name, asker->bindings);
    for (int i = 0; i < GROUP_COUNT; i++)
        describe(&help, binding_groups[i].title, binding_groups[i].bindings);
    for (int i = 0; i < TAB_COUNT; i++)
        if (tabs[i] != asker)
            describe(&help, tabs[i]->name, tabs[i]->bindings);
    pager_draw(&tui->help, box, text_string(&help));
    text_free(&help);
}

const struct view help_view = {.name = "Help", .move = move_in_help, .draw = draw_help};
