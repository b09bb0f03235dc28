#include "plots/page.h"

#include "base/array.h"

#include <math.h>

#define SINGLE_PANEL_CM 13.0
#define MOST_HEIGHT_PT (22 * PT_PER_CM) /* which leaves a journal room for its own caption */
#define NARROW_PT (12 * PT_PER_CM)
#define USUAL_ASPECT 0.66
#define LEAST_PANEL_PT 22.0
#define EDGE_PT 3.0
#define GAP_PT 4.0
#define BAR_PT 8.0
#define SAMPLE_PT 17.0 /* of a legend's line */
#define LINE_EMS 1.35
#define DIGIT_EMS 0.636

enum { MOST_CAPTION_LINES = 16 };

struct layout {
    const struct figure *figure;
    struct page *page;
    size_t rows, columns;
    double small_pt;
    double label_pt; /* of the titles of panels and scales */
    double y;        /* how far down the page is filled */
    /* Around each panel. */
    double left, right, above;
    bool lists_titles; /* above a triangle whose panels are too small to carry them */
};

/* Breaks the text into lines of at most `room`, and returns their height. They are put on the page
 * unless `style.x` is NaN. There `style` gives the top of the first line, or its left if upright.
 */
static double put_lines(struct page *page, const char *text, double room, struct page_text style)
{
    text_measure *measure = style.is_label ? label_ems : plain_ems;
    double pitch = LINE_EMS * style.size_pt, height = 0;
    while (*text) {
        struct page_text line = style;
        text_take_line(&text, room / style.size_pt, measure, &line.text);
        double width = style.size_pt * measure(text_string(&line.text));
        double before = style.anchor == ANCHOR_MIDDLE ? width / 2 : 0;
        *(style.anchor == ANCHOR_UPRIGHT ? &line.x : &line.y) += height + pitch / 2;
        if (style.anchor != ANCHOR_UPRIGHT)
            line.x = fmax(fmin(line.x, page->width - 1 - width + before), before + 1);
        height += pitch;
        struct page_text *texts = isnan(style.x)
                                      ? NULL
                                      : array_reserve(page->texts, &page->text_capacity,
                                                      page->text_count + 1, sizeof *texts);
        page->failed |= line.text.failed || (!texts && !isnan(style.x));
        if (texts) {
            page->texts = texts;
            texts[page->text_count++] = line;
        } else {
            text_free(&line.text);
        }
    }
    return height;
}

static double put_label(const struct layout *layout, const char *label, double room, double x,
                        double y, enum anchor anchor)
{
    return put_lines(layout->page, label, room,
                     (struct page_text){x, y, layout->label_pt, anchor, true, {0}});
}

static double label_height(const struct layout *layout, const char *label, double room)
{
    return put_label(layout, label, room, NAN, NAN, ANCHOR_LEFT);
}

static double widest_tick(const struct page *page, const struct ticks *ticks)
{
    double ems = 0;
    for (int i = 0; i < ticks->count; i++)
        ems = fmax(ems, label_ems(ticks->items[i].label));
    return ems * page->tick_pt;
}

static double entry_width(const struct layout *layout, const struct series *series)
{
    return SAMPLE_PT + GAP_PT + layout->small_pt * label_ems(series->name.text);
}

/* Fills rows of at most `box.width` with the legend's entries, and returns the size that they take.
 * With a `box.left` of NaN it only measures. A width of 0 gives one column. */
static struct frame_box put_legend(const struct layout *layout, struct frame_box box)
{
    const struct figure *figure = layout->figure;
    double pitch = 1.1 * LINE_EMS * layout->small_pt, x = 0, y = 0;
    struct frame_box used = {0};
    for (const struct series *series = NULL; (series = figure_next_entry(figure, series));) {
        if (x > 0 && x + entry_width(layout, series) > box.width) {
            x = 0;
            y = used.height;
        }
        double indent = SAMPLE_PT + GAP_PT, room = box.width ? box.width - indent : INFINITY;
        layout->page->legend[series - figure->series] =
            (struct frame_box){box.left + x, box.top + y, SAMPLE_PT, LINE_EMS * layout->small_pt};
        double height = put_lines(
            layout->page, series->name.text, room + 0.01,
            (struct page_text){
                box.left + x + indent, box.top + y, layout->small_pt, ANCHOR_LEFT, true, {0}});
        used.width = fmax(used.width, x + entry_width(layout, series));
        used.height = y + height + pitch - LINE_EMS * layout->small_pt;
        x += entry_width(layout, series) + 2 * GAP_PT;
    }
    return used;
}

