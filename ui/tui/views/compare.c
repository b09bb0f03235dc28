/* Bins by methods, for one deviation at a time, with the method to use in each bin. */
#include "plots/figures.h"
#include "ui/commands/compare/run_report.h"
#include "ui/output/prose.h"
#include "ui/tui/services/setting_strip.h"
#include "ui/tui/terminal/plot.h"
#include "ui/tui/views/compare_table.h"
#include "ui/tui/views/views.h"

#include <string.h>

enum { LEAST_PLOT_ROWS = 15, LEAST_PLOT_WIDTH = 42, LEAST_TABLE_WIDTH = 36, ADVICE_ROWS = 3 };

enum arrangement { SHOW_BOTH, SHOW_TABLE, SHOW_PLOT, ARRANGEMENT_COUNT };

struct compare_state {
    struct axis_list axes; /* none for the paper's four deviations */
    struct task *comparison, *timing;
    struct run plan; /* stands for the run until its first bin is finished */
    struct compare_table table;
    enum arrangement arrangement;
};

static struct compare_state *state_of(const struct tui *tui)
{
    return tui_state(tui, &compare_view);
}

/* The task's data is a copy of the run, which the view reads while the next bins are computed. */
static void publish(void *context, const struct run *run)
{
    struct task *task = context;
    struct run copy, *shown = task->data;
    struct error no_memory;
    if (run_copy(run, &copy, &no_memory)) {
        task_begin_update(task);
        struct run old = *shown;
        *shown = copy;
        copy = old;
        task_end_update(task);
    }
    run_free(&copy);
}

static bool compare(struct task *task, struct call *call, struct error *error)
{
    struct study study;
    struct run run = {0};
    struct compare_observer observer = {.bin_done = publish, .context = task};
    bool ok = call_study(call, &study, error) && call_compare(call, &study, &run, &observer, error);
    if (ok) {
        struct error not_stored;
        run_report(call, &run, &(struct report_choice){QUANTITIES_ALL, STATISTIC_MEAN});
        if (!run_store(study.workspace, &run, &not_stored))
            text_printf(&call->result.notes, "This run was not stored: %s\n", not_stored.message);
        publish(task, &run);
    }
    run_free(&run);
    return ok;
}

static bool time_methods(struct task *task, struct call *call, struct error *error)
{
    struct study study;
    struct run run = {0};
    bool ok = call_study(call, &study, error) && call_configure_run(call, &run, error) &&
              timing_of_run(&study, &run, task->data, error);
    run_free(&run);
    return ok;
}

static void free_run(void *data)
{
    run_free(data);
}

static const struct task_kind comparison_kind = {WORKER_COMPARISON, sizeof(struct run), free_run,
                                                 .compute = compare};
static const struct task_kind timing_kind = {WORKER_TIMING, sizeof(struct timing),
                                             .compute = time_methods};

static void spell_command(const struct compare_state *state, const char *name, struct text *line)
{
    text_printf(line, "%s%s", name, state->axes.count ? " --axes " : "");
    axis_list_spell(&state->axes, line);
}

static void ask(struct tui *tui)
{
    struct compare_state *state = state_of(tui);
    struct compare_table *table = &state->table;
    struct settings settings = snapshot_settings_for(&tui->snapshot, &state->axes);
    struct text line = {0};
    spell_command(state, "compare", &line);
    tui_ask(tui, &state->comparison, &comparison_kind, text_string(&line));
    const struct run *run = state->comparison ? state->comparison->data : NULL;
    bool has_bins = run && run->finished_bins;
    if (has_bins) /* not before, since the comparison pauses for it */
        tui_ask(tui, &state->timing, &timing_kind, text_string(&line));
    text_free(&line);

    state->plan = (struct run){.axes = state->axes,
                               .methods = settings.methods,
                               .reference = settings.reference,
                               .bins = settings.bins};
    table->run = has_bins ? run : &state->plan;
    table->timing = task_is_done(state->timing) ? state->timing->data : NULL;
    scroll_fit(&table->bins, (size_t)settings.bins.count, table->bins.rows);
    scroll_fit(&table->methods, settings.methods.count, table->methods.rows);
}

