/* What each method costs, as bars. */
#include "ui/commands/compare/timing.h"

#include "base/number.h"
#include "ui/commands/compare/run_words.h"
#include "ui/tui/services/services.h"
#include "ui/tui/views/views.h"

enum { NAME_WIDTH = 15, NUMBERS_WIDTH = 22, LABEL_WIDTH = 8 };

struct timing_state {
    struct task *task;
    struct scroll first; /* its cursor is the first method shown */
};

static struct timing_state *state_of(const struct tui *tui)
{
    return tui_state(tui, &timing_view);
}

static bool measure(struct task *task, struct call *call, struct error *error)
{
    struct study study;
    struct timing *timing = task->data;
    if (!call_study(call, &study, error) || !call_time_methods(call, &study, timing, error))
        return false;
    methods_caveats(&timing->methods, &timing->axes, prior_is_set(&study.prior),
                    &call->result.notes);
    timing_caveats(timing, &call->result.notes);
    return true;
}

static void ask(struct tui *tui)
{
    static const struct task_kind kind = {WORKER_TIMING, sizeof(struct timing), .compute = measure};
    tui_ask(tui, &state_of(tui)->task, &kind, "timing");
}

static void forget(struct tui *tui, bool has_new_sample)
{
    (void)has_new_sample;
    pool_drop(tui->pool, &state_of(tui)->task);
}

static void steer(struct tui *tui, enum motion motion)
{
    scroll_move(&state_of(tui)->first, motion);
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

static void draw_bar(struct box line, struct method method, double seconds, double quickest,
                     struct decades decades)
{
    attr_t style = ink_of_method(method);
    put(&line, style, " %-*s", NAME_WIDTH - 1, method_name(method).text);
    if (isnan(seconds)) {
        put(&line, ink(INK_FAINT), "no result");
        return;
    }
    double relative = seconds / quickest;
    struct number_text times = number_grouped(llround(relative));
    if (relative < 10)
        snprintf(times.text, sizeof times.text, "%.1f", relative);
    put(&line, ink(INK_PLAIN), "%8s%12s  ", number_duration(seconds).text, times.text);
    box_cut_right(&line, 1);
    put_bar(line, style, (log10(seconds) - decades.low) / (decades.high - decades.low));
}

static void draw(struct tui *tui, struct box box)
{
    struct timing_state *state = state_of(tui);
    const struct task *task = state->task;
    box_cut_top(&box, box.height > 12);
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_TITLE), " CPU time per star");
    put(&line, ink(INK_FAINT), "; one thread, %s; log scale", tui->snapshot.settings.kernel->name);
    if (tui_draw_absence(task, box))
        return;

    const char *notes = text_string(&task->notes);
    struct box below =
        box_cut_bottom(&box, clamp(wrapped_rows(notes, box.width - 1), 0, box.height / 3));
    box_cut_left(&below, 1);
    put_wrapped(&below, ink(INK_FAINT), notes);

    const struct timing *timing = task->data;
    int count = (int)timing->methods.count;
    double quickest = INFINITY, slowest = 0;
    for (int i = 0; i < count; i++) {
        quickest = fmin(quickest, timing->time[i].seconds.median);
        slowest = fmax(slowest, timing->time[i].seconds.median);
    }
    quickest = fmin(quickest, slowest); /* where no method has a result */
    struct decades decades = {(int)floor(log10(fmax(quickest, 1e-9) / 2)),
                              (int)ceil(log10(fmax(slowest, 1e-8)))};
    int pitch = box.height >= 2 * count + 2 ? 2 : 1;
    box_cut_top(&box, pitch - 1);
    line = box_cut_top(&box, 1);
    draw_scale(line, decades);
    put(&line, ink(INK_TITLE), " %-*s%8s%12s", NAME_WIDTH - 1, "method", "median", "relative");
    scroll_fit(&state->first, clamp(count - box.height / pitch + 1, 1, count), 1);
    for (int i = state->first.at; i < count && box.height; i++)
        draw_bar(box_cut_top(&box, pitch), timing->methods.items[i], timing->time[i].seconds.median,
                 quickest, decades);
}

static bool command(const struct tui *tui, struct text *line)
{
    text_append(line, "timing");
    return task_is_done(state_of(tui)->task);
}

static void figure(const struct tui *tui, struct text *line)
{
    (void)tui;
    text_append(line, "plot timing");
}

static void measure_again(struct tui *tui, int unused)
{
    (void)unused;
    forget(tui, false);
}

static const struct binding bindings[] = {
    {{ENTER}, "Enter", "measure again", "Measure again", measure_again, 0},
    {.act = NULL},
};

const struct view timing_view = {
    .name = "Timing",
    .bindings = bindings,
    .settings = 1U << SETTING_METHODS | 1U << SETTING_REFERENCE | 1U << SETTING_PRIOR,
    .state_size = sizeof(struct timing_state),
    .ask = ask,
    .forget = forget,
    .move = steer,
    .draw = draw,
    .command = command,
    .figure = figure,
};
