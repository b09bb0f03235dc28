#include "ui/tui/terminal/paint.h"

#include "plots/canvas.h"
#include "ui/output/prose.h"
#include "ui/shell/terminal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum { DEFAULT = -1, MOST_PAIRS = 256 };

/* Mid tones, which read on dark and on light terminals. */
static const struct ink_row {
    short of_256, of_8;
    attr_t always, without_colour;
} inks[INK_COUNT] = {
    [INK_PLAIN] = {DEFAULT, DEFAULT, 0, 0},
    [INK_FAINT] = {245, DEFAULT, 0, 0},
    [INK_TITLE] = {DEFAULT, DEFAULT, A_BOLD, 0},
    [INK_KEY] = {38, COLOR_CYAN, A_BOLD, 0},
    [INK_ERROR] = {203, COLOR_RED, A_BOLD, 0},
    [INK_BAR] = {73, COLOR_CYAN, A_REVERSE, 0},
    [INK_CHOSEN] = {DEFAULT, DEFAULT, A_REVERSE, 0},
    [INK_SIZE] = {68, COLOR_CYAN, 0, 0},
    {72, COLOR_GREEN, 0, 0},
    {178, COLOR_YELLOW, 0, 0},
    {208, COLOR_MAGENTA, A_BOLD, 0},
    {197, COLOR_RED, A_BOLD, A_UNDERLINE},
};

/* Like the rest of curses' state, these belong to the one screen. */
static struct palette palette;
static struct {
    short colours[MOST_PAIRS][2];
    short end; /* the pairs from INK_COUNT up to here are in use */
} pairs;

static int cut(int *length, int wanted)
{
    int taken = clamp(wanted, 0, *length);
    *length -= taken;
    return taken;
}

struct box box_cut_top(struct box *box, int rows)
{
    struct box part = *box;
    box->top += part.height = cut(&box->height, rows);
    return part;
}

struct box box_cut_bottom(struct box *box, int rows)
{
    int taken = cut(&box->height, rows);
    return (struct box){box->top + box->height, box->left, taken, box->width};
}

struct box box_cut_left(struct box *box, int columns)
{
    struct box part = *box;
    box->left += part.width = cut(&box->width, columns);
    return part;
}

struct box box_cut_right(struct box *box, int columns)
{
    int taken = cut(&box->width, columns);
    return (struct box){box->top, box->left + box->width, box->height, taken};
}

void paint_start(void)
{
    palette.unicode = terminal_has_braille();
    palette.colour =
        terminal_has_colour() && has_colors() && start_color() == OK && use_default_colors() == OK;
    palette.has_256 = palette.colour && COLORS >= 256 && COLOR_PAIRS >= MOST_PAIRS;
    pairs.end = INK_COUNT;
    for (int i = 1; palette.colour && i < INK_COUNT; i++)
        init_pair(i, palette.has_256 ? inks[i].of_256 : inks[i].of_8, DEFAULT);
}

struct palette paint_palette(void)
{
    return palette;
}

attr_t ink(enum ink ink)
{
    return inks[ink].always | (palette.colour ? (attr_t)COLOR_PAIR(ink) : inks[ink].without_colour);
}

attr_t ink_of_colours(short colour, short background)
{
    if (!palette.has_256 || (colour == DEFAULT && background == DEFAULT))
        return A_NORMAL;
    for (int i = INK_COUNT; i < pairs.end; i++)
        if (pairs.colours[i][0] == colour && pairs.colours[i][1] == background)
            return COLOR_PAIR(i);
    if (pairs.end == MOST_PAIRS)
        return A_NORMAL;
    pairs.colours[pairs.end][0] = colour;
    pairs.colours[pairs.end][1] = background;
    init_pair(pairs.end, colour, background);
    return COLOR_PAIR(pairs.end++);
}

attr_t ink_of_method(struct method method)
{
    return ink_of_colours(terminal_colour(method_pen(method).rgb), DEFAULT);
}

enum ink ink_of_deviation(double fraction)
{
    if (isnan(fraction))
        return INK_FAINT;
    return INK_SIZE + (fraction >= 1e-4) + (fraction >= 1e-3) + (fraction >= 1e-2) +
           (fraction >= 1e-1);
}

const char *glyph(const char *unicode, const char *ascii)
{
    return palette.unicode ? unicode : ascii;
}