static void forget(struct tui *tui, bool has_new_sample)
{
    (void)has_new_sample;
    struct compare_state *state = state_of(tui);
    pool_drop(tui->pool, &state->comparison);
    pool_drop(tui->pool, &state->timing);
    state->table.run = &state->plan;
    state->table.timing = NULL;
}

static void steer(struct tui *tui, enum motion motion)
{
    struct compare_table *table = &state_of(tui)->table;
    if (motion_across(motion))
        scroll_move(&table->methods, motion == MOVE_LEFT ? MOVE_UP : MOVE_DOWN);
    else
        scroll_move(&table->bins, motion);
}

/* A finished bin's deviations are in the cache, so its worst stars can come first. */
static void open_bin(struct tui *tui, int unused)
{
    (void)unused;
    const struct compare_table *table = &state_of(tui)->table;
    const struct run *run = table->run;
    int bin = table->bins.at, method = table->methods.at;
    bool has_stars =
        bin < run->finished_bins && run->bin[bin].summary[method][table->quantity].count;
    sources_open(tui, bin, &run->axes, run->methods.items[method],
                 has_stars ? table->quantity : -1);
}

static void click_cell(struct tui *tui, int cell)
{
    struct compare_table *table = &state_of(tui)->table;
    if (cell == table->bins.at * METHODS_MOST + table->methods.at)
        open_bin(tui, 0);
    table->bins.at = cell / METHODS_MOST;
    table->methods.at = cell % METHODS_MOST;
}

static void choose_quantity(struct tui *tui, int quantity)
{
    state_of(tui)->table.quantity = quantity;
}

static void step_quantity(struct tui *tui, int step)
{
    const struct compare_table *table = &state_of(tui)->table;
    int count = run_quantity_count(table->run);
    choose_quantity(tui, (table->quantity + step + count) % count);
}

static void next_statistic(struct tui *tui, int unused)
{
    (void)unused;
    static const enum statistic after[] = {[STATISTIC_MEAN] = STATISTIC_MEDIAN,
                                           [STATISTIC_MEDIAN] = STATISTIC_P16,
                                           [STATISTIC_P16] = STATISTIC_P84,
                                           [STATISTIC_P84] = STATISTIC_MEAN};
    struct compare_table *table = &state_of(tui)->table;
    table->statistic = after[table->statistic];
}

static void next_arrangement(struct tui *tui, int unused)
{
    (void)unused;
    state_of(tui)->arrangement = (state_of(tui)->arrangement + 1) % ARRANGEMENT_COUNT;
}

static void set_axes(struct tui *tui, const char *text, int unused)
{
    (void)unused;
    struct axis_list axes;
    if (!prompt_parse_axes(tui, text, &axes))
        return;
    forget(tui, false);
    state_of(tui)->axes = axes;
    choose_quantity(tui, 0);
}

static void ask_for_axes(struct tui *tui, int unused)
{
    (void)unused;
    prompt_for_axes(tui, &state_of(tui)->axes,
                    "Such as uvw, r,vt or orbit; Tab lists them. Empty for position and velocity",
                    set_axes);
}

static void show_report(struct tui *tui, int unused)
{
    (void)unused;
    const struct task *task = state_of(tui)->comparison;
    if (task_is_done(task))
        output_open(tui, text_string(&task->line), text_string(&task->output),
                    text_string(&task->notes));
    else
        tui_say(tui, INK_PLAIN, "The report comes once every bin is finished.");
}

static void draw_title(struct tui *tui, struct box line)
{
    enum { WORDS_WIDTH = 50 };
    const struct compare_table *table = &state_of(tui)->table;
    const struct run *run = table->run;
    int tabs_width = 0;
    for (int q = 0; q < run_quantity_count(run); q++)
        tabs_width += (int)strlen(run_quantity_name(run, q).text) + 2;
    bool names_all = tabs_width + WORDS_WIDTH <= line.width;
    for (int q = 0; q < run_quantity_count(run); q++) {
        attr_t style = ink(q == table->quantity ? INK_BAR : INK_FAINT);
        if (q == table->quantity || names_all)
            tui_on_click(tui, put(&line, style, " %s ", run_quantity_name(run, q).text),
                         choose_quantity, q);
    }
    const struct axis *axis = run_quantity_axis(run, table->quantity);
    bool is_error = run_quantity_is_error(run, table->quantity);
    if (axis)
        put(&line, ink(INK_TITLE), " %s of %s", is_error ? "error" : "mean", axis->name);
    else
        put(&line, ink(INK_TITLE), " %s", quantity_meanings[table->quantity]);
    put(&line, ink(INK_PLAIN), ", %s off %s; ", axis && !is_error ? "sigma" : "%",
        method_name(run->reference).text);
    tui_on_click(tui, put(&line, ink(INK_PLAIN), "bin's %s", statistic_names[table->statistic]),
                 next_statistic, 0);
}

