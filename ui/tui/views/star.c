/* One star, on four pages, with a slider for its parallax fraction. */
#include "study/star/advice.h"
#include "ui/output/prose.h"
#include "ui/tui/services/services.h"
#include "ui/tui/services/setting_strip.h"
#include "ui/tui/terminal/pager.h"
#include "ui/tui/terminal/plot.h"
#include "ui/tui/views/scene.h"
#include "ui/tui/views/views.h"

#include <stdlib.h>
#include <string.h>

#define DRAWN_METHODS "linear,second,closed"

/* The slider's notches count from 1. They are 0.01 apart up to 0.5. Under a prior they go on, 0.05
 * apart up to 1, and then 0.1 apart up to 3. */
enum { NOTCH_AT_HALF = 50, NOTCH_AT_ONE = 60, NOTCH_AT_THREE = 80, SLIDER_WIDTH = 18 };

enum page { PAGE_PLOTS, PAGE_METHODS, PAGE_BUDGET, PAGE_STEPS, PAGE_COUNT };

static const char *const page_names[PAGE_COUNT] = {"Plots", "Methods", "Budget", "Explanation"};

struct star_state {
    struct text wanted;    /* an id or a name; empty for none */
    int notch;             /* of the slider; 0 for the star's own fraction */
    struct axis_list axes; /* across and up */
    enum page page;
    struct pager pager;
    struct task_pair scene;
    struct task *text; /* of the Methods or the Explanation page */
};

static struct star_state *state_of(const struct tui *tui)
{
    return tui_state(tui, &star_view);
}

static void free_state(void *state)
{
    text_free(&((struct star_state *)state)->wanted);
}

static double fraction_at(int notch)
{
    if (notch <= NOTCH_AT_HALF)
        return notch / 100.0;
    return notch <= NOTCH_AT_ONE ? (10 + notch - NOTCH_AT_HALF) / 20.0
                                 : (10 + notch - NOTCH_AT_ONE) / 10.0;
}

static int last_notch(const struct tui *tui)
{
    return prior_is_set(&tui->snapshot.settings.prior) ? NOTCH_AT_THREE : NOTCH_AT_HALF;
}

/* The number of notches at or below a fraction. */
static int notches_up_to(const struct tui *tui, double fraction)
{
    int notch = 0;
    while (notch < last_notch(tui) && fraction_at(notch + 1) <= fraction)
        notch++;
    return notch;
}

static void forget(struct tui *tui, bool has_new_sample)
{
    struct star_state *state = state_of(tui);
    tui_drop_pair(tui, &state->scene);
    pool_drop(tui->pool, &state->text);
    if (has_new_sample)
        text_truncate(&state->wanted, 0);
}

/* Takes the first two, and completes them from r and vt. */
static void choose_axes(struct star_state *state, const struct axis_list *axes)
{
    state->axes = *axes;
    state->axes.count = axes->count < 2 ? axes->count : 2;
    for (int usual = OUTPUT_R; state->axes.count < 2; usual++)
        axis_list_add(&state->axes, &axis_table[usual]);
}

void star_open(struct tui *tui, const char *wanted, const struct axis_list *axes)
{
    struct star_state *state = state_of(tui);
    forget(tui, true);
    text_append(&state->wanted, wanted);
    state->notch = 0;
    state->pager = (struct pager){0};
    if (axes->count || !state->axes.count)
        choose_axes(state, axes);
    tui_open(tui, &star_view);
}

/* It may be a step behind the slider. */
static const struct scene *current_scene(const struct tui *tui)
{
    const struct task *task = state_of(tui)->scene.shown;
    return task_is_done(task) ? task->data : NULL;
}

static bool is_usual_axis(const struct axis *axis)
{
    return axis < axis_table + OUTPUT_COUNT;
}

