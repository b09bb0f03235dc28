/* The workspace's samples. */
#include "ui/output/prose.h"
#include "ui/tui/keys.h"
#include "ui/tui/tui.h"

static void use(struct tui *tui, int unused)
{
    (void)unused;
    struct text line = {0};
    text_append(&line, "use ");
    word_quote(&line, tui->standing.datasets[tui->samples.at].name);
    tui_queue(tui, text_string(&line));
    text_free(&line);
}

static void load(struct tui *tui, int unused)
{
    (void)unused;
    keys_ask_command(tui, "load ",
                     "A CSV, ECSV, VOTable, FITS or JSON file of Gaia sources; --as NAME names it");
}

static void click(struct tui *tui, int row)
{
    if (tui->samples.at == row)
        use(tui, 0);
    tui->samples.at = row;
}

static void ask(struct tui *tui)
{
    scroll_fit(&tui->samples, tui->standing.dataset_count, tui->samples.rows);
}

static void steer(struct tui *tui, enum motion motion)
{
    scroll_move(&tui->samples, motion);
}

static void draw(struct tui *tui, struct box box)
{
    const struct standing *standing = &tui->standing;
    int names = 12;
    for (size_t i = 0; i < standing->dataset_count; i++)
        names = clamp(prose_width(standing->datasets[i].name) + 1, names, box.width / 3);
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_TITLE), "   %-*s%12s  %-11s from", names, "name", "sources", "release");

    scroll_fit(&tui->samples, standing->dataset_count, box.height);
    for (int i = tui->samples.top; i < scroll_end(&tui->samples); i++) {
        const struct dataset *dataset = &standing->datasets[i];
        attr_t style = ink(i == tui->samples.at ? INK_CHOSEN : INK_PLAIN);
        struct text releases = {0};
        releases_spell(dataset->releases, &releases);
        line = box_cut_top(&box, 1);
        tui_spot(tui, line, click, i);
        fill(line, style, " ");
        put(&line, style, " %c ", dataset->id == standing->sample.id ? '*' : ' ');
        struct box name = box_cut_left(&line, names);
        put(&name, style, "%s", dataset->name);
        put(&line, style, "%12s  %-11s %s", number_grouped(dataset->row_count).text,
            text_string(&releases), dataset->is_catalog ? "a catalog, for sql" : dataset->origin);
        text_free(&releases);
    }
}

static bool command(const struct tui *tui, struct text *line)
{
    (void)tui;
    text_append(line, "samples");
    return true;
}

static const struct binding bindings[] = {
    {{ENTER}, "Enter", "use", "Make this sample the current one", use, 0},
    {{'L'}, "L", "load a file", "Load a file as a new sample", load, 0},
    {.act = NULL},
};

const struct view samples_view = {
    .name = "Samples",
    .bindings = bindings,
    .ask = ask,
    .move = steer,
    .draw = draw,
    .command = command,
};