static void draw_first_note(struct tui *tui, struct box line, const char *notes)
{
    int more = -1;
    for (const char *at = notes; *at; at++)
        more += *at == '\n';
    tui_on_click(tui, line, show_report, 0);
    if (more > 0)
        put_right(&line, ink(INK_FAINT), " and %d more ", more);
    put(&line, ink(INK_FAINT), " Notes (n): %.*s", (int)strcspn(notes, "\n"), notes);
}

/* Cuts their rows off the bottom of the box. */
static void draw_warnings(struct tui *tui, struct box *box)
{
    const struct compare_state *state = state_of(tui);
    const struct run *run = state->table.run;
    int quantity = state->table.quantity;
    bool marked = false;
    for (int bin = 0; bin < run->finished_bins; bin++)
        marked |= run_is_unsteady(run, bin, quantity);
    struct box line = box_cut_bottom(box, marked);
    put(&line, ink(INK_FAINT),
        " * One draw dominates the reference for some stars: read the medians (a).");
    line =
        box_cut_bottom(box, run->finished_bins && run_judged_quantity(run, quantity) != quantity);
    put(&line, ink(INK_FAINT),
        " These means count from the Galactic centre; \"use\" judges them from the Sun.");

    struct text notes = {0};
    if (task_is_done(state->comparison)) {
        text_append(&notes, text_string(&state->comparison->notes));
        run_caveats(run, &notes);
    }
    const char *first = text_string(&notes);
    if (marked && *first == '*') /* the line above has said it */
        first += strcspn(first, "\n") + 1;
    if (task_has_failed(state->comparison))
        tui_draw_absence(state->comparison, box_cut_bottom(box, 1));
    else if (task_has_failed(state->timing))
        tui_draw_absence(state->timing, box_cut_bottom(box, 1));
    else if (*first)
        draw_first_note(tui, box_cut_bottom(box, 1), first);
    text_free(&notes);
}

/* The table, and under it the colour key and the advice. Any room that is left has the detail. */
static void draw_table(struct tui *tui, struct box box)
{
    enum { GAP = 4, LEAST_TABLE_ROWS = 6 };
    struct compare_table *table = &state_of(tui)->table;
    int width = compare_table_width(table) + GAP;
    bool has_detail_beside = box.width >= width + DETAIL_WIDTH;
    struct text advice = {0};
    compare_table_advise(table, &advice);
    int words = wrapped_rows(text_string(&advice), box.width - 2) + paint_palette().colour;
    int rows =
        clamp(table->run->bins.count + 1, 2, clamp(box.height - words, LEAST_TABLE_ROWS, 999));

    struct box part = box_cut_top(&box, rows);
    compare_table_draw(tui, table, has_detail_beside ? box_cut_left(&part, width) : part,
                       click_cell);
    if (has_detail_beside)
        compare_table_draw_detail(table, part);
    box_cut_left(&box, 1);
    box_cut_right(&box, 1);
    compare_table_draw_key(table, box_cut_top(&box, paint_palette().colour));
    put_wrapped(&box, ink(INK_PLAIN), text_string(&advice));
    box_cut_top(&box, box.height > DETAIL_ROWS);
    if (!has_detail_beside && box.width >= DETAIL_WIDTH && box.height >= DETAIL_ROWS)
        compare_table_draw_detail(table, box);
    text_free(&advice);
}

/* Leaves out the legend's entries that the table explains, and fits the scale without the bars,
 * which a terminal does not show. */
static void simplify(struct figure *figure)
{
    for (size_t s = 0; s < figure->series_count; s++) {
        struct series *series = &figure->series[s];
        if (series->mark == MARK_EDGES || series->mark == MARK_MARKERS)
            series->name = (struct label){""};
        if (series->mark == MARK_DETAIL)
            series->count = 0;
    }
    if (figure->panel_count)
        figure->panels->y.low = figure->panels->y.high = 0;
    figure_finish(figure);
}