static void spell_command(const struct star_state *state, enum page page, struct text *line)
{
    const struct axis *const *axes = state->axes.items;
    text_append(line, page == PAGE_PLOTS     ? "plot corner "
                      : page == PAGE_METHODS ? "show "
                                             : "explain ");
    word_quote(line, text_string(&state->wanted));
    if (page == PAGE_BUDGET || page == PAGE_STEPS)
        text_printf(line, " --axis %s", axes[0]->name);
    else if (page == PAGE_PLOTS || !is_usual_axis(axes[0]) || !is_usual_axis(axes[1]))
        text_printf(line, " --axes %s,%s", axes[0]->name, axes[1]->name);
    if (page == PAGE_PLOTS)
        text_append(line, " --methods " DRAWN_METHODS);
    if (state->notch)
        text_printf(line, " --with fraction=%g", fraction_at(state->notch));
}

static bool has_axes(const struct scene *scene, const struct axis_list *axes)
{
    return scene->cloud.axes.items[0] == axes->items[0] &&
           scene->cloud.axes.items[1] == axes->items[1];
}

static void ask_scene(struct tui *tui)
{
    struct star_state *state = state_of(tui);
    struct text line = {0};
    spell_command(state, PAGE_PLOTS, &line);
    struct task *task = tui_ask_next(tui, &state->scene, &scene_kind, text_string(&line));
    text_free(&line);
    const struct scene *before = current_scene(tui);
    if (task && before && state->notch && has_axes(before, &state->axes))
        memcpy(((struct scene *)task->data)->range, before->range, sizeof before->range);
}

static void ask(struct tui *tui)
{
    static const struct task_kind text_kind = {.worker = WORKER_STAR};
    struct star_state *state = state_of(tui);
    if (!state->wanted.length)
        return;
    state->notch = clamp(state->notch, 0, last_notch(tui));
    ask_scene(tui);
    const struct scene *scene = current_scene(tui);
    if (scene && !(axis_applies(state->axes.items[0], &scene->subject.star) &&
                   axis_applies(state->axes.items[1], &scene->subject.star))) {
        state->axes = scene->cloud.axes;
        ask_scene(tui);
    }
    if (scene && (state->page == PAGE_METHODS || state->page == PAGE_STEPS)) {
        struct text line = {0};
        spell_command(state, state->page, &line);
        tui_ask(tui, &state->text, &text_kind, text_string(&line));
        text_free(&line);
    } else {
        pool_drop(tui->pool, &state->text);
    }
}

static void turn_to(struct tui *tui, int page)
{
    state_of(tui)->page = page;
    state_of(tui)->pager = (struct pager){0};
}

static void steer(struct tui *tui, enum motion motion)
{
    if (motion_across(motion))
        turn_to(tui, ((int)state_of(tui)->page + motion_across(motion) + PAGE_COUNT) % PAGE_COUNT);
    else
        pager_move(&state_of(tui)->pager, motion);
}

static void next_page(struct tui *tui, int unused)
{
    (void)unused;
    steer(tui, MOVE_RIGHT);
}

static void scroll_sideways(struct tui *tui, int motion)
{
    pager_move(&state_of(tui)->pager, motion);
}

static void set_notch(struct tui *tui, int notch)
{
    state_of(tui)->notch = notch;
}

static bool has_fraction(const struct scene *scene)
{
    return star_can_be_expanded(&scene->subject.star);
}

/* The first step goes from the star's own fraction to the next notch. */
static void slide(struct tui *tui, int step)
{
    const struct scene *scene = current_scene(tui);
    int notch = state_of(tui)->notch;
    if (!notch && !scene)
        return;
    if (!notch && !has_fraction(scene)) {
        tui_say(tui, INK_PLAIN, "The slider needs a positive parallax.");
        return;
    }
    if (!notch)
        notch = step > 0 ? notches_up_to(tui, scene->own_fraction)
                         : notches_up_to(tui, nextafter(scene->own_fraction, 0)) + 1;
    if (notch + step >= 1 && notch + step <= last_notch(tui))
        set_notch(tui, notch + step);
    else if (step > 0 && last_notch(tui) == NOTCH_AT_HALF)
        tui_say(tui, INK_PLAIN, "Beyond 0.5 a distance needs a prior: P chooses one.");
}

