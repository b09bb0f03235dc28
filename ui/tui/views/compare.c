/* Bins by methods, for one deviation at a time. */
#include "ui/output/prose.h"
#include "ui/tui/views/comparison.h"

#include <string.h>

enum { NUMBER_WIDTH = 8, COUNT_WIDTH = 7, DETAIL_WIDTH = 56, LEAST_PLOT_ROWS = 12 };

static void ask(struct tui *tui)
{
    struct compare_view *view = &tui->compare;
    const struct settings *settings = &tui->standing.settings;
    comparison_ask(tui);
    scroll_fit(&view->bins, (size_t)settings->bins.count, view->bins.rows);
    scroll_fit(&view->methods, settings->methods.count, view->methods.rows);
}

static void steer(struct tui *tui, enum motion motion)
{
    if (motion_across(motion))
        scroll_move(&tui->compare.methods, motion == MOVE_LEFT ? MOVE_UP : MOVE_DOWN);
    else
        scroll_move(&tui->compare.bins, motion);
}

/* A finished bin's deviations are at hand, so its worst stars come first. */
static void open_bin(struct tui *tui, int unused)
{
    (void)unused;
    const struct compare_view *view = &tui->compare;
    struct summary summary =
        comparison_summary(tui, view->bins.at, view->methods.at, view->quantity);
    sources_open(tui, view->bins.at, tui->standing.settings.methods.items[view->methods.at],
                 summary.count ? (int)view->quantity : -1);
}

static void click_cell(struct tui *tui, int cell)
{
    struct compare_view *view = &tui->compare;
    if (cell == view->bins.at * METHODS_MOST + view->methods.at)
        open_bin(tui, 0);
    view->bins.at = cell / METHODS_MOST;
    view->methods.at = cell % METHODS_MOST;
}

static void choose_quantity(struct tui *tui, int quantity)
{
    tui->compare.quantity = quantity;
}

static void step_quantity(struct tui *tui, int step)
{
    choose_quantity(tui, ((int)tui->compare.quantity + step + QUANTITY_COUNT) % QUANTITY_COUNT);
}

static void next_statistic(struct tui *tui, int unused)
{
    (void)unused;
    static const enum statistic after[] = {[STATISTIC_MEAN] = STATISTIC_MEDIAN,
                                           [STATISTIC_MEDIAN] = STATISTIC_P16,
                                           [STATISTIC_P16] = STATISTIC_P84,
                                           [STATISTIC_P84] = STATISTIC_MEAN};
    tui->compare.statistic = after[tui->compare.statistic];
}

static void toggle_plot(struct tui *tui, int unused)
{
    (void)unused;
    tui->compare.plot_only ^= true;
}

static void show_report(struct tui *tui, int unused)
{
    (void)unused;
    const struct task *task = tui->answers[ANSWER_COMPARISON];
    if (task_is_done(task))
        output_show(tui, "compare", text_string(&task->output), text_string(&task->notes));
    else
        tui_say(tui, INK_PLAIN, "The report comes once every bin is finished.");
}

static void draw_title(struct tui *tui, struct box line)
{
    const struct compare_view *view = &tui->compare;
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        bool chosen = q == (int)view->quantity;
        if (chosen || line.left + line.width >= PAGE_WIDTH)
            tui_spot(tui, put(&line, ink(chosen ? INK_BAR : INK_FAINT), " %s ", quantity_names[q]),
                     choose_quantity, q);
    }
    put(&line, ink(INK_TITLE), " %s", quantity_meanings[view->quantity]);
    put(&line, ink(INK_PLAIN), ", %% off %s; ", method_name(tui->standing.settings.reference).text);
    tui_spot(tui, put(&line, ink(INK_PLAIN), "bin's %s", statistic_names[view->statistic]),
             next_statistic, 0);
}

struct table_layout {
    int label, cell; /* columns */
};

static struct table_layout measure_table(const struct settings *settings)
{
    struct table_layout layout = {(int)strlen("fraction") + 2, NUMBER_WIDTH};
    for (int i = 0; i < settings->bins.count; i++)
        layout.label =
            clamp((int)strlen(bins_label(&settings->bins, i).text) + 2, layout.label, INT16_MAX);
    for (size_t m = 0; m < settings->methods.count; m++)
        layout.cell = clamp((int)strlen(method_name(settings->methods.items[m]).text) + 1,
                            layout.cell, INT16_MAX);
    return layout;
}

