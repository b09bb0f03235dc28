/* The settings above a view, and how each is changed. */
#pragma once

#include "ui/tui/services/view.h"

/* Opens a menu or a prompt for it. */
void setting_edit(struct tui *tui, int setting);

/* Draws those that the view uses, and cuts their rows off the top of the box. */
void setting_strip_draw(struct tui *tui, struct box *box);

/* For a view's describe_settings(): adds the settings that these axes depend on, and the methods
 * and reference that orbits have by default. */
void describe_settings_of_axes(const struct tui *tui, const struct axis_list *axes,
                               struct text used[SETTING_COUNT]);

/* Likewise for the corrections that were `applied`, to stars that may all be simulated. */
void describe_applied_corrections(const char *applied, bool are_simulated,
                                  struct text used[SETTING_COUNT]);

/* For a view's `settings`: those that any result along any axis may depend on. */
#define SETTINGS_OF_THE_MODEL                                                           \
    (1U << SETTING_SEED | 1U << SETTING_SUN | 1U << SETTING_PRIOR | 1U << SETTING_LSR | \
     1U << SETTING_POTENTIAL | 1U << SETTING_ORBIT_TIME)
