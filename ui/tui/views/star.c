/* One star, on four pages, with a slider for its parallax fraction. */
#include "ui/output/prose.h"
#include "ui/tui/tui.h"
#include "ui/tui/views/scene.h"

#include <stdlib.h>
#include <string.h>

enum { STEPS_A_UNIT = 100, MOST_STEPS = 50, SLIDER_WIDTH = 18 };

static const char *const page_names[PAGE_COUNT] = {"Plots", "Methods", "Budget", "Explanation"};

static const struct task_kind text_kind = {.lane = LANE_STAR};

void star_choose(struct tui *tui, const char *wanted)
{
    struct star_view *view = &tui->star;
    text_truncate(&view->wanted, 0);
    text_append(&view->wanted, wanted);
    view->fraction_steps = 0;
    view->pager = (struct pager){0};
    if (view->axes[0] == view->axes[1])
        view->axes[1] = OUTPUT_VY;
    crew_drop(tui->crew, &tui->answers[ANSWER_SCENE]);
    crew_drop(tui->crew, &tui->answers[ANSWER_NEXT_SCENE]);
}

/* It may be a step behind the slider. */
static const struct scene *current_scene(const struct tui *tui)
{
    const struct task *task = tui->answers[ANSWER_SCENE];
    return task_is_done(task) ? task->data : NULL;
}

static void spell_changes(const struct star_view *view, const char *before, struct text *out)
{
    if (view->fraction_steps)
        text_printf(out, "%sfraction=%g", before, (double)view->fraction_steps / STEPS_A_UNIT);
}

static void spell_command(const struct star_view *view, enum star_page page, struct text *line)
{
    text_append(line, page == PAGE_PLOTS     ? "plot corner "
                      : page == PAGE_METHODS ? "show "
                                             : "explain ");
    word_quote(line, text_string(&view->wanted));
    if (page == PAGE_PLOTS)
        text_printf(line, " --axes %s,%s --methods " SCENE_DRAWN_METHODS,
                    output_names[view->axes[0]], output_names[view->axes[1]]);
    else if (page != PAGE_METHODS)
        text_printf(line, " --axis %s", output_names[view->axes[0]]);
    spell_changes(view, " --with ", line);
}

static void ask_scene(struct tui *tui)
{
    struct star_view *view = &tui->star;
    struct text line = {0};
    spell_command(view, PAGE_PLOTS, &line);
    struct task *task =
        tui_ask_next(tui, ANSWER_SCENE, ANSWER_NEXT_SCENE, &scene_kind, text_string(&line));
    text_free(&line);
    if (task) {
        struct scene *scene = task->data;
        text_append(&scene->wanted, text_string(&view->wanted));
        spell_changes(view, "", &scene->changes);
        scene->axes[0] = view->axes[0];
        scene->axes[1] = view->axes[1];
    }
}

static void ask(struct tui *tui)
{
    struct star_view *view = &tui->star;
    if (!view->wanted.length)
        return;
    ask_scene(tui);
    const struct scene *scene = current_scene(tui);
    if (scene && !(scene->draws.of[view->axes[0]] && scene->draws.of[view->axes[1]])) {
        view->axes[0] = scene->axes[0];
        view->axes[1] = scene->axes[1];
    }
    if (scene && (view->page == PAGE_METHODS || view->page == PAGE_STEPS)) {
        struct text line = {0};
        spell_command(view, view->page, &line);
        tui_ask(tui, ANSWER_STAR_TEXT, &text_kind, text_string(&line));
        text_free(&line);
    } else {
        crew_drop(tui->crew, &tui->answers[ANSWER_STAR_TEXT]);
    }
}

static void turn_to(struct tui *tui, int page)
{
    tui->star.page = page;
    tui->star.pager = (struct pager){0};
}

static void steer(struct tui *tui, enum motion motion)
{
    if (motion_across(motion))
        turn_to(tui, ((int)tui->star.page + motion_across(motion) + PAGE_COUNT) % PAGE_COUNT);
    else
        pager_move(&tui->star.pager, motion);
}

static void scroll_sideways(struct tui *tui, int motion)
{
    pager_move(&tui->star.pager, motion);
}

static void set_fraction(struct tui *tui, int steps)
{
    tui->star.fraction_steps = clamp(steps, 0, MOST_STEPS);
}

/* The first step goes from the star's own fraction to the next round one. */
static void slide(struct tui *tui, int step)
{
    const struct scene *scene = current_scene(tui);
    int steps = tui->star.fraction_steps;
    if (!steps && !scene)
        return;
    if (!steps) {
        double own = fmin(scene->own_fraction * STEPS_A_UNIT, MOST_STEPS + 1);
        steps = (int)(step > 0 ? floor(own) : ceil(own));
    }
    if (steps + step >= 1 && steps + step <= MOST_STEPS)
        set_fraction(tui, steps + step);
}