/* "(a) Mean position" */
static struct label panel_title(const struct layout *layout, size_t i)
{
    const struct figure *figure = layout->figure;
    struct label title = figure->panels[i].title;
    if (layout->lists_titles)
        return (struct label){""};
    bool is_lettered =
        !figure->is_triangle && figure->panel_count > 1 && figure->panel_count <= 26 && *title.text;
    return is_lettered ? label_of("(%c) %s", (int)('a' + i), title.text) : title;
}

/* In a triangle, a title may run on into the empty corner. */
static double title_room(const struct layout *layout, size_t i, double width)
{
    size_t column = figure_slot(layout->figure, i, layout->columns).column;
    return !layout->figure->is_triangle
               ? width
               : (double)(layout->columns - column) * (width + GAP_PT) - GAP_PT + layout->right;
}

/* Of a panel's title. */
static double widest_word(const struct layout *layout, size_t i)
{
    struct label title = panel_title(layout, i);
    struct text word = {0};
    double ems = 0;
    for (const char *rest = title.text; *rest;) {
        text_take_line(&rest, 0, label_ems, &word);
        ems = fmax(ems, label_ems(text_string(&word)));
    }
    text_free(&word);
    return ems * layout->label_pt;
}

static double tick_height(const struct page *page, const struct ticks *ticks)
{
    return page->slants_ticks ? M_SQRT1_2 * widest_tick(page, ticks) + 1.5 * page->tick_pt
                              : 1.9 * page->tick_pt;
}

/* Of what lies under a row's panels. */
static double room_below(const struct layout *layout, size_t row, bool ticks_only)
{
    double most = 0;
    for (size_t i = 0; i < layout->figure->panel_count; i++) {
        const struct page_panel *panel = &layout->page->panels[i];
        if (panel->labels_x && figure_slot(layout->figure, i, layout->columns).row == row)
            most = fmax(most, tick_height(layout->page, &panel->x));
    }
    for (size_t i = 0, count = ticks_only ? 0 : layout->figure->panel_count; i < count; i++) {
        const struct page_panel *panel = &layout->page->panels[i];
        if (panel->labels_x && figure_slot(layout->figure, i, layout->columns).row == row)
            most = fmax(most, room_below(layout, row, true) +
                                  label_height(layout, panel->x.title.text, panel->box.width));
    }
    return most;
}

/* Labels at the very ends of neighbouring panels would meet. */
static void ticks_off_ends(const struct scale *scale, double length, double text_pt,
                           struct ticks *ticks)
{
    struct scale inner = *scale;
    double inset = fmin(0.45 * text_pt / length, 0.15);
    inner.low = scale_value(scale, inset);
    inner.high = scale_value(scale, 1 - inset);
    ticks_stacked(&inner, (1 - 2 * inset) * length / (1.5 * text_pt), ticks);
}

/* Gives each panel its size and ticks, and measures the margins that these need. */
static void size_panels(struct layout *layout, double width, double squeeze)
{
    const struct figure *figure = layout->figure;
    struct page *page = layout->page;
    double widest = 0, title_width = 0;
    layout->above = 0;
    for (size_t i = 0; i < figure->panel_count; i++) {
        const struct panel *panel = &figure->panels[i];
        struct page_panel *placed = &page->panels[i];
        struct slot slot = figure_slot(figure, i, layout->columns);
        double aspect = figure->is_triangle ? 1 : panel->aspect ? panel->aspect : USUAL_ASPECT;
        double height = width * aspect * squeeze;
        placed->box = (struct frame_box){.width = width, .height = height};
        placed->labels_y = !figure->is_triangle || (slot.column == 0 && slot.row > 0);
        placed->labels_x = figure->is_triangle
                               ? slot.row == layout->rows - 1
                               : !figure->shares_x || i + layout->columns >= figure->panel_count;
        if (figure->is_triangle) {
            ticks_off_ends(&panel->x, width, page->tick_pt, &placed->x);
            ticks_off_ends(&panel->y, height, page->tick_pt, &placed->y);
        } else {
            ticks_up(figure, i, height / (2.1 * page->tick_pt), &placed->y);
            ticks_across(&panel->x, width / (DIGIT_EMS * page->tick_pt) / 1.15, &placed->x);
        }
        if (placed->labels_y) {
            widest = fmax(widest, widest_tick(page, &placed->y));
            title_width = fmax(title_width, label_height(layout, placed->y.title.text, height));
        }
        if (!figure->is_triangle || i == 0)
            layout->above = fmax(layout->above, label_height(layout, panel_title(layout, i).text,
                                                             title_room(layout, i, width)));
    }
    layout->left = title_width + widest + (widest ? 0.9 : 0.3) * page->tick_pt;
    layout->above += layout->above ? 2 : 0;
    layout->right = 1.3 * page->tick_pt;
    if (figure->is_triangle) /* the last title must stay clear of the panel to its left */
        layout->right = fmax(widest_word(layout, figure->panel_count - 1) - width, 2);
}

