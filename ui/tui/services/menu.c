#include "ui/tui/services/menu.h"

#include "ui/output/prose.h"
#include "ui/tui/services/services.h"

void menu_add(struct menu *menu, const char *name, const char *remark, bool chosen)
{
    if (menu->count == MENU_MOST)
        return;
    if (chosen && !menu->ticks)
        menu->scroll.at = menu->count;
    struct menu_item *item = &menu->items[menu->count++];
    snprintf(item->name, sizeof item->name, "%s", name);
    snprintf(item->remark, sizeof item->remark, "%s", remark);
    item->chosen = chosen;
}

static void apply(struct tui *tui, int unused)
{
    (void)unused;
    struct menu menu = tui->menu;
    struct text names = {0};
    for (int i = 0; i < menu.count; i++)
        if (menu.ticks ? menu.items[i].chosen : i == menu.scroll.at)
            text_append_item(&names, ",", menu.items[i].name);
    tui->menu.accept = NULL;
    menu.accept(tui, text_string(&names), menu.argument);
    text_free(&names);
}

static void choose(struct tui *tui, int item)
{
    tui->menu.scroll.at = item;
    if (tui->menu.ticks)
        tui->menu.items[item].chosen ^= true;
    else
        apply(tui, 0);
}

static void dismiss(struct tui *tui, int unused)
{
    (void)unused;
    tui->menu.accept = NULL;
}

bool menu_key(struct tui *tui, int key)
{
    if (key == ' ')
        choose(tui, tui->menu.scroll.at);
    else if (key == ENTER)
        apply(tui, 0);
    else if (key == ESCAPE || key == 'q')
        dismiss(tui, 0);
    else
        return false;
    return true;
}

/* Returns the inside, cleared. */
static struct box draw_frame(struct box frame, const char *title)
{
    struct box edges[] = {box_cut_top(&frame, 1), box_cut_bottom(&frame, 1)};
    for (int i = 0; i < 2; i++) {
        put(&edges[i], ink(INK_KEY), "%s", glyph(i ? "└─" : "┌─", "+-"));
        put_right(&edges[i], ink(INK_KEY), "%s", glyph(i ? "┘" : "┐", "+"));
        fill(edges[i], ink(INK_KEY), glyph("─", "-"));
    }
    put(&edges[0], ink(INK_TITLE), " %s ", title);
    fill(box_cut_left(&frame, 1), ink(INK_KEY), glyph("│", "|"));
    fill(box_cut_right(&frame, 1), ink(INK_KEY), glyph("│", "|"));
    fill(frame, ink(INK_PLAIN), " ");
    return frame;
}

void menu_draw(struct tui *tui, struct box body)
{
    enum { MARGINS = 10, LEAST_WIDTH = 36 };
    struct menu *menu = &tui->menu;
    int names = 0, remarks = 0;
    for (int i = 0; i < menu->count; i++) {
        names = clamp(prose_width(menu->items[i].name), names, INT16_MAX);
        remarks = clamp(prose_width(menu->items[i].remark), remarks, INT16_MAX);
    }
    int width = clamp(names + remarks + MARGINS, LEAST_WIDTH, body.width);
    int height = clamp(menu->count + 3, 0, body.height);
    struct box frame = {body.top + (body.height - height) / 3, (body.width - width) / 2, height,
                        width};
    /* The rows beside it are cleared too: a number that it half hid would read as another. */
    fill((struct box){frame.top, body.left, height, body.width}, ink(INK_PLAIN), " ");
    tui->target_count = 0;
    tui_on_click(tui, body, dismiss, 0);
    struct box inside = draw_frame(frame, menu->title), last = box_cut_bottom(&inside, 1);
    tui_on_click(tui, put_right(&last, ink(INK_KEY), "[ Enter applies ] "), apply, 0);

    scroll_fit(&menu->scroll, (size_t)menu->count, inside.height);
    for (int i = menu->scroll.top; i < scroll_end(&menu->scroll); i++) {
        const struct menu_item *item = &menu->items[i];
        struct box line = box_cut_top(&inside, 1);
        bool at = i == menu->scroll.at;
        tui_on_click(tui, line, choose, i);
        fill(line, ink(at ? INK_CHOSEN : INK_PLAIN), " ");
        put(&line, ink(at ? INK_CHOSEN : INK_PLAIN), " %s %-*s  ",
            menu->ticks    ? item->chosen ? "[x]" : "[ ]"
            : item->chosen ? "(*)"
                           : "( )",
            names, item->name);
        put(&line, ink(at ? INK_CHOSEN : INK_FAINT), "%s", item->remark);
    }
}
