#include "ui/tui/services/setting_strip.h"

#include "base/array.h"
#include "ui/output/prose.h"
#include "ui/tui/services/services.h"

#include <string.h>

/* These are always shown, with their keys as their first letters. The others are shown once set. */
static const char keys[SETTING_COUNT] = {
    [SETTING_METHODS] = 'm', [SETTING_REFERENCE] = 'r', [SETTING_BINS] = 'b',
    [SETTING_PER_BIN] = 'p', [SETTING_FRAME] = 'f',     [SETTING_CORRECTIONS] = 'c',
    [SETTING_WHERE] = 'w',   [SETTING_PRIOR] = 'P'};

#define OTHER_PRIOR "other"

static void set(struct tui *tui, const char *value, int setting)
{
    struct text line = {0};
    spell_set(&line, setting, value);
    tui_queue(tui, text_string(&line));
    text_free(&line);
}

static bool lists(const struct method_list *list, struct method method)
{
    for (size_t m = 0; m < list->count; m++)
        if (method_equals(list->items[m], method))
            return true;
    return false;
}

static void add_method(struct menu *menu, struct method method, const struct method_list *chosen)
{
    char remark[96];
    snprintf(remark, sizeof remark, "Monte Carlo, %s", number_counted(method.samples, "draw").text);
    menu_add(menu, method_name(method).text, method.analytic ? method.analytic->summary : remark,
             lists(chosen, method));
}

static void add_methods(struct menu *menu, const struct method_list *chosen)
{
    struct method_list usual = {0};
    for (size_t i = 0; i < analytic_method_count; i++)
        method_list_add(&usual, (struct method){.analytic = &analytic_methods[i]});
    for (int64_t draws = 100; draws <= 1000000000; draws *= 10)
        method_list_add(&usual, method_monte_carlo(draws));
    for (size_t m = 0; m < usual.count; m++)
        add_method(menu, usual.items[m], chosen);
    for (size_t m = 0; m < chosen->count; m++)
        if (!lists(&usual, chosen->items[m]))
            add_method(menu, chosen->items[m], chosen);
}

static void add_frames(struct menu *menu, enum frame_kind chosen)
{
    static const char *const remarks[FRAME_COUNT] = {
        "ICRS axes, from the Sun", "Galactic axes, from the Sun", "From the Galactic centre"};
    for (int i = 0; i < FRAME_COUNT; i++)
        menu_add(menu, frame_names[i], remarks[i], i == (int)chosen);
}

static void add_corrections(struct menu *menu, unsigned chosen)
{
    static const char *const remarks[CORRECTION_COUNT] = {
        "Parallax zero point (Lindegren et al. 2021)",
        "The same in the Galactic pworker (Ding et al. 2024)",
        "Proper motion spin (Cantat-Gaudin & Brandt 2021)",
        "Larger parallax errors (El-Badry et al. 2021)",
        "Radial velocity bias (Katz et al., Blomme et al. 2023)",
        "Larger radial velocity errors (Babusiaux et al. 2023)"};
    for (int i = 0; i < CORRECTION_COUNT; i++)
        menu_add(menu, correction_names[i], remarks[i], chosen & 1U << i);
}

static void add_priors(struct menu *menu, const char *chosen)
{
    static const char *const usual[][2] = {
        {"none", "The distance is 1/parallax"},
        {"galaxy", "Built in; it depends on the direction"},
        {"edsd:1350", "Space density falling exponentially, over 1,350 pc"}};
    bool is_usual = false;
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        menu_add(menu, usual[i][0], usual[i][1], strcmp(usual[i][0], chosen) == 0);
        is_usual |= strcmp(usual[i][0], chosen) == 0;
    }
    menu_add(menu, OTHER_PRIOR, "Type edsd:L, ggd:L,ALPHA,BETA or table:FILE", !is_usual);
}

static void ask_for_text(struct tui *tui, enum setting setting)
{
    const struct option *option = &setting_rows[setting].option;
    struct question question = {.hint = option->help, .accept = set, .argument = setting};
    snprintf(question.label, sizeof question.label, "%s: ", option->name);
    snprintf(question.prefix, sizeof question.prefix, "set %s ", option->name);
    prompt_open(&tui->prompt, question, tui->snapshot.settings.text[setting]);
}