static double row_height(const struct layout *layout, size_t row)
{
    double height = 0;
    for (size_t i = 0; i < layout->figure->panel_count; i++)
        if (figure_slot(layout->figure, i, layout->columns).row == row)
            height = fmax(height, layout->page->panels[i].box.height);
    return height;
}

static double room_above(const struct layout *layout, size_t row)
{
    return !layout->figure->is_triangle ? layout->above + 1.5 * GAP_PT
           : row                        ? GAP_PT
                                        : layout->above;
}

/* From one panel's right to the next one's left. */
static double column_gap(const struct layout *layout)
{
    return layout->figure->is_triangle ? GAP_PT : layout->right + layout->left;
}

/* The margins depend on the ticks, and those on the panels' size, so this takes a few rounds. */
static void fit_panels(struct layout *layout, double room_across, double room_down)
{
    const struct figure *figure = layout->figure;
    bool keeps_shape = figure->is_triangle || figure->panels[0].is_to_scale;
    double columns = (double)layout->columns, width = 0.8 * room_across / columns, squeeze = 1;
    for (int round = 0; round < 8; round++) {
        size_panels(layout, width, squeeze);
        double panels = 0, around = 0;
        for (size_t row = 0; row < layout->rows; row++) {
            panels += row_height(layout, row);
            around += room_above(layout, row) + room_below(layout, row, false);
        }
        double gaps = layout->left + layout->right + (columns - 1) * column_gap(layout);
        double widest = fmax((room_across - gaps) / columns, 1);
        double allowed = fmax(room_down - around, 45 * (double)layout->rows) / panels;
        /* After the first rounds it only shrinks, so that it settles. */
        double next = keeps_shape ? fmin(widest, width * allowed) : widest;
        if (round > 2 && next > width - 0.01)
            return;
        squeeze = keeps_shape ? 1 : fmin(squeeze * allowed * width / next, 1);
        width = next;
    }
}

static void place_panels(struct layout *layout, double left)
{
    const struct figure *figure = layout->figure;
    for (size_t row = 0; row < layout->rows; row++) {
        layout->y += room_above(layout, row);
        for (size_t i = 0; i < figure->panel_count; i++) {
            struct slot slot = figure_slot(figure, i, layout->columns);
            struct page_panel *panel = &layout->page->panels[i];
            struct frame_box *box = &panel->box;
            if (slot.row != row)
                continue;
            box->left =
                left + layout->left + (double)slot.column * (box->width + column_gap(layout));
            box->top = layout->y;
            struct label title = panel_title(layout, i);
            double room = title_room(layout, i, box->width);
            put_label(layout, title.text, room, box->left,
                      box->top - 2 - label_height(layout, title.text, room), ANCHOR_LEFT);
            if (panel->labels_x)
                put_label(layout, panel->x.title.text, box->width, box->left + box->width / 2,
                          box->top + box->height + room_below(layout, row, true), ANCHOR_MIDDLE);
            if (panel->labels_y)
                put_label(layout, panel->y.title.text, box->height, box->left - layout->left,
                          box->top + box->height / 2, ANCHOR_UPRIGHT);
        }
        layout->y += row_height(layout, row) + room_below(layout, row, false);
    }
}

