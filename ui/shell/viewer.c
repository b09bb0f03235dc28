#include "ui/shell/viewer.h"

#include "base/list.h"
#include "plots/canvas.h"
#include "ui/output/prose.h"
#include "ui/shell/inline_image.h"
#include "ui/shell/terminal.h"

#include <stdlib.h>
#include <unistd.h>

enum { LEAST_USEFUL_ROWS = 13 };

/* In the order of enum medium. */
static const char *const medium_names[] = {"window", "kitty", "iterm", "sixel", "text", NULL};

static const char *asked_name(void)
{
    const char *name = getenv("GAIAPROP_PLOT");
    return name && *name ? name : NULL;
}

static enum medium choose_medium(struct viewer *viewer, const struct progress *progress)
{
    int asked = asked_name() ? list_find(medium_names, asked_name()) : MEDIUM_WINDOW;
    if (asked < 0 || asked == MEDIUM_TEXT)
        return MEDIUM_TEXT;
    viewer->abilities = gnuplot_abilities(progress);
    if (asked == MEDIUM_WINDOW && viewer->abilities.window)
        return MEDIUM_WINDOW;
    if (viewer->in_pane)
        return MEDIUM_TEXT;
    if (asked == MEDIUM_KITTY || asked == MEDIUM_ITERM)
        return asked;
    if (asked != MEDIUM_SIXEL && terminal_has_kitty_images())
        return MEDIUM_KITTY;
    if (asked != MEDIUM_SIXEL && terminal_has_iterm_images())
        return MEDIUM_ITERM;
    bool sixel = viewer->abilities.sixel && (asked == MEDIUM_SIXEL || terminal_has_sixel());
    return sixel ? MEDIUM_SIXEL : MEDIUM_TEXT;
}

enum medium viewer_medium(struct viewer *viewer, const struct progress *progress)
{
    if (!viewer->has_chosen)
        viewer->medium = choose_medium(viewer, progress);
    viewer->has_chosen = true;
    return viewer->medium;
}

/* The rows for a figure. Some are left for the command, a note and the prompt. */
static int rows_for_figure(const struct viewer *viewer, struct terminal_size size)
{
    int rows = size.rows - 3;
    return rows - viewer->rows_taken >= LEAST_USEFUL_ROWS ? rows - viewer->rows_taken : rows;
}

static bool show_as_image(struct viewer *viewer, const struct figure *figure, struct text *out,
                          const struct progress *progress, struct error *error)
{
    enum { USUAL_CELL_WIDTH_PX = 9, USUAL_CELL_HEIGHT_PX = 18 };
    struct terminal_size size = terminal_size(STDOUT_FILENO);
    int rows = rows_for_figure(viewer, size);
    int width_px = size.width_px ? size.width_px : USUAL_CELL_WIDTH_PX * size.columns;
    int height_px = rows * (size.height_px ? size.height_px / size.rows : USUAL_CELL_HEIGHT_PX);
    struct text png = {0};
    bool ok = viewer->medium == MEDIUM_SIXEL
                  ? figure_as_sixel(figure, width_px, height_px, out, progress, error)
                  : figure_as_png(figure, width_px, height_px, &png, progress, error);
    if (ok && viewer->medium != MEDIUM_SIXEL)
        (viewer->medium == MEDIUM_KITTY ? inline_image_kitty : inline_image_iterm)(&png, out);
    if (ok) {
        text_append(out, "\n");
        viewer->image_rows = rows;
    }
    text_free(&png);
    return ok;
}

static int rows_of_notes(const struct text *notes, int columns)
{
    struct text wrapped = {0};
    int rows = 0;
    prose_wrap(&wrapped, text_string(notes), columns);
    for (const char *at = text_string(&wrapped); *at; at++)
        rows += *at == '\n';
    text_free(&wrapped);
    return rows;
}

static bool show_as_text(const struct viewer *viewer, const struct result *result, struct text *out,
                         struct error *error)
{
    struct terminal_size size = terminal_size(STDOUT_FILENO);
    int columns = size.columns < 40 ? 40 : size.columns > 160 ? 160 : size.columns;
    int rows = viewer->in_pane ? size.rows - 6 : rows_for_figure(viewer, size);
    /* Long notes would push the figure's top off the screen. */
    int more = rows_of_notes(&result->notes, columns) - 1;
    rows -= more > 0 && rows - more >= LEAST_USEFUL_ROWS ? more : 0;
    struct text_window window = {columns, rows > 56 ? 56 : rows, terminal_has_braille(),
                                 .colour = !viewer->in_pane && terminal_has_colour(),
                                 .tags_curves = true};
    return figure_as_text(&result->figure, &window, out, error);
}

bool viewer_show(struct viewer *viewer, struct result *result, struct text *out,
                 const struct progress *progress, struct error *error)
{
    viewer->image_rows = 0;
    if (asked_name() && list_find(medium_names, asked_name()) < 0)
        return usage_failure(error,
                             "GAIAPROP_PLOT is '%s'; set it to window, kitty, iterm, sixel or "
                             "text, or unset it",
                             asked_name());
    size_t length_before = out->length;
    enum medium medium = viewer_medium(viewer, progress);
    if (medium != MEDIUM_TEXT) {
        if (medium == MEDIUM_WINDOW
                ? figure_open_window(&result->figure, viewer->abilities.window, progress, error)
                : show_as_image(viewer, &result->figure, out, progress, error))
            return true;
        if (error->kind == ERROR_INTERRUPTED)
            return false;
        text_printf(&result->notes, "No %s: %s\n",
                    medium == MEDIUM_WINDOW ? "window opened" : "image was drawn", error->message);
        text_truncate(out, length_before);
        viewer->medium = MEDIUM_TEXT;
    }
    return show_as_text(viewer, result, out, error);
}
