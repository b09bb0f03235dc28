/* The views, and the few ways in which one leads to another: Compare to Sources to Star. */
#pragma once

#include "ui/tui/services/view.h"

extern const struct view compare_view, sources_view, star_view, timing_view, samples_view;
extern const struct view output_view, help_view;

/* Lists a bin's stars with one method's deviations along these axes, which may be none.
 * A `quantity` other than −1 sorts by that deviation. */
void sources_open(struct tui *tui, int bin, const struct axis_list *axes, struct method method,
                  int quantity);

/* Moves to that source, if the list is on the screen and the text is an id in it. */
bool sources_find(struct tui *tui, const char *text);

/* `wanted` is an id or a name. The first two of `axes` are shown, if there are any. */
void star_open(struct tui *tui, const char *wanted, const struct axis_list *axes);

/* A page with a command's output. */
void output_open(struct tui *tui, const char *command, const char *text, const char *notes);

void help_open(struct tui *tui, const char *text);