/* `which` is 1 for across and 2 for up, and negative to go backward. */
static void step_axis(struct tui *tui, int which)
{
    const struct scene *scene = current_scene(tui);
    enum output *axes = tui->star.axes;
    int i = abs(which) - 1;
    if (!scene)
        return;
    do
        axes[i] = (axes[i] + (which > 0 ? 1 : OUTPUT_COUNT - 1)) % OUTPUT_COUNT;
    while (axes[i] == axes[!i] || !scene->draws.of[axes[i]]);
}

static void draw_slider(struct tui *tui, struct box line, const struct scene *scene)
{
    double fraction = star_fraction(&scene->subject.star);
    put(&line, ink(INK_PLAIN), " fraction ");
    put(&line, ink(INK_TITLE), "%-9.4g ", fraction);
    if (line.width >= SLIDER_WIDTH + 4) {
        int knob = (int)fmin(fraction * STEPS_A_UNIT * SLIDER_WIDTH / MOST_STEPS, SLIDER_WIDTH - 1);
        tui_spot(tui, put(&line, ink(INK_KEY), "- "), slide, -1);
        for (int i = 0; i < SLIDER_WIDTH; i++) {
            struct box cell = put(&line, ink(i == knob ? INK_KEY : INK_FAINT), "%s",
                                  i == knob ? glyph("●", "O") : glyph("─", "-"));
            tui_spot(tui, cell, set_fraction, 1 + i * MOST_STEPS / SLIDER_WIDTH);
        }
        tui_spot(tui, put(&line, ink(INK_KEY), " +"), slide, 1);
    }
}

static void draw_pages(struct tui *tui, struct box *line)
{
    bool names_all = line->width >= PAGE_WIDTH;
    for (int page = PAGE_COUNT - 1; page >= 0; page--) {
        bool chosen = page == (int)tui->star.page;
        if (chosen || names_all)
            tui_spot(tui,
                     put_right(line, ink(chosen ? INK_BAR : INK_FAINT), " %s ", page_names[page]),
                     turn_to, page);
    }
}

static void draw_title(const struct tui *tui, struct box line, const struct scene *scene)
{
    struct text title = {0};
    subject_title(&scene->subject, &title);
    if (scene->changes.length)
        put_right(&line, ink(INK_SIZE + 2),
                  line.width < PAGE_WIDTH ? " what if " : " what if; 0 restores %.4g ",
                  scene->own_fraction);
    put(&line, ink(INK_TITLE), " %s", text_string(&title));
    if (strcmp(scene->subject.sample, tui->standing.sample.name) != 0)
        put(&line, ink(INK_PLAIN), ", from the sample '%s'", scene->subject.sample);
    text_free(&title);
}

/* What `show` says in its notes, or only its words for it. Cuts its row off the bottom of the box.
 */
static void draw_flags(const struct scene *scene, struct box *box)
{
    unsigned flags = scene->subject.star.flags & FLAGS_TO_NOTE;
    struct text meanings = {0};
    for (int i = 0; i < FLAG_COUNT; i++)
        if (flags & 1U << i)
            text_append_item(&meanings, "; ", flag_meanings[i].meaning);
    struct box line = box_cut_bottom(box, flags != 0);
    if ((int)meanings.length + (int)strlen(" Note: ") <= line.width)
        put(&line, ink(INK_FAINT), " Note: %s", text_string(&meanings));
    else
        put(&line, ink(INK_FAINT), " Flags: %s (:help flags)", flags_spell(flags).text);
    text_free(&meanings);
}

static void draw_plots(const struct scene *scene, struct box box)
{
    enum { BUDGET_WIDTH = 40 };
    bool has_budget = box.width >= PAGE_WIDTH + BUDGET_WIDTH && box.height >= 26;
    box_cut_top(&box, has_budget);
    struct box top = box_cut_top(&box, has_budget        ? BUDGET_PARTS + 2
                                       : box.height > 12 ? (int)scene->methods.count + 1
                                                         : 0);
    for (int i = 1; has_budget && i >= 0; i--)
        if (top.width >= PAGE_WIDTH + BUDGET_WIDTH)
            scene_draw_shares(scene, scene->axes[i], box_cut_right(&top, BUDGET_WIDTH));
    scene_draw_moments(scene, top);
    if (scene->moments[SCENE_SAMPLED].flags & FLAG_DOMINATED) {
        struct box line = box_cut_bottom(&box, 1);
        put(&line, ink(INK_FAINT), " * One draw near zero parallax dominates its errors.");
    }
    box_cut_left(&box, 1);
    box_cut_right(&box, 1);
    if (box.width >= 60) {
        scene_draw_projection(scene, box_cut_right(&box, box.width / 2));
        box_cut_right(&box, 2);
    }
    scene_draw_histogram(scene, box);
}