/* `which` is 1 for across and 2 for up, and negative to go backward. */
static void step_axis(struct tui *tui, int which)
{
    const struct scene *scene = current_scene(tui);
    const struct axis **axes = state_of(tui)->axes.items;
    int i = abs(which) - 1;
    if (!scene)
        return;
    do
        axes[i] = &axis_table[((size_t)(axes[i] - axis_table) + (which > 0 ? 1 : axis_count - 1)) %
                              axis_count];
    while (axes[i] == axes[!i] || !axis_applies(axes[i], &scene->subject.star));
}

static void set_axes(struct tui *tui, const char *text, int unused)
{
    (void)unused;
    const struct scene *scene = current_scene(tui);
    struct axis_list axes;
    if (!prompt_parse_axes(tui, text, &axes))
        return;
    for (size_t k = 0; scene && k < axes.count && k < 2; k++) {
        if (!axis_applies(axes.items[k], &scene->subject.star)) {
            tui_say(tui, INK_ERROR, "this star has no %s, since it lacks a %s", axes.items[k]->name,
                    scene->subject.star.flags & FLAG_NO_PROPER_MOTION ? "proper motion"
                                                                      : "radial velocity");
            return;
        }
    }
    choose_axes(state_of(tui), &axes);
}

static void ask_for_axes(struct tui *tui, int unused)
{
    (void)unused;
    prompt_for_axes(tui, &state_of(tui)->axes,
                    "One or two, such as distmod or vphi_cyl,ecc; Tab lists them", set_axes);
}

static void draw_slider(struct tui *tui, struct box line, const struct scene *scene)
{
    const struct star *star = &scene->subject.star;
    if (!has_fraction(scene)) {
        put(&line, ink(INK_PLAIN), " parallax %.4g %s %.3g mas", star->value[INPUT_PARALLAX],
            glyph("±", "+-"), star->error[INPUT_PARALLAX]);
        return;
    }
    put(&line, ink(INK_PLAIN), " fraction ");
    put(&line, ink(INK_TITLE), "%-9.4g ", star_fraction(star));
    if (line.width < SLIDER_WIDTH + 4)
        return;
    int last = last_notch(tui);
    int knob =
        clamp(notches_up_to(tui, star_fraction(star)) * SLIDER_WIDTH / last, 0, SLIDER_WIDTH - 1);
    tui_on_click(tui, put(&line, ink(INK_KEY), "- "), slide, -1);
    for (int i = 0; i < SLIDER_WIDTH; i++) {
        struct box cell = put(&line, ink(i == knob ? INK_KEY : INK_FAINT), "%s",
                              i == knob ? glyph("●", "O") : glyph("─", "-"));
        tui_on_click(tui, cell, set_notch, 1 + i * last / SLIDER_WIDTH);
    }
    tui_on_click(tui, put(&line, ink(INK_KEY), " +"), slide, 1);
}

static void draw_pages(struct tui *tui, struct box *line)
{
    bool names_all = line->width >= PAGE_WIDTH;
    for (int page = PAGE_COUNT - 1; page >= 0; page--) {
        bool chosen = page == (int)state_of(tui)->page;
        if (chosen || names_all)
            tui_on_click(
                tui, put_right(line, ink(chosen ? INK_BAR : INK_FAINT), " %s ", page_names[page]),
                turn_to, page);
    }
}

static void draw_title(const struct tui *tui, struct box line, const struct scene *scene)
{
    struct text title = {0};
    subject_title(&scene->subject, &title);
    if (scene->has_what_if)
        put_right(&line, ink(INK_SIZE + 2),
                  line.width < PAGE_WIDTH ? " what if " : " what if; 0 restores %.4g ",
                  scene->own_fraction);
    put(&line, ink(INK_TITLE), " %s", text_string(&title));
    if (strcmp(scene->subject.sample, tui->snapshot.sample.name) != 0)
        put(&line, ink(INK_PLAIN), ", from the sample '%s'", scene->subject.sample);
    text_free(&title);
}

/* The warning about the distance comes first. Other flags are in words, or where those do not fit,
 * by name. The strip has the corrections, and the table has "dominated". Cuts its row off the
 * bottom of the box. */
