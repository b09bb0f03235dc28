/* The workspace's samples. */
#include "ui/output/prose.h"
#include "ui/tui/services/services.h"
#include "ui/tui/views/views.h"

static struct scroll *rows_of(const struct tui *tui)
{
    return tui_state(tui, &samples_view);
}

static void use(struct tui *tui, int unused)
{
    (void)unused;
    struct text line = {0};
    text_append(&line, "use ");
    word_quote(&line, tui->snapshot.datasets[rows_of(tui)->at].name);
    tui_queue(tui, text_string(&line));
    text_free(&line);
}

static void load(struct tui *tui, int unused)
{
    (void)unused;
    prompt_for_command(
        tui, "load ",
        "A table of sources, such as CSV, FITS or VOTable; --as NAME names the sample");
}

static void click(struct tui *tui, int row)
{
    if (rows_of(tui)->at == row)
        use(tui, 0);
    rows_of(tui)->at = row;
}

static void ask(struct tui *tui)
{
    scroll_fit(rows_of(tui), tui->snapshot.dataset_count, rows_of(tui)->rows);
}

static void forget(struct tui *tui, bool has_new_sample)
{
    if (has_new_sample)
        rows_of(tui)->at = 0;
}

static void steer(struct tui *tui, enum motion motion)
{
    scroll_move(rows_of(tui), motion);
}

static void draw(struct tui *tui, struct box box)
{
    const struct snapshot *snapshot = &tui->snapshot;
    int names = 12;
    for (size_t i = 0; i < snapshot->dataset_count; i++)
        names = clamp(prose_width(snapshot->datasets[i].name) + 1, names, box.width / 3);
    struct box line = box_cut_top(&box, 1);
    put(&line, ink(INK_TITLE), "   %-*s%12s  %-11s from", names, "name", "sources", "release");

    scroll_fit(rows_of(tui), snapshot->dataset_count, box.height);
    for (int i = rows_of(tui)->top; i < scroll_end(rows_of(tui)); i++) {
        const struct dataset *dataset = &snapshot->datasets[i];
        attr_t style = ink(i == rows_of(tui)->at ? INK_CHOSEN : INK_PLAIN);
        struct text releases = {0};
        releases_spell(dataset->releases, &releases);
        line = box_cut_top(&box, 1);
        tui_on_click(tui, line, click, i);
        fill(line, style, " ");
        put(&line, style, " %c ", dataset->id == snapshot->sample.id ? '*' : ' ');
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
    .state_size = sizeof(struct scroll),
    .ask = ask,
    .forget = forget,
    .move = steer,
    .draw = draw,
    .command = command,
};