static bool is_marked(const struct tui *tui, int bin)
{
    return comparison_is_unsteady(tui, bin, tui->compare.quantity);
}

static void draw_row(struct tui *tui, struct box line, struct table_layout layout, int bin)
{
    const struct compare_view *view = &tui->compare;
    bool finished = bin < comparison_finished_bins(tui), at = bin == view->bins.at;
    int64_t count = comparison_summary(tui, bin, view->methods.at, view->quantity).count;
    tui_spot(tui, line, click_cell, bin * METHODS_MOST + view->methods.at);
    put(&line, ink(at ? INK_CHOSEN : INK_PLAIN), " %-*s%c%*s ", layout.label - 2,
        bins_label(&tui->standing.settings.bins, bin).text, is_marked(tui, bin) ? '*' : ' ',
        COUNT_WIDTH, finished ? number_grouped(count).text : "");
    for (int m = view->methods.top; m < scroll_end(&view->methods); m++) {
        struct summary summary = comparison_summary(tui, bin, m, view->quantity);
        double value = summary_get(&summary, view->statistic);
        attr_t style = ink(ink_of_deviation(value)) | (at && m == view->methods.at ? A_REVERSE : 0);
        struct box cell = box_cut_left(&line, layout.cell);
        tui_spot(tui, cell, click_cell, bin * METHODS_MOST + m);
        put_right(&cell, style, " %s", finished ? prose_percent(value).text : ".");
    }
}

static void draw_table(struct tui *tui, struct box box, struct table_layout layout)
{
    struct compare_view *view = &tui->compare;
    const struct settings *settings = &tui->standing.settings;
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_TITLE), " %-*s%*s", layout.label - 1, "fraction", COUNT_WIDTH, "stars");
    scroll_fit(&view->bins, (size_t)settings->bins.count, box.height);
    scroll_fit(&view->methods, settings->methods.count, (line.width - 2) / layout.cell);
    put(&line, ink(INK_KEY), view->methods.top ? "<" : " ");
    for (int m = view->methods.top; m < scroll_end(&view->methods); m++) {
        struct method method = settings->methods.items[m];
        struct box cell = box_cut_left(&line, layout.cell);
        put_right(&cell,
                  ink(ink_of_method(method)) | A_BOLD | (m == view->methods.at ? A_UNDERLINE : 0),
                  "%s", method_name(method).text);
    }
    put(&line, ink(INK_KEY), scroll_end(&view->methods) < view->methods.count ? ">" : " ");
    for (int bin = view->bins.top; bin < scroll_end(&view->bins); bin++)
        draw_row(tui, box_cut_top(&box, 1), layout, bin);
}

/* Every deviation and statistic of the cell under the cursor. */
static void draw_detail(const struct tui *tui, struct box box)
{
    static const char *const sizes[] = {"<0.01%", "<0.1%", "<1%", "<10%", "more"};
    const struct compare_view *view = &tui->compare;
    const struct settings *settings = &tui->standing.settings;
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_TITLE), "%s in %s",
        method_name(settings->methods.items[view->methods.at]).text,
        bins_label(&settings->bins, view->bins.at).text);
    line = box_cut_top(&box, 1);
    put(&line, ink(INK_FAINT), "%-10s", "percent");
    for (int statistic = 0; statistic_names[statistic]; statistic++)
        put(&line, ink(INK_FAINT), "%9s", statistic_names[statistic]);
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        struct summary summary = comparison_summary(tui, view->bins.at, view->methods.at, q);
        line = box_cut_top(&box, 1);
        put(&line, ink(INK_PLAIN), "%-10s", quantity_names[q]);
        for (int statistic = 0; statistic_names[statistic]; statistic++) {
            double value = summary_get(&summary, statistic);
            put(&line, ink(ink_of_deviation(value)), "%9s", prose_percent(value).text);
        }
    }
    box_cut_top(&box, 1);
    for (int i = 0; paint_palette().colour && i < INK_METHOD - INK_SIZE; i++)
        put(&box, ink(INK_SIZE + i), "%s%s  ", glyph("■ ", ""), sizes[i]);
}