static void draw_flags(const struct scene *scene, struct box *box)
{
    unsigned flags =
        scene->cloud.draws.estimate.flags & ~(unsigned)(FLAGS_OF_CORRECTIONS | FLAG_DOMINATED);
    struct box line = box_cut_bottom(box, flags != 0);
    if (flags & FLAG_LARGE_FRACTION)
        put(&line, ink(INK_SIZE + 2), " Means and errors mislead here; P sets a prior.");
    if (flags & FLAG_MOSTLY_PRIOR)
        put(&line, ink(INK_SIZE + 2), " The distance comes mostly from the prior.");
    flags &= ~(unsigned)(FLAG_LARGE_FRACTION | FLAG_MOSTLY_PRIOR);
    if (!flags)
        return;
    struct text words = {0};
    for (int i = 0; i < FLAG_COUNT; i++)
        if (flags & 1U << i)
            text_append_item(&words, "; ", flag_meanings[i].meaning);
    if ((int)words.length + (int)strlen(" Note: ") <= line.width)
        put(&line, ink(INK_FAINT), " Note: %s", text_string(&words));
    else
        put(&line, ink(INK_FAINT), " Flags: %s (:help flags)", flags_spell(flags).text);
    text_free(&words);
}

static void draw_figure(const struct scene *scene, const struct figure *figure, struct box box,
                        bool with_legend)
{
    const struct cloud *cloud = &scene->cloud;
    if (figure->panel_count) {
        plot_draw(figure, box, with_legend);
        return;
    }
    box_cut_top(&box, 1);
    put(&box, ink(INK_FAINT), "The draws give no %s.",
        cloud->axes.items[cloud->draws.of[0] != NULL]->name);
}

static void draw_plots(const struct scene *scene, struct box box)
{
    enum { BUDGET_WIDTH = 40, LEGEND_FROM_ROWS = 18 };
    bool has_budget =
        box.width >= PAGE_WIDTH + BUDGET_WIDTH && box.height >= 26 && has_fraction(scene);
    box_cut_top(&box, has_budget);
    struct box top = box_cut_top(&box, has_budget ? BUDGET_PARTS + 2 : scene_moment_rows(scene));
    for (int i = 1; has_budget && i >= 0; i--)
        if (top.width >= PAGE_WIDTH + BUDGET_WIDTH)
            scene_draw_shares(scene, (size_t)i, box_cut_right(&top, BUDGET_WIDTH));
    scene_draw_moments(scene, top);
    bool with_legend = box.height >= LEGEND_FROM_ROWS;
    box_cut_top(&box, with_legend);
    box_cut_left(&box, 1);
    box_cut_right(&box, 1);
    if (box.width >= 60) {
        draw_figure(scene, &scene->projection, box_cut_right(&box, box.width / 2), with_legend);
        box_cut_right(&box, 2);
    }
    draw_figure(scene, &scene->histogram, box, with_legend);
}

static void draw_budget(const struct scene *scene, struct box box)
{
    if (!has_fraction(scene)) {
        put_wrapped(&box, ink(INK_PLAIN),
                    "\n The error budget comes from linear, which needs a positive parallax.");
        return;
    }
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_FAINT), " Shares of linear's variance, in percent%s",
        scene->cloud.has_prior ? "; it ignores the prior" : "; correlations may subtract");
    scene_draw_budget(scene, box_cut_top(&box, BUDGET_PARTS + 1));
    box_cut_top(&box, box.height > BUDGET_PARTS + 1);
    box.width = clamp(box.width, 0, 2 * PAGE_WIDTH);
    if (box.width >= 60)
        scene_draw_shares(scene, 1, box_cut_right(&box, box.width / 2));
    scene_draw_shares(scene, 0, box);
}

/* A wide window keeps the plots in sight beside the text. */
static void draw_text(struct star_state *state, const struct scene *scene, struct box box)
{
    if (box.width >= PAGE_WIDTH + 45) {
        struct box plots = box_cut_right(&box, box.width - PAGE_WIDTH - 3);
        box_cut_right(&plots, 1);
        box_cut_left(&box, 1);
        box_cut_top(&plots, 1);
        if (plots.height >= 28)
            draw_figure(scene, &scene->projection, box_cut_bottom(&plots, plots.height / 2), true);
        box_cut_bottom(&plots, 1);
        draw_figure(scene, &scene->histogram, plots, true);
    }
    if (!tui_draw_absence(state->text, box))
        pager_draw(&state->pager, box, text_string(&state->text->output));
}