static void draw_budget(const struct scene *scene, struct box box)
{
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_FAINT),
        " Shares of the linear variance, in percent; correlations may subtract");
    scene_draw_budget(scene, box_cut_top(&box, BUDGET_PARTS + 1));
    box_cut_top(&box, box.height > BUDGET_PARTS + 1);
    box.width = clamp(box.width, 0, 2 * PAGE_WIDTH);
    if (box.width >= 60)
        scene_draw_shares(scene, scene->axes[1], box_cut_right(&box, box.width / 2));
    scene_draw_shares(scene, scene->axes[0], box);
}

/* A wide window keeps the plots in sight beside the text. */
static void draw_text(struct tui *tui, const struct scene *scene, struct box box)
{
    const struct task *text = tui->answers[ANSWER_STAR_TEXT];
    if (box.width >= PAGE_WIDTH + 45) {
        struct box plots = box_cut_right(&box, box.width - PAGE_WIDTH - 3);
        box_cut_right(&plots, 1);
        box_cut_left(&box, 1);
        box_cut_top(&plots, 1);
        if (plots.height >= 24)
            scene_draw_projection(scene, box_cut_bottom(&plots, plots.height / 2));
        box_cut_bottom(&plots, 1);
        scene_draw_histogram(scene, plots);
    }
    if (!tui_draw_absence(text, box))
        pager_draw(&tui->star.pager, box, text_string(&text->output));
}

static void draw(struct tui *tui, struct box box)
{
    const struct star_view *view = &tui->star;
    const struct scene *scene = current_scene(tui);
    if (!view->wanted.length) {
        put_wrapped(
            &box, ink(INK_PLAIN),
            "\n No star is chosen yet. Enter opens one from Sources, and / finds one by its "
            "id or name, such as Proxima Centauri.");
        return;
    }
    if (!scene) {
        tui_draw_absence(tui->answers[ANSWER_SCENE], box);
        return;
    }
    draw_title(tui, box_cut_top(&box, 1), scene);
    struct box line = box_cut_top(&box, 1);
    draw_pages(tui, &line);
    draw_slider(tui, line, scene);
    if (view->page == PAGE_PLOTS || view->page == PAGE_BUDGET)
        draw_flags(scene, &box);
    if (view->page == PAGE_PLOTS)
        draw_plots(scene, box);
    else if (view->page == PAGE_BUDGET)
        draw_budget(scene, box);
    else
        draw_text(tui, scene, box);
}

static bool command(const struct tui *tui, struct text *line)
{
    const struct star_view *view = &tui->star;
    if (view->wanted.length)
        spell_command(view, view->page, line);
    return current_scene(tui) && !tui->answers[ANSWER_NEXT_SCENE] &&
           !task_has_failed(tui->answers[ANSWER_STAR_TEXT]);
}

static void figure(const struct tui *tui, struct text *line)
{
    if (current_scene(tui))
        spell_command(&tui->star, PAGE_PLOTS, line);
}

static void next_page(struct tui *tui, int unused)
{
    (void)unused;
    steer(tui, MOVE_RIGHT);
}

static const struct binding bindings[] = {
    {{'+', '='}, "+ -", "slide", "Slide parallax_error/parallax up or down", slide, 1},
    {{'-', '_'}, .act = slide, .argument = -1},
    {{'0'}, "0", NULL, "Go back to the star's own", set_fraction, 0},
    {{'x'}, "x y", "axes", "Step the axis across, or the one up; X and Y step back", step_axis, 1},
    {{'X'}, .act = step_axis, .argument = -1},
    {{'y'}, .act = step_axis, .argument = 2},
    {{'Y'}, .act = step_axis, .argument = -2},
    {{ENTER}, "Enter", "page", "Turn the page; so do left and right", next_page, 0},
    {{'H'}, "H L", NULL, "Scroll a wide page sideways", scroll_sideways, MOVE_LEFT},
    {{'L'}, .act = scroll_sideways, .argument = MOVE_RIGHT},
    {.act = NULL},
};

const struct view star_view = {
    .name = "Star",
    .bindings = bindings,
    .settings = 1U << SETTING_REFERENCE | 1U << SETTING_FRAME | 1U << SETTING_CORRECTIONS |
                1U << SETTING_SEED | 1U << SETTING_SUN,
    .ask = ask,
    .move = steer,
    .draw = draw,
    .command = command,
    .figure = figure,
};