static void place_notes(const struct layout *layout)
{
    const struct figure *figure = layout->figure;
    for (size_t n = 0; n < figure->note_count; n++) {
        const struct note *note = &figure->notes[n];
        const struct panel *panel = &figure->panels[note->panel];
        const struct frame_box *box = &layout->page->panels[note->panel].box;
        bool is_middle = note->place == NOTE_MIDDLE;
        double across = is_middle ? 0.5 : scale_share(&panel->x, note->at.x);
        double up = is_middle ? 0.5 : scale_share(&panel->y, note->at.y);
        if (note->place != NOTE_ROW_NAME && across >= 0 && across <= 1 && up >= 0 && up <= 1)
            put_label(layout, note->text.text, box->width,
                      box->left + across * box->width + (is_middle ? 0 : 1.5 * GAP_PT),
                      box->top + (1 - up) * box->height - LINE_EMS * layout->label_pt / 2,
                      is_middle ? ANCHOR_MIDDLE : ANCHOR_LEFT);
    }
}

/* Returns the width that the colour bar takes with its labels, or 0 if there is no map. */
static double size_colour_bar(const struct layout *layout)
{
    struct page *page = layout->page;
    double fullest = figure_fullest_cell(layout->figure);
    if (fullest == 0)
        return 0;
    page->colour_scale = (struct scale){.low = 1, .high = fmax(fullest, 10), .is_log = true};
    ticks_stacked(&page->colour_scale, 7, &page->colour_ticks);
    return BAR_PT + widest_tick(page, &page->colour_ticks) + page->tick_pt +
           LINE_EMS * layout->label_pt;
}

static void place_colour_bar(const struct layout *layout, double width)
{
    struct page *page = layout->page;
    const struct frame_box *first = &page->panels[0].box;
    const struct frame_box *last = &page->panels[layout->figure->panel_count - 1].box;
    struct frame_box bar = {last->left + last->width + layout->right / 2, first->top, BAR_PT,
                            last->top + last->height - first->top};
    page->colour_bar = bar;
    put_label(layout, "Stars per cell", INFINITY, bar.left + width - LINE_EMS * layout->label_pt,
              bar.top + bar.height / 2, ANCHOR_UPRIGHT);
}

/* Whether each title of a triangle fits into the empty place above its panel. */
static bool titles_fit(const struct layout *layout)
{
    double width = layout->page->panels[0].box.width;
    for (size_t i = 1; i < layout->figure->panel_count; i++)
        if (label_height(layout, panel_title(layout, i).text, title_room(layout, i, width)) > width)
            return false;
    return layout->right < width / 2;
}

static void list_titles(struct layout *layout, double room)
{
    struct text titles = {0};
    for (const struct panel *panel = layout->figure->panels;
         panel < layout->figure->panels + layout->figure->panel_count; panel++)
        if (*panel->title.text)
            text_printf(&titles, "%s\n", panel->title.text);
    layout->y +=
        put_label(layout, text_string(&titles), room, EDGE_PT, layout->y, ANCHOR_LEFT) + GAP_PT;
    layout->page->failed |= titles.failed;
    text_free(&titles);
}

/* A triangle's legend goes into its empty corner, if it is clear of the panels and their titles. */
static bool put_legend_in_corner(const struct layout *layout, double panels_left)
{
    const struct figure *figure = layout->figure;
    struct frame_box size = put_legend(layout, (struct frame_box){.left = NAN});
    double left = layout->page->width - EDGE_PT - size.width;
    double width = layout->page->panels[0].box.width, pitch = width + GAP_PT;
    for (size_t i = 0; figure->is_triangle && i < figure->panel_count; i++) {
        struct slot slot = figure_slot(figure, i, layout->columns);
        struct label title = panel_title(layout, i);
        double top = layout->above + (double)slot.row * pitch -
                     label_height(layout, title.text, title_room(layout, i, width));
        double right = panels_left + (double)slot.column * pitch +
                       fmax(width, layout->label_pt * label_ems(title.text));
        if (top < size.height + GAP_PT && right + GAP_PT > left)
            return false;
    }
    if (figure->is_triangle)
        put_legend(layout, (struct frame_box){.left = left, .top = layout->y});
    return figure->is_triangle;
}