static void draw_first_caveat(struct tui *tui, struct box line, const char *caveats)
{
    int more = -1;
    for (const char *at = caveats; *at; at++)
        more += *at == '\n';
    tui_spot(tui, line, show_report, 0);
    if (more > 0)
        put_right(&line, ink(INK_FAINT), " and %d more ", more);
    put(&line, ink(INK_FAINT), " Notes (n): %.*s", (int)strcspn(caveats, "\n"), caveats);
}

/* Cuts their rows off the bottom of the box. */
static void draw_warnings(struct tui *tui, struct box *box)
{
    const struct task *task = tui->answers[ANSWER_COMPARISON];
    bool marked = false;
    for (int bin = 0; bin < tui->compare.bins.count; bin++)
        marked |= is_marked(tui, bin);
    struct box line = box_cut_bottom(box, marked);
    put(&line, ink(INK_FAINT),
        " * One draw dominates the reference for some stars: trust the medians (a).");
    if (task_has_failed(task))
        tui_draw_absence(task, box_cut_bottom(box, 1));
    else if (task_is_done(task) && task->caveats.length)
        draw_first_caveat(tui, box_cut_bottom(box, 1), task->caveats.bytes);
}

static void draw(struct tui *tui, struct box box)
{
    const struct settings *settings = &tui->standing.settings;
    const struct task *task = tui->answers[ANSWER_COMPARISON];
    box_cut_top(&box, box.height > 30);
    draw_title(tui, box_cut_top(&box, 1));
    if (task_has_failed(task) && task->error.kind != ERROR_INTERRUPTED) {
        tui_draw_absence(task, box);
        return;
    }
    draw_warnings(tui, &box);
    if (!tui->compare.plot_only) {
        struct table_layout layout = measure_table(settings);
        int width = layout.label + COUNT_WIDTH + layout.cell * (int)settings->methods.count + 5;
        int rows = settings->bins.count + 1;
        bool is_wide = box.width >= width + DETAIL_WIDTH,
             is_tall = box.height > 2 * LEAST_PLOT_ROWS;
        if (is_tall)
            rows = clamp(rows + 1, 9, box.height - LEAST_PLOT_ROWS);
        bool beside = box.width >= width + 40 && box.height < rows + LEAST_PLOT_ROWS;
        struct box table = beside ? box_cut_left(&box, width) : box_cut_top(&box, rows);
        if (is_wide && !beside) {
            struct box detail = table;
            table = box_cut_left(&detail, width);
            box_cut_left(&detail, 4);
            draw_detail(tui, detail);
        }
        draw_table(tui, table, layout);
    }
    box_cut_right(&box, 1);
    comparison_plot(tui, box);
}

static bool command(const struct tui *tui, struct text *line)
{
    text_printf(line, "compare --quantity %s", quantity_names[tui->compare.quantity]);
    if (tui->compare.statistic != STATISTIC_MEAN)
        text_printf(line, " --statistic %s", statistic_names[tui->compare.statistic]);
    return comparison_finished_bins(tui) > 0;
}

static void figure(const struct tui *tui, struct text *line)
{
    text_printf(line, "plot accuracy --panel %s", quantity_names[tui->compare.quantity]);
}

static const struct binding bindings[] = {
    {{ENTER},
     "Enter",
     "stars",
     "List the bin's stars, the worst for this method first",
     open_bin,
     0},
    {{'d'}, "d", "deviation", "Show the next deviation; D shows the one before", step_quantity, 1},
    {{'D'}, .act = step_quantity, .argument = -1},
    {{'v'}, "v", "plot", "Give the plot the whole view, or bring the table back", toggle_plot, 0},
    {{'a'}, "a", NULL, "Show each bin's mean, median, 16% or 84% point", next_statistic, 0},
    {{'n'}, "n", NULL, "Read the whole report, with its findings and notes", show_report, 0},
    {.act = NULL},
};

const struct view compare_view = {
    .name = "Compare",
    .bindings = bindings,
    .settings = ~(1U << SETTING_SAMPLE | 1U << SETTING_FORMAT | 1U << SETTING_THREADS),
    .ask = ask,
    .move = steer,
    .draw = draw,
    .command = command,
    .figure = figure,
};