/* What the terminal cannot show becomes a question mark. */
static void make_showable(const char *text, struct text *out)
{
    struct text printable = {0};
    text_append_printable(&printable, text, false);
    for (const char *at = text_string(&printable); *at;) {
        unsigned code;
        size_t length = utf8_decode(at, &code);
        if (length == 1 || (length && palette.unicode && wcwidth((wchar_t)code) >= 0))
            text_append_bytes(out, at, length);
        else
            text_append(out, "?");
        at += length ? length : 1;
    }
    text_free(&printable);
}

/* The bytes of showable text that fit in so many columns. */
static size_t bytes_within(const char *text, int columns)
{
    size_t at = 0;
    for (unsigned code; text[at];) {
        size_t length = utf8_decode(text + at, &code);
        if (!length || (columns -= wcwidth((wchar_t)code)) < 0)
            break;
        at += length;
    }
    return at;
}

/* Whether a cut before `text[at]` could leave a different number on either side. */
static bool splits_number(const char *text, size_t at)
{
    static const char numeric[] = "0123456789.,eE+-<%";
    size_t start = at, end = at + strspn(text + at, numeric);
    while (start && strchr(numeric, text[start - 1]))
        start--;
    return start < at && at < end && start + strcspn(text + start, "0123456789") < end;
}

static void shorten(struct text *text, int columns)
{
    if (prose_width(text_string(text)) <= columns)
        return;
    size_t kept = bytes_within(text->bytes, columns - 1);
    while (splits_number(text->bytes, kept))
        kept--;
    text_truncate(text, kept);
    text_append(text, columns > 0 ? glyph("…", ">") : "");
}

static struct box put_at_side(struct box *line, struct box (*cut_side)(struct box *, int),
                              attr_t style, const char *format, va_list arguments)
    __attribute__((format(printf, 4, 0)));

static struct box put_at_side(struct box *line, struct box (*cut_side)(struct box *, int),
                              attr_t style, const char *format, va_list arguments)
{
    struct text raw = {0}, shown = {0};
    text_vprintf(&raw, format, arguments);
    make_showable(text_string(&raw), &shown);
    struct box part = cut_side(line, prose_width(text_string(&shown)));
    shorten(&shown, part.width);
    attrset(style);
    if (part.height > 0)
        mvaddstr(part.top, part.left, text_string(&shown));
    text_free(&raw);
    text_free(&shown);
    return box_cut_top(&part, 1);
}

struct box put(struct box *line, attr_t style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct box part = put_at_side(line, box_cut_left, style, format, arguments);
    va_end(arguments);
    return part;
}

struct box put_right(struct box *line, attr_t style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct box part = put_at_side(line, box_cut_right, style, format, arguments);
    va_end(arguments);
    return part;
}

void put_scrolled(struct box line, attr_t style, const char *text, int skipped)
{
    struct text shown = {0};
    make_showable(text, &shown);
    const char *all = text_string(&shown);
    size_t start = bytes_within(all, skipped), whole = start;
    while (splits_number(all, whole))
        whole++;
    put(&line, style, "%*s%s", (int)(whole - start), "", all + whole);
    text_free(&shown);
}

static void wrap(const char *text, int width, struct text *out)
{
    struct text printable = {0};
    text_append_printable(&printable, text, true);
    prose_wrap(out, text_string(&printable), width);
    text_free(&printable);
}

int wrapped_rows(const char *text, int width)
{
    struct box nowhere = {.top = LINES, .height = INT16_MAX, .width = width};
    put_wrapped(&nowhere, 0, text);
    return nowhere.top - LINES;
}

void put_wrapped(struct box *box, attr_t style, const char *text)
{
    struct text wrapped = {0};
    wrap(text, box->width, &wrapped);
    for (char *rest = wrapped.bytes; rest && *rest && box->height;) {
        const char *words = strsep(&rest, "\n");
        struct box line = box_cut_top(box, 1);
        put(&line, style, "%s%s", words, !box->height && rest && *rest ? glyph(" …", " ...") : "");
    }
    text_free(&wrapped);
}

void put_bar(struct box line, attr_t style, double share)
{
    static const char *const eighths[] = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
    int length = (int)lround(8 * line.width * fmin(fmax(share, 0), 1));
    line = box_cut_top(&line, 1);
    fill(box_cut_left(&line, length / 8), style, glyph("█", "#"));
    put(&line, style, "%s", glyph(eighths[length % 8], length % 8 >= 4 ? "#" : ""));
}

void fill(struct box box, attr_t style, const char *character)
{
    attrset(style);
    for (int row = 0; row < box.height; row++)
        for (int column = 0; column < box.width; column++)
            mvaddstr(box.top + row, box.left + column, character);
}
