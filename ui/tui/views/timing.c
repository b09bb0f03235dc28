/* What each method costs, as bars. */
#include "base/number.h"
#include "ui/tui/tui.h"

enum { NAME_WIDTH = 15, NUMBERS_WIDTH = 22, LABEL_WIDTH = 8 };

static const struct task_kind timing_kind = {.lane = LANE_TIMING, .keeps_table = true};

static void ask(struct tui *tui)
{
    tui_ask(tui, ANSWER_TIMING, &timing_kind, "timing");
}

static void steer(struct tui *tui, enum motion motion)
{
    scroll_move(&tui->timing, motion);
}

static double seconds_of(const struct grid *table, size_t row)
{
    return cell_number(&grid_row(table, row)[grid_find_column(table, "seconds")]);
}

/* Powers of ten, from one end of the bars to the other. */
struct decades {
    int low, high;
};

static void draw_scale(struct box line, struct decades decades)
{
    box_cut_left(&line, NAME_WIDTH + NUMBERS_WIDTH);
    box_cut_right(&line, 1);
    struct box whole = line;
    int span = decades.high - decades.low,
        stride = 1 + (LABEL_WIDTH * span - 1) / (whole.width + 1);
    for (int power = decades.low; power < decades.high; power += stride) {
        int left = whole.left + whole.width * (power - decades.low) / span;
        if (whole.left + whole.width - left < LABEL_WIDTH)
            break;
        box_cut_left(&line, left - line.left);
        put(&line, ink(INK_FAINT), "%s%s ", glyph("▏", "|"), number_duration(pow(10, power)).text);
    }
}

static void draw_bar(struct box line, const struct grid *table, size_t row, double quickest,
                     struct decades decades)
{
    const char *name = grid_row(table, row)[grid_find_column(table, "method")].text;
    double seconds = seconds_of(table, row), relative = seconds / quickest;
    struct method method;
    struct error ignored;
    attr_t style = ink(method_parse(name, &method, &ignored) ? ink_of_method(method) : INK_PLAIN);
    struct number_text times = number_grouped(llround(relative));
    if (relative < 10)
        snprintf(times.text, sizeof times.text, "%.1f", relative);
    put(&line, style, " %-*s", NAME_WIDTH - 1, name);
    put(&line, ink(INK_PLAIN), "%8s%12s  ", number_duration(seconds).text, times.text);
    box_cut_right(&line, 1);
    put_bar(line, style, (log10(seconds) - decades.low) / (decades.high - decades.low));
}

static void draw(struct tui *tui, struct box box)
{
    const struct task *task = tui->answers[ANSWER_TIMING];
    box_cut_top(&box, box.height > 12);
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_TITLE), " CPU time of one source's mean and covariance");
    put(&line, ink(INK_FAINT), "; one thread, %s; log scale", tui->standing.settings.kernel->name);
    if (tui_draw_absence(task, box))
        return;

    int count = (int)grid_rows(&task->table);
    double quickest = INFINITY, slowest = 0;
    for (int i = 0; i < count; i++) {
        quickest = fmin(quickest, seconds_of(&task->table, i));
        slowest = fmax(slowest, seconds_of(&task->table, i));
    }
    struct decades decades = {(int)floor(log10(fmax(quickest, 1e-9) / 2)),
                              (int)ceil(log10(fmax(slowest, 1e-8)))};
    int pitch = box.height >= 2 * count + 2 ? 2 : 1;
    box_cut_top(&box, pitch - 1);
    line = box_cut_top(&box, 1);
    draw_scale(line, decades);
    put(&line, ink(INK_TITLE), " %-*s%8s%12s", NAME_WIDTH - 1, "method", "median", "relative");
    scroll_fit(&tui->timing, clamp(count - box.height / pitch + 1, 1, count), 1);
    for (int i = tui->timing.at; i < count && box.height; i++)
        draw_bar(box_cut_top(&box, pitch), &task->table, i, quickest, decades);
}

static bool command(const struct tui *tui, struct text *line)
{
    text_append(line, "timing");
    return task_is_done(tui->answers[ANSWER_TIMING]);
}

static void figure(const struct tui *tui, struct text *line)
{
    (void)tui;
    text_append(line, "plot timing");
}

static void measure_again(struct tui *tui, int unused)
{
    (void)unused;
    crew_drop(tui->crew, &tui->answers[ANSWER_TIMING]);
}

static const struct binding bindings[] = {
    {{ENTER}, "Enter", "measure again", "Measure again", measure_again, 0},
    {.act = NULL},
};

const struct view timing_view = {
    .name = "Timing",
    .bindings = bindings,
    .settings = 1U << SETTING_METHODS | 1U << SETTING_REFERENCE,
    .ask = ask,
    .move = steer,
    .draw = draw,
    .command = command,
    .figure = figure,
};