/* The figure of `plot accuracy`, but of the chosen statistic. */
static void draw_plot(const struct compare_table *table, struct box box)
{
    if (!table->run->finished_bins)
        return;
    struct figure figure = {0};
    figure_accuracy_of(&figure, table->run, table->quantity, table->statistic);
    simplify(&figure);
    box_cut_left(&box, 1);
    if (!plot_draw(&figure, box, true))
        put_wrapped(&box, ink(INK_FAINT), "The plot needs a larger window.");
    figure_free(&figure);
}

/* The plot goes under the table, or else beside it, or else is left out. */
static void draw_both(struct tui *tui, struct box box)
{
    const struct compare_table *table = &state_of(tui)->table;
    int rows = table->run->bins.count + 1 + ADVICE_ROWS + 1;
    if (box.height >= rows + LEAST_PLOT_ROWS) {
        draw_table(tui, box_cut_top(&box, rows));
    } else if (box.width >= LEAST_TABLE_WIDTH + LEAST_PLOT_WIDTH) {
        int width = clamp(compare_table_width(table) + 2, 0, box.width - LEAST_PLOT_WIDTH);
        draw_table(tui, box_cut_left(&box, width));
    } else {
        draw_table(tui, box);
        return;
    }
    draw_plot(table, box);
}

static void draw(struct tui *tui, struct box box)
{
    const struct compare_state *state = state_of(tui);
    const struct task *task = state->comparison;
    box_cut_top(&box, box.height > 30);
    draw_title(tui, box_cut_top(&box, 1));
    if (task_has_failed(task) && task->error.kind != ERROR_INTERRUPTED) {
        tui_draw_absence(task, box);
        return;
    }
    draw_warnings(tui, &box);
    if (state->arrangement == SHOW_BOTH)
        draw_both(tui, box);
    else if (state->arrangement == SHOW_TABLE)
        draw_table(tui, box);
    else
        draw_plot(&state->table, box);
}

static void describe_settings(const struct tui *tui, struct text used[SETTING_COUNT])
{
    const struct compare_state *state = state_of(tui);
    describe_settings_of_axes(tui, &state->axes, used);
    describe_applied_corrections(state->table.run->applied, tui_sample_is_simulated(tui), used);
}

static bool command(const struct tui *tui, struct text *line)
{
    const struct compare_table *table = &state_of(tui)->table;
    spell_command(state_of(tui), "compare", line);
    text_printf(line, " --quantity %s", run_quantity_name(table->run, table->quantity).text);
    if (table->statistic != STATISTIC_MEAN)
        text_printf(line, " --statistic %s", statistic_names[table->statistic]);
    return table->run->finished_bins > 0;
}

static void figure(const struct tui *tui, struct text *line)
{
    const struct compare_table *table = &state_of(tui)->table;
    spell_command(state_of(tui), "plot accuracy", line);
    text_printf(line, " --panel %s", run_quantity_name(table->run, table->quantity).text);
}

static const struct binding bindings[] = {
    {{ENTER}, "Enter", "stars", "List the bin's stars, this method's worst first", open_bin, 0},
    {{'d'}, "d", "deviation", "Show the next deviation; D shows the one before", step_quantity, 1},
    {{'D'}, .act = step_quantity, .argument = -1},
    {{'v'}, "v", "layout", "Show only the table, only the plot, or both", next_arrangement, 0},
    {{'A'}, "A", "axes", "Compare other axes, such as uvw or orbit", ask_for_axes, 0},
    {{'a'}, "a", NULL, "Show each bin's mean, median, 16% or 84% point", next_statistic, 0},
    {{'n'}, "n", NULL, "Read the whole report, with its findings and notes", show_report, 0},
    {.act = NULL},
};

const struct view compare_view = {
    .name = "Compare",
    .bindings = bindings,
    .settings = ~(1U << SETTING_SAMPLE | 1U << SETTING_FORMAT | 1U << SETTING_THREADS |
                  1U << SETTING_PAGER),
    .state_size = sizeof(struct compare_state),
    .ask = ask,
    .forget = forget,
    .move = steer,
    .draw = draw,
    .describe_settings = describe_settings,
    .command = command,
    .figure = figure,
};
