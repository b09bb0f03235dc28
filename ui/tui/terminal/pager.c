#include "ui/tui/terminal/pager.h"

#include <string.h>

enum { SIDE_STEP = 20 };

void pager_move(struct pager *pager, enum motion motion)
{
    scroll_move(&pager->tops, motion);
    pager->skipped = clamp(pager->skipped + SIDE_STEP * motion_across(motion), 0, INT16_MAX);
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

void pager_draw(struct pager *pager, struct box box, const char *text)
{
    int count = 0, widest = 0;
    for (const char *line = text, *next; *line; line = next, count++) {
        next = next_line(line);
        widest = next - line > widest ? (int)(next - line) : widest;
    }
    struct box place = box_cut_bottom(&box, count > box.height);
    scroll_fit(&pager->tops, count > box.height ? count - box.height + 1 : 1, box.height);
    pager->skipped = widest > box.width ? clamp(pager->skipped, 0, widest - box.width - 1) : 0;
    int first = pager->tops.at;
    put_right(&place, ink(INK_FAINT), "lines %d-%d of %d ", first + 1, first + box.height, count);

    struct text shown = {0};
    for (int i = 0; *text && box.height; i++, text = next_line(text)) {
        if (i < first)
            continue;
        text_truncate(&shown, 0);
        text_append_bytes(&shown, text, strcspn(text, "\n"));
        put_scrolled(box_cut_top(&box, 1), ink(INK_PLAIN), text_string(&shown), pager->skipped);
    }
    text_free(&shown);
}
