#include "ui/tui/views/compare_table.h"

#include "ui/commands/compare/run_tables.h"
#include "ui/commands/compare/run_words.h"

#include <string.h>

enum { NUMBER_WIDTH = 8, COUNT_WIDTH = 8, SHARE_WIDTH = 5, ARROWS_WIDTH = 2 };

/* In columns. `count` and `share` are 0 where they would push a method off the screen. */
struct layout {
    int label, count, cell, advice, share;
};

static int width_of(struct layout layout, int methods)
{
    return layout.label + layout.count + methods * layout.cell + ARROWS_WIDTH + layout.advice +
           layout.share;
}

static struct layout lay_out(const struct run *run, int room)
{
    int label = (int)strlen("fraction"), name = (int)strlen("no ref");
    for (int i = 0; i < run->bins.count; i++)
        label = clamp((int)strlen(bins_label(&run->bins, i).text), label, INT16_MAX);
    for (size_t m = 0; m < run->methods.count; m++)
        name = clamp((int)strlen(method_name(run->methods.items[m]).text), name, INT16_MAX);
    struct layout layout = {label + 2, COUNT_WIDTH, clamp(name + 1, NUMBER_WIDTH, INT16_MAX),
                            name + 3, SHARE_WIDTH};
    if (width_of(layout, (int)run->methods.count) > room)
        layout.count = layout.share = 0;
    return layout;
}

int compare_table_width(const struct compare_table *table)
{
    return width_of(lay_out(table->run, INT16_MAX), (int)table->run->methods.count);
}

static bool is_finished(const struct compare_table *table, int bin)
{
    return bin < table->run->finished_bins;
}

static void put_deviation(struct box cell, const struct run *run, int quantity, double value,
                          attr_t more)
{
    put_right(&cell, ink(ink_of_deviation(value)) | more, " %s",
              run_spell_deviation(run, run_quantity_is_error(run, quantity), value).text);
}

/* Rounded down, so that 100% means every star. */
static double percent_passing(const struct advice *advice)
{
    return floor(100 * advice->share + 1e-9);
}

static void draw_advice(const struct compare_table *table, struct box line, struct layout layout,
                        int bin)
{
    static const char *const otherwise[] = {
        [ADVICE_NO_STARS] = "-", [ADVICE_NO_REFERENCE] = "no ref", [ADVICE_NONE_GOOD] = "none"};
    const struct run *run = table->run;
    struct box cell = box_cut_left(&line, layout.advice);
    if (!table->timing || !is_finished(table, bin)) {
        put(&cell, ink(INK_FAINT), " .");
        return;
    }
    struct advice advice = run_advise(run, table->timing, bin, (struct demands){0});
    if (advice.kind != ADVICE_FOUND) {
        put(&cell, ink(INK_PLAIN), " %s", otherwise[advice.kind]);
        return;
    }
    put(&cell, ink_of_method(run->methods.items[advice.method]) | A_BOLD, " %s",
        advice_name(run, &advice).text);
    if (advice.share < COMFORTABLE_SHARE)
        put(&cell, ink(INK_ERROR), " !");
    if (layout.share && !isnan(advice.share))
        put(&line, ink(INK_PLAIN), "%*.0f%%", layout.share - 1, percent_passing(&advice));
}

static void draw_row(struct tui *tui, const struct compare_table *table, struct box line,
                     struct layout layout, int bin, action *click)
{
    const struct run *run = table->run;
    bool finished = is_finished(table, bin), at = bin == table->bins.at;
    attr_t style = ink(at ? INK_CHOSEN : INK_PLAIN);
    tui_on_click(tui, line, click, bin * METHODS_MOST + table->methods.at);
    put(&line, style, " %-*s%c", layout.label - 2, bins_label(&run->bins, bin).text,
        finished && run_is_unsteady(run, bin, table->quantity) ? '*' : ' ');
    const struct summary none = {0, NAN, NAN, NAN, NAN};
    const struct summary *chosen =
        finished ? &run->bin[bin].summary[table->methods.at][table->quantity] : &none;
    if (layout.count)
        put(&line, style, "%*s", layout.count, finished ? number_grouped(chosen->count).text : "");
    box_cut_left(&line, 1);
    for (int m = table->methods.top; m < scroll_end(&table->methods); m++) {
        struct box cell = box_cut_left(&line, layout.cell);
        attr_t cursor = at && m == table->methods.at ? A_REVERSE : 0;
        tui_on_click(tui, cell, click, bin * METHODS_MOST + m);
        if (finished)
            put_deviation(cell, run, table->quantity,
                          summary_get(&run->bin[bin].summary[m][table->quantity], table->statistic),
                          cursor);
        else
            put_right(&cell, ink(INK_FAINT) | cursor, " .");
    }
    box_cut_left(&line, 1);
    draw_advice(table, line, layout, bin);
}

