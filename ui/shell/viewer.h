/* Shows a figure in the best way available: a window, an image in the terminal, or text.
 * GAIAPROP_PLOT may name the way. */
#pragma once

#include "plots/render.h"
#include "ui/session/frontend.h"

enum medium { MEDIUM_WINDOW, MEDIUM_KITTY, MEDIUM_ITERM, MEDIUM_SIXEL, MEDIUM_TEXT };

/* Start from {0}. It looks at what there is only when it first needs to. */
struct viewer {
    bool in_pane;   /* of the full screen, which takes neither images nor colour escapes */
    int rows_taken; /* by text above the figure that must stay in sight */
    int image_rows; /* that the last figure takes if it is an image, or else 0 */
    bool has_chosen;
    enum medium medium;
    struct gnuplot_abilities abilities;
};

enum medium viewer_medium(struct viewer *viewer, const struct progress *progress);

/* Opens the result's figure, or appends it to `out`. Fails if GAIAPROP_PLOT is unknown. */
bool viewer_show(struct viewer *viewer, struct result *result, struct text *out,
                 const struct progress *progress, struct error *error);
