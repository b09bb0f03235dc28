#include "ui/tui/terminal/plot.h"

#include "plots/canvas.h"

bool plot_draw(const struct figure *figure, struct box box, bool with_legend)
{
    struct palette palette = paint_palette();
    struct text_window window = {box.width, box.height, palette.unicode, palette.has_256,
                                 .has_no_legend = !with_legend};
    struct canvas canvas;
    struct error no_memory;
    bool fits = canvas_draw(figure, &window, &canvas, &no_memory) && canvas.rows <= box.height &&
                canvas.columns <= box.width;
    for (int i = 0; fits && i < canvas.rows * canvas.columns; i++) {
        const struct canvas_cell *cell = &canvas.cells[i];
        fill((struct box){box.top + i / canvas.columns, box.left + i % canvas.columns, 1, 1},
             ink_of_colours(cell->colour, cell->background) | (cell->is_bold ? A_BOLD : 0),
             cell->glyph);
    }
    canvas_free(&canvas);
    return fits;
}

void plot_put_key(struct box *line, struct method method)
{
    if (paint_palette().unicode && paint_palette().has_256)
        put(line, ink_of_method(method), "⠶");
    else
        put(line, ink_of_method(method), "%c", method_pen(method).letter);
}