void compare_table_draw(struct tui *tui, struct compare_table *table, struct box box, action *click)
{
    const struct run *run = table->run;
    struct layout layout = lay_out(run, box.width);
    struct scroll *methods = &table->methods;
    struct box line = box_cut_top(&box, 1);
    scroll_fit(&table->bins, (size_t)run->bins.count, box.height);
    scroll_fit(methods, run->methods.count,
               clamp((box.width - width_of(layout, 0)) / layout.cell, 1, METHODS_MOST));

    put(&line, ink(INK_TITLE), " %-*s%*s", layout.label - 1, "fraction", layout.count,
        layout.count ? "stars" : "");
    put(&line, ink(INK_KEY), methods->top ? "<" : " ");
    for (int m = methods->top; m < scroll_end(methods); m++) {
        struct method method = run->methods.items[m];
        struct box cell = box_cut_left(&line, layout.cell);
        put_right(&cell, ink_of_method(method) | A_BOLD | (m == methods->at ? A_UNDERLINE : 0),
                  "%s", method_name(method).text);
    }
    put(&line, ink(INK_KEY), scroll_end(methods) < methods->count ? ">" : " ");
    put(&line, ink(INK_TITLE), "%-*s%*s", layout.advice, " use", layout.share,
        layout.share ? "pass" : "");
    for (int bin = table->bins.top; bin < scroll_end(&table->bins); bin++)
        draw_row(tui, table, box_cut_top(&box, 1), layout, bin, click);
}

void compare_table_advise(const struct compare_table *table, struct text *out)
{
    const struct run *run = table->run;
    int bin = table->bins.at;
    if (!table->timing || !is_finished(table, bin)) {
        text_append(out, "use: the cheapest method with ");
        run_describe_limits(run, out);
        text_append(out, ", on average.");
        return;
    }
    struct advice advice = run_advise(run, table->timing, bin, (struct demands){0});
    text_printf(out, "%s, %s", bins_label(&run->bins, bin).text,
                number_counted(run->bin[bin].used, "star").text);
    if (advice.kind == ADVICE_NO_REFERENCE)
        text_printf(out, ": %s has no result for some, so no method is judged",
                    method_name(run->reference).text);
    if (advice.kind == ADVICE_NONE_GOOD)
        text_append(out, ": none of these methods has ");
    if (advice.kind == ADVICE_FOUND)
        text_printf(out, ": %s is the cheapest with ", advice_name(run, &advice).text);
    if (advice.kind == ADVICE_FOUND || advice.kind == ADVICE_NONE_GOOD) {
        run_describe_limits(run, out);
        text_append(out, " on average");
    }
    if (!isnan(advice.share))
        text_printf(out, "; %s%.0f%% of the stars pass",
                    advice.share < COMFORTABLE_SHARE ? "only " : "", percent_passing(&advice));
    text_append(out, advice.share < COMFORTABLE_SHARE ? " (!)." : ".");
}

void compare_table_draw_key(const struct compare_table *table, struct box line)
{
    static const char *const sizes[2][INK_COUNT - INK_SIZE] = {
        {"<0.01%", "<0.1%", "<1%", "<10%", "more"}, {"<1e-4", "<0.001", "<0.01", "<0.1", "more"}};
    bool in_sigma = table->run->axes.count && !run_quantity_is_error(table->run, table->quantity);
    for (int i = 0; paint_palette().colour && i < INK_COUNT - INK_SIZE; i++)
        put(&line, ink(INK_SIZE + i), "%s%s ", glyph("■", ""), sizes[in_sigma][i]);
}

void compare_table_draw_detail(const struct compare_table *table, struct box box)
{
    enum { NAME_WIDTH = 18, VALUE_WIDTH = 9 };
    const struct run *run = table->run;
    int bin = table->bins.at, method = table->methods.at;
    if (!is_finished(table, bin))
        return;
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_TITLE), "%s in %s", method_name(run->methods.items[method]).text,
        bins_label(&run->bins, bin).text);
    line = box_cut_top(&box, 1);
    put(&line, ink(INK_FAINT), "%-*s", NAME_WIDTH, run->axes.count ? "sigma; percent" : "percent");
    for (int statistic = 0; statistic_names[statistic]; statistic++)
        put(&line, ink(INK_FAINT), "%*s", VALUE_WIDTH, statistic_names[statistic]);
    for (int q = 0; q < run_quantity_count(run); q++) {
        if (run_quantity_axis(run, q) != run_quantity_axis(run, table->quantity))
            continue;
        line = box_cut_top(&box, 1);
        put(&line, ink(INK_PLAIN), "%-*s", NAME_WIDTH, run_quantity_name(run, q).text);
        for (int statistic = 0; statistic_names[statistic]; statistic++)
            put_deviation(box_cut_left(&line, VALUE_WIDTH), run, q,
                          summary_get(&run->bin[bin].summary[method][q], statistic), 0);
    }
}
