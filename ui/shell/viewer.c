#include "ui/shell/viewer.h"

#include "base/list.h"
#include "ui/output/prose.h"
#include "ui/shell/terminal.h"

#include <stdlib.h>
#include <unistd.h>

enum medium viewer_medium(struct viewer *viewer, const struct progress *progress)
{
    static const char *const names[] = {"window", "sixel", "text", NULL};
    if (viewer->has_chosen)
        return viewer->medium;
    const char *asked = getenv("GAIAPROP_PLOT");
    int medium = asked ? list_find(names, asked) : -1;
    viewer->abilities = gnuplot_abilities(progress);
    if (viewer->abilities.window && medium <= MEDIUM_WINDOW)
        viewer->medium = MEDIUM_WINDOW;
    else if (viewer->abilities.sixel && !viewer->in_pane &&
             (medium == MEDIUM_SIXEL || (medium != MEDIUM_TEXT && terminal_has_sixel())))
        viewer->medium = MEDIUM_SIXEL;
    else
        viewer->medium = MEDIUM_TEXT;
    viewer->has_chosen = true;
    return viewer->medium;
}

static bool show_as_text(const struct viewer *viewer, struct result *result, struct text *out,
                         const struct progress *progress, struct error *error)
{
    struct terminal_size size = terminal_size(STDOUT_FILENO);
    int columns = size.columns < 40 ? 40 : size.columns > 160 ? 160 : size.columns;
    /* Room is left for the caption and all around it, unless the figure would be unreadable. */
    int around = viewer->in_pane ? 8 : 4, room = size.rows - around;
    int least = result->figure.least_text_rows ? result->figure.least_text_rows : 24 - around;
    int rows = room < least ? least : room > 56 ? 56 : room;
    bool colour = !viewer->in_pane && terminal_has_colour();
    if (!figure_as_text(&result->figure, columns, rows, colour, out, progress, error))
        return false;
    struct text caption = {0};
    text_append_printable(&caption, text_string(&result->caption), true);
    prose_wrap(out, text_string(&caption), columns);
    text_append(out, "\n");
    text_free(&caption);
    return true;
}

bool viewer_show(struct viewer *viewer, struct result *result, struct text *out,
                 const struct progress *progress, struct error *error)
{
    enum medium medium = viewer_medium(viewer, progress);
    if (medium == MEDIUM_WINDOW) {
        if (figure_open_window(&result->figure, viewer->abilities.window, progress, error))
            return true;
        if (error->kind == ERROR_INTERRUPTED)
            return false;
        text_printf(&result->notes, "No window opened: %s\n", error->message);
        viewer->medium = MEDIUM_TEXT;
    }
    if (medium != MEDIUM_SIXEL)
        return show_as_text(viewer, result, out, progress, error);
    struct terminal_size size = terminal_size(STDOUT_FILENO);
    bool ok =
        figure_as_sixel(&result->figure, size.width_px ? size.width_px : 9 * size.columns,
                        size.height_px ? size.height_px : 18 * size.rows, out, progress, error);
    text_append(out, "\n");
    return ok;
}