static void choose_grid(struct layout *layout)
{
    const struct figure *figure = layout->figure;
    struct page *page = layout->page;
    double own_cm = figure->columns > 1 ? PAGE_CM : SINGLE_PANEL_CM;
    page->width = PT_PER_CM * (figure->options.width_cm ? figure->options.width_cm : own_cm);
    bool is_narrow = page->width < NARROW_PT;
    bool stacks = is_narrow && !figure->is_triangle && figure->panel_count <= 6;
    layout->columns = stacks ? 1 : figure->columns;
    layout->rows = figure_slot(figure, figure->panel_count - 1, layout->columns).row + 1;
    page->text_pt = LEAST_TEXT_PT + (is_narrow ? 1 : 2);
    layout->small_pt = page->text_pt - 1;
    layout->label_pt = layout->columns > (is_narrow ? 1 : 3) ? layout->small_pt : page->text_pt;
    page->tick_pt = layout->small_pt;
    page->slants_ticks = figure->is_triangle;
}

static bool arrange(struct layout *layout, double most_aspect, struct error *error)
{
    const struct figure *figure = layout->figure;
    struct page *page = layout->page;
    double room = page->width - 2 * EDGE_PT;
    struct text title = {0}, caption = {0};
    text_append_printable(&title, text_string(&figure->title), true);
    layout->y += put_lines(
        page, text_string(&title), room,
        (struct page_text){page->width / 2, layout->y, page->text_pt + 1, .anchor = ANCHOR_MIDDLE});
    layout->y += title.length ? GAP_PT : 0;
    int caption_lines = figure_wrap_caption(figure, true, room / layout->small_pt, plain_ems,
                                            MOST_CAPTION_LINES, &caption);

    struct frame_box legend = put_legend(layout, (struct frame_box){NAN, 0, room, 0});
    double bar_width = size_colour_bar(layout);
    double most_height = most_aspect ? most_aspect * page->width
                                     : fmax(fmin(MOST_HEIGHT_PT, 2.4 * page->width), page->width);
    double room_down = most_height - legend.height - GAP_PT - EDGE_PT -
                       caption_lines * LINE_EMS * layout->small_pt;
    fit_panels(layout, room - bar_width, room_down - layout->y);
    if (figure->is_triangle && !titles_fit(layout)) {
        layout->lists_titles = true;
        list_titles(layout, room);
        fit_panels(layout, room - bar_width, room_down - layout->y);
    }
    double width = page->panels[0].box.width;
    double used = layout->left + layout->right + bar_width + width +
                  (double)(layout->columns - 1) * (width + column_gap(layout));
    double left = EDGE_PT + fmax(room - used, 0) / 2;
    legend = (struct frame_box){EDGE_PT + fmax(room - legend.width, 0) / 2, layout->y, room, 0};
    if (!put_legend_in_corner(layout, left + layout->left))
        layout->y += put_legend(layout, legend).height + (figure->is_triangle ? GAP_PT : 0);
    place_panels(layout, left);
    place_notes(layout);
    if (bar_width)
        place_colour_bar(layout, bar_width);
    layout->y += caption_lines ? GAP_PT : 0;
    layout->y +=
        put_lines(page, text_string(&caption), INFINITY,
                  (struct page_text){EDGE_PT, layout->y, layout->small_pt, .anchor = ANCHOR_LEFT});
    page->height = ceil(layout->y + EDGE_PT);
    page->failed |= title.failed || caption.failed;
    text_free(&title);
    text_free(&caption);
    return width >= LEAST_PANEL_PT ||
           failure(error,
                   "the panels do not fit into %.3g cm with text of %g pt; give a greater --width, "
                   "fewer --axes, or ranges of more similar length",
                   page->width / PT_PER_CM, LEAST_TEXT_PT);
}

bool page_lay_out(const struct figure *figure, double most_aspect, struct page *page,
                  struct error *error)
{
    if (!figure_check(figure, error))
        return false;
    page->panels = calloc(figure->panel_count, sizeof *page->panels);
    page->legend = calloc(figure->series_count + 1, sizeof *page->legend);
    if (!page->panels || !page->legend)
        return memory_failure(error);
    struct layout layout = {.figure = figure, .page = page, .y = EDGE_PT};
    choose_grid(&layout);
    return arrange(&layout, most_aspect, error) && (!page->failed || memory_failure(error));
}

void page_free(struct page *page)
{
    for (size_t i = 0; i < page->text_count; i++)
        text_free(&page->texts[i].text);
    free(page->texts);
    free(page->panels);
    free(page->legend);
    *page = (struct page){0};
}
