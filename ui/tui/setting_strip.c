#include "ui/tui/setting_strip.h"

#include "ui/output/prose.h"
#include "ui/tui/tui.h"

#include <string.h>

/* These are always shown, and their first letters are their keys. The others are shown once set. */
static const unsigned keyed = 1U << SETTING_METHODS | 1U << SETTING_REFERENCE | 1U << SETTING_BINS |
                              1U << SETTING_PER_BIN | 1U << SETTING_FRAME |
                              1U << SETTING_CORRECTIONS | 1U << SETTING_WHERE;

static void set(struct tui *tui, const char *value, int setting)
{
    struct text line = {0};
    spell_set(&line, setting, value);
    tui_queue(tui, text_string(&line));
    text_free(&line);
}

static void set_ticked(struct tui *tui, const char *names, int setting)
{
    if (*names || setting == SETTING_CORRECTIONS)
        set(tui, *names ? names : "none", setting);
    else
        tui_say(tui, INK_ERROR, "no method was ticked, so nothing has changed");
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
    char sampled[96];
    snprintf(sampled, sizeof sampled, "Monte Carlo, %s",
             number_counted(method.samples, "sample").text);
    menu_add(menu, method_name(method).text, method.analytic ? method.analytic->summary : sampled,
             lists(chosen, method));
}

static void add_methods(struct menu *menu, const struct method_list *chosen)
{
    struct method_list usual = {0};
    for (size_t i = 0; i < analytic_method_count; i++)
        method_list_add(&usual, (struct method){.analytic = &analytic_methods[i]});
    for (int64_t samples = 100; samples <= 1000000000; samples *= 10)
        method_list_add(&usual, method_monte_carlo(samples));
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
        "The same in the Galactic plane (Ding et al. 2024)",
        "Proper motion spin (Cantat-Gaudin & Brandt 2021)"};
    for (int i = 0; i < CORRECTION_COUNT; i++)
        menu_add(menu, correction_names[i], remarks[i], chosen & 1U << i);
}

static void ask_for_text(struct tui *tui, enum setting setting)
{
    const struct option *option = &setting_rows[setting].option;
    struct question question = {.hint = option->help, .accept = set, .argument = setting};
    snprintf(question.label, sizeof question.label, "%s: ", option->name);
    snprintf(question.prefix, sizeof question.prefix, "set %s ", option->name);
    prompt_open(&tui->prompt, question, tui->standing.settings.text[setting]);
}

void setting_edit(struct tui *tui, int setting)
{
    const struct settings *settings = &tui->standing.settings;
    struct menu menu = {.title = setting_rows[setting].option.name,
                        .ticks = setting == SETTING_METHODS || setting == SETTING_CORRECTIONS,
                        .accept = set_ticked,
                        .argument = setting};
    if (setting == SETTING_METHODS)
        add_methods(&menu, &settings->methods);
    else if (setting == SETTING_REFERENCE)
        add_methods(&menu, &(struct method_list){1, {settings->reference}});
    else if (setting == SETTING_FRAME)
        add_frames(&menu, settings->frame);
    else if (setting == SETTING_CORRECTIONS)
        add_corrections(&menu, settings->corrections);

    if (menu.count)
        tui->menu = menu;
    else
        ask_for_text(tui, setting);
}

void setting_strip_draw(struct tui *tui, struct box *box)
{
    int most_rows = box->height / 2;
    struct box line = {0};
    for (int i = 0, rows = 0; i < SETTING_COUNT; i++) {
        bool has_key = keyed & 1U << i;
        if (!(tui->view->settings & 1U << i) || !(has_key || tui->standing.texts[i]))
            continue;
        const char *name = setting_rows[i].option.name, *value = tui->standing.settings.text[i];
        value = *value ? value : "-";
        if ((int)strlen(name) + 2 + prose_width(value) > line.width && rows++ < most_rows)
            line = box_cut_top(box, 1);
        struct box spot = line;
        put(&line, ink(INK_PLAIN), " ");
        put(&line, has_key ? ink(INK_KEY) | A_UNDERLINE : ink(INK_FAINT), "%c", *name);
        put(&line, ink(INK_FAINT), "%s ", name + 1);
        put(&line, ink(INK_PLAIN), "%s", value);
        box_cut_left(&line, 1);
        spot.width -= line.width;
        tui_spot(tui, spot, setting_edit, i);
    }
}