static void set_chosen(struct tui *tui, const char *names, int setting)
{
    if (setting == SETTING_PRIOR && strcmp(names, OTHER_PRIOR) == 0)
        ask_for_text(tui, setting);
    else if (*names || setting == SETTING_CORRECTIONS)
        set(tui, *names ? names : "none", setting);
    else
        tui_say(tui, INK_ERROR, "no method was ticked, so nothing has changed");
}

void setting_edit(struct tui *tui, int setting)
{
    const struct settings *settings = &tui->snapshot.settings;
    struct menu menu = {.title = setting_rows[setting].option.name,
                        .ticks = setting == SETTING_METHODS || setting == SETTING_CORRECTIONS,
                        .accept = set_chosen,
                        .argument = setting};
    if (setting == SETTING_METHODS)
        add_methods(&menu, &settings->methods);
    else if (setting == SETTING_REFERENCE)
        add_methods(&menu, &(struct method_list){1, {settings->reference}});
    else if (setting == SETTING_FRAME)
        add_frames(&menu, settings->frame);
    else if (setting == SETTING_CORRECTIONS)
        add_corrections(&menu, settings->corrections);
    else if (setting == SETTING_PRIOR)
        add_priors(&menu, prior_name(&settings->prior));

    if (menu.count)
        tui->menu = menu;
    else
        ask_for_text(tui, setting);
}

void describe_settings_of_axes(const struct tui *tui, const struct axis_list *axes,
                               struct text used[SETTING_COUNT])
{
    struct axis_needs needs = axis_list_needs(axes);
    struct settings settings = snapshot_settings_for(&tui->snapshot, axes);
    if (needs.lsr)
        text_append(&used[SETTING_LSR], settings.text[SETTING_LSR]);
    if (needs.potential)
        text_append(&used[SETTING_POTENTIAL], settings.text[SETTING_POTENTIAL]);
    if (needs.integrates) {
        text_append(&used[SETTING_ORBIT_TIME], settings.text[SETTING_ORBIT_TIME]);
        method_list_spell(&settings.methods, &used[SETTING_METHODS]);
        text_append(&used[SETTING_REFERENCE], method_name(settings.reference).text);
    }
}

void describe_applied_corrections(const char *applied, bool are_simulated,
                                  struct text used[SETTING_COUNT])
{
    text_append(&used[SETTING_CORRECTIONS], are_simulated ? "none needed" : applied);
}

static void draw_setting(struct tui *tui, struct box *line, enum setting setting, const char *value)
{
    const char *name = setting_rows[setting].option.name;
    struct box target = *line;
    put(line, ink(INK_PLAIN), " ");
    if (keys[setting])
        put(line, ink(INK_KEY) | A_UNDERLINE, "%c", keys[setting]);
    put(line, ink(INK_FAINT), "%s ", name + (keys[setting] != 0));
    put(line, ink(INK_PLAIN), "%s", value);
    box_cut_left(line, 1);
    target.width -= line->width;
    tui_on_click(tui, target, setting_edit, (int)setting);
}

void setting_strip_draw(struct tui *tui, struct box *box)
{
    struct text used[SETTING_COUNT] = {0};
    if (tui->view->describe_settings)
        tui->view->describe_settings(tui, used);
    /* Each goes on the first row that has room, so that a long one does not leave gaps. */
    struct box lines[SETTING_COUNT];
    int rows = 0, most_rows = box->height / 2;
    for (int i = 0; i < SETTING_COUNT; i++) {
        const char *value = used[i].length ? used[i].bytes : tui->snapshot.settings.text[i];
        value = *value ? value : "-";
        int width = (int)strlen(setting_rows[i].option.name) + 2 + prose_width(value), row = 0;
        if (tui->view->settings & 1U << i &&
            (keys[i] || tui->snapshot.texts[i] || used[i].length)) {
            while (row < rows && lines[row].width < width)
                row++;
            if (row == rows && rows < most_rows)
                lines[rows++] = box_cut_top(box, 1);
            draw_setting(tui, &lines[row < rows ? row : rows - 1], i, value);
        }
        text_free(&used[i]);
    }
}
