/* Shows a figure in the best way there is: a window, sixel graphics, or text. GAIAPROP_PLOT may
 * name one of the three. */
#pragma once

#include "plots/render.h"
#include "ui/session/frontend.h"

enum medium { MEDIUM_WINDOW, MEDIUM_SIXEL, MEDIUM_TEXT };

/* Start from {0}. It looks at what there is only when it first needs to. */
struct viewer {
    bool in_pane; /* of the full screen, which takes neither sixels nor colour escapes */
    bool has_chosen;
    enum medium medium;
    struct gnuplot_abilities abilities;
};

enum medium viewer_medium(struct viewer *viewer, const struct progress *progress);

/* Opens the result's figure, or appends it to `out`. */
bool viewer_show(struct viewer *viewer, struct result *result, struct text *out,
                 const struct progress *progress, struct error *error);