static void draw_failure(const struct task *task, struct box box)
{
    const struct scene *scene = task_has_failed(task) ? task->data : NULL;
    struct box line =
        box_cut_bottom(&box, scene && scene->subject.defect == DEFECT_PARALLAX_NOT_POSITIVE);
    put(&line, ink(INK_KEY), " P sets a prior");
    tui_draw_absence(task, box);
}

static void draw(struct tui *tui, struct box box)
{
    struct star_state *state = state_of(tui);
    const struct scene *scene = current_scene(tui);
    if (!state->wanted.length) {
        put_wrapped(
            &box, ink(INK_PLAIN),
            "\n No star is chosen yet. Enter opens one from Sources, and / finds one by its "
            "id or name, such as Proxima Centauri.");
        return;
    }
    if (!scene) {
        draw_failure(state->scene.shown, box);
        return;
    }
    draw_title(tui, box_cut_top(&box, 1), scene);
    struct box line = box_cut_top(&box, 1);
    draw_pages(tui, &line);
    draw_slider(tui, line, scene);
    if (state->page == PAGE_PLOTS || state->page == PAGE_BUDGET)
        draw_flags(scene, &box);
    if (state->page == PAGE_PLOTS)
        draw_plots(scene, box);
    else if (state->page == PAGE_BUDGET)
        draw_budget(scene, box);
    else
        draw_text(state, scene, box);
}

static void describe_settings(const struct tui *tui, struct text used[SETTING_COUNT])
{
    const struct scene *scene = current_scene(tui);
    if (!scene)
        return;
    describe_settings_of_axes(tui, &scene->cloud.axes, used);
    const struct star *star = &scene->subject.star;
    describe_applied_corrections(
        applied_describe_star(star, tui->snapshot.settings.corrections).text,
        star->flags & FLAG_SIMULATED, used);
}

static bool command(const struct tui *tui, struct text *line)
{
    const struct star_state *state = state_of(tui);
    const struct scene *scene = current_scene(tui);
    if (state->wanted.length)
        spell_command(state, state->page, line);
    return scene && !state->scene.next && !task_has_failed(state->text) &&
           (state->page != PAGE_PLOTS || scene->projection.panel_count);
}

static void figure(const struct tui *tui, struct text *line)
{
    if (current_scene(tui))
        spell_command(state_of(tui), PAGE_PLOTS, line);
}

static const struct binding bindings[] = {
    {{'+', '='}, "+ -", "slide", "Slide parallax_error/parallax up or down", slide, 1},
    {{'-', '_'}, .act = slide, .argument = -1},
    {{'0'}, "0", NULL, "Restore the star's own fraction", set_notch, 0},
    {{'x'},
     "x y A",
     "axes",
     "Step the x or y axis (X and Y step back); A names them",
     step_axis,
     1},
    {{'X'}, .act = step_axis, .argument = -1},
    {{'y'}, .act = step_axis, .argument = 2},
    {{'Y'}, .act = step_axis, .argument = -2},
    {{'A'}, .act = ask_for_axes},
    {{ENTER}, "Enter", "page", "Turn the page; so do left and right", next_page, 0},
    {{'H'}, "H L", NULL, "Scroll a wide page sideways", scroll_sideways, MOVE_LEFT},
    {{'L'}, .act = scroll_sideways, .argument = MOVE_RIGHT},
    {.act = NULL},
};

const struct view star_view = {
    .name = "Star",
    .bindings = bindings,
    .settings = 1U << SETTING_REFERENCE | 1U << SETTING_FRAME | 1U << SETTING_CORRECTIONS |
                SETTINGS_OF_THE_MODEL,
    .state_size = sizeof(struct star_state),
    .free_state = free_state,
    .ask = ask,
    .forget = forget,
    .move = steer,
    .draw = draw,
    .describe_settings = describe_settings,
    .command = command,
    .figure = figure,
};
