#include "ui/tui/chrome.h"

#include "ui/output/prose.h"
#include "ui/tui/keys.h"
#include "ui/tui/services/services.h"
#include "ui/tui/services/setting_strip.h"

#include <string.h>

enum { LEAST_COLUMNS = 40, LEAST_ROWS = 10, METER_WIDTH = 10 };

/* Where room is short, the name gives way before the word "simulated" does. */
static void draw_sample(const struct dataset *sample, struct box line)
{
    struct text releases = {0};
    releases_spell(sample->releases, &releases);
    struct counted_text count = number_counted(sample->row_count, "source");
    int needed = prose_width(sample->name) + (int)(strlen(count.text) + releases.length) + 7;
    bool mixed =
        releases_include_simulated(sample->releases) && sample->releases != 1U << RELEASE_SIMULATED;
    if (needed <= line.width)
        put_right(&line, ink(INK_BAR), ": %s, %s ", count.text, text_string(&releases));
    else
        put_right(&line, ink(INK_BAR), ", %s ", mixed ? "part simulated" : text_string(&releases));
    put_right(&line, ink(INK_BAR) | A_BOLD, "%s", sample->name);
    text_free(&releases);
}

static void draw_header(struct tui *tui, struct box line)
{
    fill(line, ink(INK_BAR), " ");
    bool names_all = line.width >= 72;
    for (int i = 0; i < TAB_COUNT; i++) {
        bool current = tui->views[i] == tui->view;
        attr_t style = current ? ink(INK_TITLE) : ink(INK_BAR);
        struct box tab = names_all || current
                             ? put(&line, style, " %d %s ", i + 1, tui->views[i]->name)
                             : put(&line, style, " %d", i + 1);
        tui_on_click(tui, tab, keys_press, '1' + i);
    }
    box_cut_left(&line, 1);
    draw_sample(&tui->snapshot.sample, line);
}

static void draw_progress(struct tui *tui, struct box *line)
{
    const struct task *task = pool_foremost(tui->pool);
    if (!task)
        return;
    struct text words = {0};
    meter_describe(&task->meter, &words);
    tui_on_click(tui, put_right(line, ink(INK_KEY), "  z stops "), keys_press, 'z');
    put_right(line, ink(INK_PLAIN), " %s", words.length ? words.bytes : "working");
    double share = meter_share(&task->meter);
    if (!isnan(share) && line->width > 3 * METER_WIDTH) {
        struct box bar = box_cut_right(line, METER_WIDTH);
        fill(bar, ink(INK_FAINT), glyph("·", "."));
        put_bar(bar, ink(INK_KEY), share);
    }
    box_cut_right(line, 1);
    text_free(&words);
}

/* A message too long for the line takes the bottom of the body instead. */
static void draw_status(struct tui *tui, struct box line, struct box body)
{
    draw_progress(tui, &line);
    const char *message = text_string(&tui->message);
    struct text command = {0};
    if (*message && wrapped_rows(message, line.width) == 1 && prose_width(message) <= line.width) {
        put_wrapped(&line, ink(tui->message_ink), message);
    } else if (*message) {
        int rows = clamp(wrapped_rows(message, body.width), 1, MOST_MESSAGE_ROWS);
        struct box above = tui_overlay(&body, rows);
        put_wrapped(&above, ink(tui->message_ink), message);
    } else if (tui->view->command) {
        tui->view->command(tui, &command);
        put(&line, ink(INK_FAINT), "%s%s", command.length ? ":" : "", text_string(&command));
    }
    text_free(&command);
}

static int key_width(const char *label, const char *brief)
{
    return prose_width(label) + prose_width(brief) + 3;
}

static void draw_key(struct tui *tui, struct box *line, int key, const char *label,
                     const char *brief)
{
    if (key_width(label, brief) > line->width)
        return;
    struct box box = box_cut_left(line, key_width(label, brief));
    tui_on_click(tui, box, keys_press, key);
    put(&box, ink(INK_KEY), " %s ", label);
    put(&box, ink(INK_PLAIN), "%s", brief);
}

static bool is_offered(const struct tui *tui, const struct binding *binding)
{
    return binding->brief && (binding->keys[0] != ESCAPE || tui->trail_length);
}

static void draw_keys(struct tui *tui, struct box *line, const struct binding *binding)
{
    for (; binding && binding->act; binding++)
        if (is_offered(tui, binding))
            draw_key(tui, line, binding->keys[0], binding->label, binding->brief);
}

/* The last group always shows. Then come the view's own keys, and others as there is room. */
static void draw_footer(struct tui *tui, struct box line)
{
    const struct binding *last = binding_groups[GROUP_LAST].bindings;
    int width = 0;
    for (const struct binding *binding = last; binding->act; binding++)
        width += key_width(binding->label, binding->brief);
    struct box always = box_cut_right(&line, width);
    draw_keys(tui, &always, last);
    draw_keys(tui, &line, tui->view->bindings);
    if (tui->view->figure)
        draw_keys(tui, &line, binding_groups[GROUP_FIGURES].bindings);
    draw_keys(tui, &line, binding_groups[GROUP_GENERAL].bindings);
}

static void draw_dialogue_footer(struct tui *tui, struct box line)
{
    if (tui->prompt.question.accept) {
        draw_key(tui, &line, '\t', "Tab", "complete");
        draw_key(tui, &line, CONTROL('u'), "Ctrl-U", "clear");
    } else if (tui->menu.ticks) {
        draw_key(tui, &line, ' ', "Space", "tick");
    }
    draw_key(tui, &line, ENTER, "Enter", "apply");
    draw_key(tui, &line, ESCAPE, "Esc", "cancel");
}

void chrome_draw(struct tui *tui)
{
    struct box body = {0, 0, LINES, COLS};
    bool asks = tui->prompt.question.accept;
    attrset(ink(INK_PLAIN));
    erase();
    tui->target_count = 0;
    if (body.width < LEAST_COLUMNS || body.height < LEAST_ROWS) {
        put_wrapped(&body, ink(INK_PLAIN), "The window is too small. q quits.");
        return;
    }
    draw_header(tui, box_cut_top(&body, 1));
    struct box footer = box_cut_bottom(&body, 1), status = box_cut_bottom(&body, 1), below = body;
    setting_strip_draw(tui, &below);
    tui->view->draw(tui, below);

    if (asks)
        tui->target_count = 0;
    else if (tui->menu.accept)
        menu_draw(tui, body);
    (asks || tui->menu.accept ? draw_dialogue_footer : draw_footer)(tui, footer);
    if (asks)
        prompt_draw(&tui->prompt, status, body);
    else
        draw_status(tui, status, body);
}
